/* episeries COMMAND MODEL [options] */
#include "attachment.h"
#include "counts.h"
#include "interrupt.h"
#include "options.h"
#include "output.h"
#include "team.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const command *const commands[] = {
    &check_command,   &series_command,  &solve_command,       &compare_command, &sweep_command,
    &derive_command,  &plot_command,    &diagram_command,     &report_command,  &audit_command,
    &certify_command, &analyze_command, &derivatives_command, &fit_command};

static void print_overview(FILE *out)
{
    fputs(
        "Usage: episeries COMMAND MODEL [options]\n\n"
        "Solves a compartmental model by HPM, ADM, Laplace-Adomian and DTM, and checks the series\n"
        "against a numerical solution. MODEL is a file like this one, or - for standard input:\n\n"
        "  S' = -β S I/N\n  I' = β S I/N - γ I\n  R' = γ I\n"
        "  S(0) = 990; I(0) = 10; R(0) = 0\n  β = 0.3; γ = 0.1; N = 1000\n\nCommands:\n",
        out);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(out, "  %-12s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\nExample:\n"
          "  episeries compare examples/monkeypox.epi --methods hpm,adm --reference rkf45\n\n"
          "'episeries COMMAND --help' gives a command's options; --version gives the release.\n"
          "Exit status: 0 done, 1 an audit found differences, 2 bad usage or input, 3 the "
          "computation failed.\n",
          out);
}

static void print_help(const command *c)
{
    printf("Usage: episeries %s MODEL%s [options]\n\n%s\nOptions:\n", c->name,
           c->takes_table ? " TABLE" : "", c->description);
    print_options(c, stdout);
    printf("\nFormats: %s (the default)", epi_format_name(c->usual_format));
    for (epi_format f = EPI_TABLE; epi_format_name(f); f++)
        if (c->formats >> f & 1 && f != c->usual_format)
            printf(", %s", epi_format_name(f));
    printf("\n\nExamples:\n%s", c->example);
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static const command *find_command(const char *name, epi_error *error)
{
    const char *names[COUNT_OF(commands)];
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        names[i] = commands[i]->name;
        if (strcmp(name, names[i]) == 0)
            return commands[i];
    }
    const char *near = epi_nearest(name, names, COUNT_OF(names));
    if (near)
        usage_error(error, "there is no command '%s'; did you mean '%s'?", name, near);
    else if (strchr(name, '.'))
        usage_error(error, "the command comes first, as in 'episeries compare %s'", name);
    else
        usage_error(error, "there is no command '%s'; see 'episeries --help'", name);
    return NULL;
}

/* The mistakes of a model file are shown here, which leaves the error's message empty. */
static epi_status load_model(const command *c, const request *r, epi_model **model,
                             epi_error *error)
{
    epi_diagnostics *diagnostics = NULL;
    epi_status status = epi_model_read(r->model_path, model, &diagnostics, error);
    for (size_t i = 0; i < epi_diagnostics_count(diagnostics); i++) {
        const epi_diagnostic *d = epi_diagnostics_get(diagnostics, i);
        /* A parameter that the file leaves unused, such as a share that is reported, may serve
         * here. */
        const bool excused =
            strcmp(d->code, "W301") == 0 && (c == &fit_command || r->given & COUNT_OPTIONS);
        if (d->is_error || !(excused || is_given(r, OPTION_QUIET)))
            fputs(d->display, stderr);
        if (d->is_error)
            error->message[0] = '\0';
    }
    epi_diagnostics_free(diagnostics);

    for (size_t i = 0; i < r->repeated_count && status == EPI_OK; i++) {
        const char *value = NULL;
        if (r->repeated[i].id != OPTION_SET)
            continue;
        status = split_assignment(&r->repeated[i], "--set beta=0.3", &value, error);
        if (status == EPI_OK)
            status = epi_model_set(*model, r->repeated[i].value, value, error);
    }
    return status;
}

static epi_status refuse_to_overwrite_input(const request *r, epi_error *error)
{
    bool same = r->output_path && same_file(r->output_path, r->model_path);
    same |= r->output_path && r->table_path && same_file(r->output_path, r->table_path);
    for (size_t i = 0; i < r->repeated_count && r->output_path; i++)
        same |= r->repeated[i].id == OPTION_FROM && same_file(r->output_path, r->repeated[i].value);
    return same ? usage_error(error, "%s is an input too; name another file for -o", r->output_path)
                : EPI_OK;
}

static bool is_binary(epi_format format)
{
    return format == EPI_PDF || format == EPI_DOCX || format == EPI_PNG || format == EPI_NPY;
}

static epi_status execute(const command *c, request *r, bool *differs, epi_error *error)
{
    epi_model *model = NULL;
    destination out = {0};
    char *columns = NULL;
    epi_status status = refuse_to_overwrite_input(r, error);
    if (status == EPI_OK && is_binary(r->style.format) && !r->output_path && isatty(STDOUT_FILENO))
        status = usage_error(error, "%s is not for a terminal; name a file with -o",
                             epi_format_name(r->style.format));
    if (status == EPI_OK)
        status = load_model(c, r, &model, error);
    if (status == EPI_OK && c->options & ACCEPTS(INCIDENCE))
        status = add_counts(r, model, &columns, error);
    if (status == EPI_OK)
        status = output_open(team_rank() == 0 ? r->output_path : NULL, &out.file, error);
    if (status == EPI_OK) {
        settle_for_model(c, r, model);
        status = c->run(r, model, &out, error);
        const epi_status closed = output_close(
            out.file, (status == EPI_OK || out.complete) && interrupt_goes_on(NULL, 0, 0), error);
        status = closed != EPI_OK ? closed : status;
        const epi_status sent = attachments_finish(&out, interrupt_goes_on(NULL, 0, 0), error);
        status = sent != EPI_OK ? sent : status;
    }
    *differs = out.differs;
    free(columns);
    epi_model_free(model);
    return status;
}

static epi_status dispatch(int count, char **arguments, bool *differs, epi_error *error)
{
    const bool help_first = asks_for_help(arguments[0]) || strcmp(arguments[0], "help") == 0;
    if (strcmp(arguments[0], "--version") == 0) {
        printf("episeries %s\n", epi_version());
        return output_close(stdout, true, error);
    }
    if (help_first && (count == 1 || arguments[1][0] == '-')) {
        print_overview(stdout);
        return output_close(stdout, true, error);
    }
    const command *c = find_command(arguments[help_first], error);
    if (!c)
        return EPI_BAD_INPUT;
    for (int i = 0; i < count; i++) {
        if (help_first || asks_for_help(arguments[i])) {
            print_help(c);
            return output_close(stdout, true, error);
        }
    }

    request r = {.repeated = calloc((size_t)count, sizeof(repeated_option))};
    epi_status status = r.repeated ? read_arguments(c, arguments + 1, &r, error)
                                   : usage_error(error, "out of memory");
    r.options.progress = interrupt_goes_on;
    if (status == EPI_OK && (team_rank() == 0 || c == &sweep_command))
        status = execute(c, &r, differs, error);
    free(r.repeated);
    return status;
}

static int run_command_line(int count, char **arguments, epi_error *error)
{
    if (count < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    interrupt_prepare();
    bool differs = false;
    const epi_status status = dispatch(count - 1, arguments + 1, &differs, error);
    interrupt_finish();
    if (status == EPI_OK)
        return differs ? EXIT_DIFFERS : EXIT_DONE;
    if (error->message[0])
        fprintf(stderr, "episeries: %s\n", error->message);
    return status == EPI_BAD_INPUT ? EXIT_USAGE : EXIT_FAILED;
}

int main(int count, char **arguments)
{
    team_start(&count, &arguments);
    epi_error error = {0};
    const int exit_status = run_command_line(count, arguments, &error);
    return team_finish(exit_status, &error);
}
