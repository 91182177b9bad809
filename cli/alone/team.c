/* A team of one, which has no one to talk to. */
#include "../team.h"

#include <stdlib.h>

void team_start(int *count, char ***arguments) /* NOLINT(readability-non-const-parameter) */
{
    (void)count, (void)arguments;
}

size_t team_rank(void)
{
    return 0;
}

size_t team_size(void)
{
    return 1;
}

bool team_shares_machine(void)
{
    return false;
}

epi_status team_gather(uint64_t fingerprint, epi_error *error)
{
    (void)fingerprint, (void)error;
    return EPI_OK;
}

void team_send(const void *bytes, size_t size)
{
    (void)bytes, (void)size;
}

void *team_receive(size_t rank, size_t *size)
{
    (void)rank;
    *size = 0;
    return NULL;
}

void team_dismiss(void)
{
}

int team_finish(int exit_status, const epi_error *error)
{
    (void)error;
    return exit_status;
}
