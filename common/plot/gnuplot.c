#include "plot/gnuplot.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    char *bytes;
    size_t size, capacity;
} buffer;

static void free_buffer(buffer *b)
{
    free(b->bytes);
}

static void close_file(FILE **file)
{
    if (*file)
        fclose(*file);
}

bool hs_picture_format_of(const char *path, hs_picture_format *format)
{
    static const char *const endings[] = {[HS_PNG] = ".png", [HS_SVG] = ".svg", [HS_PDF] = ".pdf"};
    const char *ending = path ? strrchr(path, '.') : NULL;
    *format = HS_TERMINAL;
    for (size_t f = HS_PNG; ending && f < HS_COUNT(endings); f++)
        if (strcasecmp(ending, endings[f]) == 0)
            *format = (hs_picture_format)f;
    return !path || *format != HS_TERMINAL ||
           hs_fail("the name after -o must end in .png, .svg or .pdf, and '%s' does not", path);
}

/* Ours without GNUTERM, which may name a terminal that this gnuplot lacks or cannot open. */
static char **environment(void)
{
    size_t count = 0;
    while (environ[count])
        count++;
    char **kept = hs_alloc(count + 1, sizeof *kept);
    for (size_t i = 0, k = 0; kept && i < count; i++)
        if (strncmp(environ[i], "GNUTERM=", strlen("GNUTERM=")) != 0)
            kept[k++] = environ[i];
    return kept;
}

/* Its standard input, output and error are these descriptors. It reads no ~/.gnuplot. */
static bool start(const int descriptors[3], pid_t *child)
{
    static char program[] = "gnuplot", plain[] = "--default-settings";
    char *arguments[] = {program, plain, NULL};
    HS_AUTO char **variables = environment();
    if (!variables)
        return false;
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return hs_fail("cannot run gnuplot: %s", strerror(error));
    for (int fd = 0; fd < 3 && !error; fd++)
        error = posix_spawn_file_actions_adddup2(&actions, descriptors[fd], fd);
    if (!error)
        error = posix_spawnp(child, program, &actions, NULL, arguments, variables);
    posix_spawn_file_actions_destroy(&actions);
    return !error || hs_fail("cannot run gnuplot: %s; install it (the package gnuplot-nox on "
                             "Debian and Ubuntu), or take the script with --script",
                             strerror(error));
}

static bool read_all(int fd, buffer *into)
{
    enum { CHUNK = 1 << 16 };
    while (hs_reserve(&into->bytes, &into->capacity, into->size + CHUNK, 1)) {
        ssize_t got = read(fd, into->bytes + into->size, CHUNK);
        if (got == 0)
            return true;
        if (got > 0)
            into->size += (size_t)got;
        else if (errno != EINTR)
            return hs_fail("cannot read from gnuplot: %s", strerror(errno));
    }
    return false;
}

/* Its last line is the cause; those before it repeat the command. */
static bool report_failure(FILE *log, int status)
{
    char line[256], last[256] = "";
    bool readable = fseek(log, 0, SEEK_SET) == 0;
    while (readable && fgets(line, sizeof line, log))
        if (line[strspn(line, " \t\n")])
            snprintf(last, sizeof last, "%.*s", (int)strcspn(line, "\n"), line);
    if (WIFSIGNALED(status))
        return hs_fail("gnuplot was ended by a signal: %s", strsignal(WTERMSIG(status)));
    return hs_fail("gnuplot failed: %s; it must be version 5.2 or later, with the cairo terminals",
                   *last ? last + strspn(last, " \t") : "it drew nothing");
}

/* gnuplot ignores a failed write, so its picture comes through a pipe. */
static bool run(FILE *script, buffer *picture)
{
    HS_SCOPED(close_file) FILE *log = tmpfile();
    int ends[2], status = 0;
    if (!log || lseek(fileno(script), 0, SEEK_SET) != 0 || pipe2(ends, O_CLOEXEC) != 0)
        return hs_fail("cannot make a temporary file: %s", strerror(errno));
    pid_t child;
    bool started = start((int[]){fileno(script), ends[1], fileno(log)}, &child);
    close(ends[1]);
    bool ok = started && read_all(ends[0], picture);
    close(ends[0]);
    while (started && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return ok && ((status == 0 && picture->size > 0) || report_failure(log, status));
}

static bool write_all(int fd, const char *name, const buffer *picture)
{
    HS_SCOPED(hs_sink_close) hs_sink *sink = hs_sink_open(fd, name, false);
    if (sink)
        hs_sink_write(sink, picture->bytes, picture->size);
    return sink && hs_sink_finish(sink);
}

static bool cannot_write(const char *path)
{
    return hs_fail("cannot write %s: %s", path, strerror(errno));
}

static bool write_and_close(int fd, const char *path, const buffer *picture)
{
    if (fd < 0)
        return cannot_write(path);
    bool written = write_all(fd, path, picture);
    return (close(fd) == 0 || !written || cannot_write(path)) && written;
}

/* The file that a link leads to, or the path itself. */
static char *resolve(const char *path)
{
    char *real = realpath(path, NULL);
    return real ? real : hs_format("%s", path);
}

static mode_t usual_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* A device or a named pipe cannot be replaced, and is written to. */
static bool save(const char *path, const buffer *picture)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return write_and_close(open(path, O_WRONLY | O_CLOEXEC), path, picture);
    HS_AUTO char *target = resolve(path);
    HS_AUTO char *copy = resolve(path);
    HS_AUTO char *draft = target && copy ? hs_format("%s/.hs-plot.XXXXXX", dirname(copy)) : NULL;
    if (!draft)
        return false;
    int fd = mkostemp(draft, O_CLOEXEC);
    if (fd >= 0)
        (void)fchmod(fd, exists ? old.st_mode & 0777 : usual_mode());
    if (write_and_close(fd, path, picture) && (rename(draft, target) == 0 || cannot_write(path)))
        return true;
    if (fd >= 0)
        unlink(draft);
    return false;
}

static bool check_path(const char *path)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && S_ISDIR(old.st_mode))
        return hs_fail("cannot write %s: it is a folder", path);
    if (exists && access(path, W_OK) != 0)
        return cannot_write(path);
    if (exists && !S_ISREG(old.st_mode))
        return true;
    HS_AUTO char *target = resolve(path);
    HS_AUTO char *folder = target ? hs_format("%s/", dirname(target)) : NULL;
    return folder && (access(folder, W_OK | X_OK) == 0 || cannot_write(path));
}

bool hs_gnuplot_check(const char *path)
{
    HS_SCOPED(close_file) FILE *script = tmpfile();
    HS_SCOPED(free_buffer) buffer answer = {0};
    if (!script || fputs("set print \"-\"\nprint GPVAL_VERSION\n", script) < 0 || fflush(script))
        return hs_fail("cannot make a temporary file: %s", strerror(errno));
    return (!path || check_path(path)) && run(script, &answer);
}

/* gnuplot starts each panel with a form feed, which clears some terminals, and pads every line. */
static void tidy_characters(buffer *picture)
{
    size_t kept = 0;
    for (size_t i = 0; i < picture->size; i++) {
        char c = picture->bytes[i];
        while (c == '\n' && kept > 0 && picture->bytes[kept - 1] == ' ')
            kept--;
        bool second_blank =
            c == '\n' && (kept == 0 || (kept > 1 && !memcmp(picture->bytes + kept - 2, "\n\n", 2)));
        if (c != '\f' && !second_blank)
            picture->bytes[kept++] = c;
    }
    picture->size = kept;
}

bool hs_gnuplot_draw(const hs_figure *figure, const hs_page *page, const char *path)
{
    HS_SCOPED(close_file) FILE *script = tmpfile();
    if (!script)
        return hs_fail("cannot make a temporary file: %s", strerror(errno));
    HS_SCOPED(hs_sink_close)
    hs_sink *sink = hs_sink_open(fileno(script), "a temporary file", false);
    HS_SCOPED(free_buffer) buffer picture = {0};
    if (!sink || !hs_script_write(sink, figure, page) || !run(script, &picture))
        return false;
    if (path)
        return save(path, &picture);
    tidy_characters(&picture);
    return write_all(STDOUT_FILENO, "standard output", &picture);
}
