/* The frame of every program: options, --help, --version, input, output, messages, exit codes.
 *
 *     static long shells = 10;
 *     static const hs_option options[] = {
 *         {"shells", .argument = "K", .help = "shells of wave vectors", .integer = &shells}, {0}};
 *     static bool run(hs_job *job) { ... }
 *     static const hs_tool tool = {.name = "hs-x", ..., .options = options, .run = run};
 *     int main(int argc, char **argv) { return hs_tool_main(&tool, argc, argv); }
 */
#ifndef HS_CLI_TOOL_H
#define HS_CLI_TOOL_H

#include "base/error.h"
#include "cli/option.h"
#include "result/result.h"
#include "stream/reader.h"
#include "stream/writer.h"

typedef struct {
    const char *const *files; /* the operands */
    size_t file_count;
    hs_header overrides; /* from --set, --accept, and from options with a `key` */
    hs_output output;    /* standard output, with --text, --binary and --gzip */
    char *command;       /* for the header: without operands and unrecorded options */
    hs_reader *reader;   /* see hs_job_input() */
    bool misused, waiting;
    const char *physical; /* an option that was given with a unit, or NULL */
} hs_job;

typedef struct {
    const char *name;
    const char *summary; /* one line */
    const char *details; /* may be NULL: a few lines, such as the columns */
    const char *example;
    const hs_option *options;
    bool no_input;  /* takes no operands, --set or --accept */
    bool no_stream; /* writes no stream: takes no --text, --binary or --gzip */
    bool (*run)(hs_job *job);
} hs_tool;

/* Returns the exit code: 0, 1 if `run` failed, 2 on bad usage. */
int hs_tool_main(const hs_tool *tool, int argc, char **argv);

/* For `return hs_misuse(job, "...");` in `run`: fails with exit code 2. */
#define hs_misuse(job, ...) ((job)->misused = true, hs_fail(__VA_ARGS__))

/* Fails if the tool would wait for input on a terminal; the usage is then printed. */
bool hs_job_has_input(hs_job *job);

/* After that check, the reader of the operands or of standard input; or NULL. The job owns it.
 * If standard input is a pipe, this also calls hs_survive_interrupt(). */
hs_reader *hs_job_input(hs_job *job);

/* For a stage that maps one result to one: calls `stage` on each result of the input, in turn. */
bool hs_job_each_result(hs_job *job, const char *kinds,
                        bool (*stage)(hs_job *job, const hs_result *input));

/* Lets the first SIGINT or SIGTERM pass, so that a stage downstream of an interrupted hs-sim can
 * finish with what was run. Another, a second or more later, ends the program. */
void hs_survive_interrupt(void);

#endif
