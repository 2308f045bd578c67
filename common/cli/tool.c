#include "cli/tool.h"

#include "base/memory.h"
#include "base/progress.h"
#include "base/words.h"
#include "stream/doubt.h"

#include <errno.h>
#include <getopt.h>
#include <gsl/gsl_errno.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { MOST_OPTIONS = 64, FIRST_CODE = 256, EXIT_DATA = 1, EXIT_USAGE = 2 };

/* The tool's options, and after them those that all tools share. */
typedef struct {
    hs_option options[MOST_OPTIONS];
    size_t count;
    const char *setting, *accepted;
    bool help, version;
} option_list;

static void list_options(option_list *list, const hs_tool *tool, hs_job *job)
{
    const hs_option input[] = {
        {"set", .argument = "KEY=VALUE", .text = &list->setting,
         .help = "set a key of the input's header, such as a plain table lacks"},
        {"accept", .argument = "WORD,...", .text = &list->accepted,
         .help = "clear doubts that you have checked; the header records it"},
        {0}};
    const hs_option output[] = {
        {"text", .flag = &job->output.text, .unrecorded = true,
         .help = "write the text form, to a terminal too"},
        {"binary", .flag = &job->output.binary, .unrecorded = true,
         .help = "write the binary form"},
        {"gzip", .flag = &job->output.gzip, .unrecorded = true, .help = "compress the output"},
        {0}};
    const hs_option always[] = {{"help", 'h', .flag = &list->help, .help = "show this"},
                                {"version", .flag = &list->version, .help = "show the version"},
                                {0}};
    enum { TABLES = 4 };
    const hs_option *tables[TABLES] = {tool->options, tool->no_input ? NULL : input,
                                       tool->no_stream ? NULL : output, always};
    for (size_t t = 0; t < TABLES; t++)
        for (const hs_option *o = tables[t]; o && o->name && list->count < MOST_OPTIONS; o++)
            list->options[list->count++] = *o;
}

static void print_help(const hs_tool *tool, const option_list *list, FILE *out)
{
    fprintf(out, "Usage: %s [OPTION]...%s\n%s\n\n", tool->name, tool->no_input ? "" : " [FILE]...",
            tool->summary);
    if (tool->details)
        fprintf(out, "%s\n\n", tool->details);
    fputs("Options:\n", out);
    for (size_t i = 0; i < list->count; i++)
        hs_option_describe(&list->options[i], out);
    fprintf(out, "\nExample:\n  %s\n\nSee 'man %s'.\n", tool->example, tool->name);
}

/* Adds a word to the recorded command, quoted as a shell needs it. */
static bool record_word(char **command, const char *dashes, const char *word)
{
    static const char safe[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,:=/%@";
    const char *quote = *word && !word[strspn(word, safe)] ? "" : "'";
    HS_AUTO char *escaped = hs_alloc(strlen(word) + 1, 4);
    if (!escaped)
        return false;
    for (char *end = escaped; *word; word++)
        end = *word == '\'' ? stpcpy(end, "'\\''") : mempcpy(end, word, 1);
    HS_AUTO char *before = *command;
    *command = hs_format("%s %s%s%s%s", before, dashes, quote, escaped, quote);
    return *command != NULL;
}

static bool apply_setting(const char *setting, hs_header *overrides)
{
    const char *equals = strchr(setting, '=');
    if (!equals)
        return hs_fail("--set takes KEY=VALUE, not '%.40s'", setting);
    HS_AUTO char *key = hs_format("%.*s", (int)(equals - setting), setting);
    return key && hs_header_set(overrides, key, equals + 1);
}

static bool apply(option_list *list, const hs_option *option, const char *value, hs_job *job)
{
    if (option->text == &list->setting    ? !apply_setting(value, &job->overrides)
        : option->text == &list->accepted ? !hs_doubts_accept(&job->overrides, value)
                                          : !hs_option_set(option, value, &job->overrides))
        return false;
    if (!option->physical && hs_option_has_unit(option, value))
        job->physical = option->name;
    char letter[2] = {option->letter};
    return option->unrecorded ||
           (record_word(&job->command, *letter ? "-" : "--", *letter ? letter : option->name) &&
            (option->flag || record_word(&job->command, "", value)));
}

static const hs_option *option_of(const option_list *list, int code)
{
    for (size_t i = 0; i < list->count; i++)
        if (code == FIRST_CODE + (int)i || (code != 0 && code == list->options[i].letter))
            return &list->options[i];
    return NULL;
}

/* Takes what getopt_long() returned. It accepts any unique prefix of a name; that is refused here,
 * because a later option could make a script that relies on one fail. */
static bool take_option(option_list *list, int code, char **argv, hs_job *job)
{
    const char *word = argv[optind - 1];
    const hs_option *option = option_of(list, code == '?' || code == ':' ? optopt : code);
    if (!option)
        return optopt ? hs_fail("unknown option '-%c'", optopt)
                      : hs_fail("unknown option '%s'", word);
    if (code == '?' || code == ':')
        return hs_fail("--%s %s value", option->name, code == ':' ? "needs a" : "takes no");
    if (optarg == word)
        word = argv[optind - 2];
    if (code >= FIRST_CODE && strcspn(word + 2, "=") != strlen(option->name))
        return hs_fail("unknown option '%s'; did you mean --%s?", word, option->name);
    return apply(list, option, optarg, job);
}

static void describe_to_getopt(const option_list *list, struct option *names, char *letters)
{
    *letters++ = ':';
    for (size_t i = 0; i < list->count; i++) {
        const hs_option *o = &list->options[i];
        names[i] = (struct option){o->name, o->flag ? no_argument : required_argument, NULL,
                                   FIRST_CODE + (int)i};
        if (o->letter)
            *letters++ = o->letter;
        if (o->letter && !o->flag)
            *letters++ = ':';
    }
}

static bool parse(const hs_tool *tool, option_list *list, int argc, char **argv, hs_job *job)
{
    struct option names[MOST_OPTIONS + 1] = {{0}};
    char letters[2 * MOST_OPTIONS + 2] = "";
    describe_to_getopt(list, names, letters);
    if (!(job->command = hs_format("%s", tool->name)))
        return false;
    opterr = 0;
    for (int code; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;)
        if (!take_option(list, code, argv, job))
            return false;
    job->files = (const char *const *)argv + optind;
    job->file_count = (size_t)(argc - optind);
    if (tool->no_input && job->file_count > 0)
        return hs_fail("'%s' is no option, and this program reads no file", job->files[0]);
    return !(job->output.text && job->output.binary) ||
           hs_fail("give --text or --binary, not both");
}

static void end_job(hs_job *job)
{
    hs_reader_close(&job->reader);
    hs_header_free(&job->overrides);
    free(job->command);
}

/* A key that describes the state may be meant for a later stage. Any other that this one did not
 * look at is most likely a slip. */
static bool run_watched(const hs_tool *tool, hs_job *job)
{
    static const char state[] =
        "kind command units model particles volume density box mass kT temperature dt positions "
        "relaxation_time mean_free_time source start species species_particles species_mass "
        "species_charge components " HS_ACCEPTED;
    HS_SCOPED(hs_header_free) hs_header given = {0};
    HS_AUTO bool *read = hs_alloc(job->overrides.count, sizeof *read);
    if (!read || !hs_header_copy(&given, &job->overrides))
        return false;
    hs_header_watch(&given, read);
    bool ok = tool->run(job);
    hs_header_watch(NULL, NULL);
    for (size_t i = 0; ok && i < given.count; i++)
        if (!read[i] &&
            strncmp(given.entries[i].key, HS_DOUBT_PREFIX, strlen(HS_DOUBT_PREFIX)) != 0 &&
            !hs_words_have(state, given.entries[i].key))
            hs_note("the key '%s' changes nothing here: this stage does not read it",
                    given.entries[i].key);
    return ok;
}

int hs_tool_main(const hs_tool *tool, int argc, char **argv)
{
    hs_set_program(tool->name);
    gsl_set_error_handler_off();
    signal(SIGPIPE, SIG_DFL); /* a closed pipe ends the program quietly, whatever the parent set */
    signal(SIGXFSZ, SIG_IGN); /* a file over its size limit is a failed write */
    HS_SCOPED(end_job) hs_job job = {.output = HS_STANDARD_OUTPUT};
    option_list list = {0};
    list_options(&list, tool, &job);

    /* The help is composed before the options change the defaults that it shows. */
    HS_AUTO char *help = NULL;
    size_t size;
    FILE *memory = open_memstream(&help, &size);
    if (memory) {
        print_help(tool, &list, memory);
        fclose(memory);
    }
    bool ok = parse(tool, &list, argc, argv, &job);
    job.misused = !ok;
    if (ok && list.help)
        fputs(help ? help : "", stdout);
    else if (ok && list.version)
        printf("%s (hs-toolkit) %s, stream format %d\n", tool->name, HS_VERSION, HS_FORMAT_VERSION);
    else if (ok)
        ok = run_watched(tool, &job);
    hs_progress_done();
    if (ok && (fflush(stdout) != 0 || ferror(stdout)))
        ok = hs_fail("cannot write standard output: %s", strerror(errno));
    if (ok)
        return 0;
    if (job.waiting && help)
        fputs(help, stderr);
    else if (job.misused)
        hs_note("%s (see %s --help)", hs_error(), tool->name);
    else
        hs_note("%s", hs_error());
    return job.misused ? EXIT_USAGE : EXIT_DATA;
}

bool hs_job_has_input(hs_job *job)
{
    job->waiting = job->file_count == 0 && isatty(STDIN_FILENO);
    return !job->waiting || hs_misuse(job, "no input: name a file, or use a pipe");
}

hs_reader *hs_job_input(hs_job *job)
{
    if (job->reader || !hs_job_has_input(job))
        return job->reader;
    struct stat input;
    if (fstat(STDIN_FILENO, &input) == 0 && S_ISFIFO(input.st_mode) &&
        (job->file_count == 0 || strcmp(job->files[0], "-") == 0))
        hs_survive_interrupt();
    if ((job->reader = hs_reader_open(job->files, job->file_count, &job->overrides)))
        hs_reader_need_si(job->reader, job->physical);
    return job->reader;
}

bool hs_job_each_result(hs_job *job, const char *kinds,
                        bool (*stage)(hs_job *job, const hs_result *input))
{
    for (hs_reader *reader = hs_job_input(job); reader;) {
        HS_SCOPED(hs_result_free) hs_result input = {0};
        int got = hs_result_read(reader, kinds, &input);
        if (got <= 0 || !stage(job, &input))
            return got == 0;
    }
    return false;
}

/* timeout(1) and job schedulers can send one request twice, so an echo does not count. */
static void let_pass(int signal_number)
{
    static double first;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (first == 0)
        first = now;
    if (now - first >= 1) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
}

void hs_survive_interrupt(void)
{
    struct sigaction action = {.sa_handler = let_pass, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}
