/* The processes that share a sweep. For episeries that is one alone, and for episeries-mpi all
 * ranks. The leader, rank 0, writes the result and all messages. */
#ifndef CLI_TEAM_H
#define CLI_TEAM_H

#include "cli.h"

void team_start(int *count, char ***arguments);

size_t team_rank(void);
size_t team_size(void);

/* Whether others run on this machine too. */
bool team_shares_machine(void);

/* Every member calls this once when it is ready for the runs. It fails if one has given up
 * instead, as one does that cannot read the model, or if their fingerprints differ. */
epi_status team_gather(uint64_t fingerprint, epi_error *error);

/* To the leader, which takes each member's messages in the order they were sent. */
void team_send(const void *bytes, size_t size);

/* The caller frees the bytes. NULL if there is no memory for them. */
void *team_receive(size_t rank, size_t *size);

/* The leader calls this once it has all that the others had to send. */
void team_dismiss(void);

/* Returns the exit status of this member. `error` says why it failed, if it did. */
int team_finish(int exit_status, const epi_error *error);

#endif
