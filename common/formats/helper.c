#include "formats/helper.h"

#include "base/memory.h"
#include "io/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define SCRIPT "/../libexec/hs-toolkit/read_md.py" /* from the folder of the program */

enum { LACKS_PACKAGE = 3, LAST_WORDS = 600 };

/* Returns its status, as waitpid() gives it. */
static int reap(hs_helper *h)
{
    int status = 0;
    hs_reader_close(&h->reader);
    close(h->pipe);
    while (waitpid(h->child, &status, 0) < 0 && errno == EINTR)
        continue;
    h->child = 0;
    return status;
}

void hs_helper_stop(hs_helper *h)
{
    if (h->child > 0) {
        kill(h->child, SIGKILL);
        reap(h);
    }
    if (h->errors > 0)
        close(h->errors);
    h->errors = 0;
}

/* The helper's last line on standard error is its message. */
static bool explain(const hs_helper *h, int status)
{
    char text[LAST_WORDS + 1] = "";
    off_t size = lseek(h->errors, 0, SEEK_END);
    ssize_t length = pread(h->errors, text, LAST_WORDS, HS_MAX(size - LAST_WORDS, 0));
    while (length > 0 && text[length - 1] == '\n')
        text[--length] = 0;
    const char *last = strrchr(text, '\n') ? strrchr(text, '\n') + 1 : text;
    if (WIFSIGNALED(status))
        return hs_fail("%s: the helper that reads it with MDAnalysis died (%s); the file may be "
                       "damaged",
                       h->file, strsignal(WTERMSIG(status)));
    if (WEXITSTATUS(status) == 1 && strncmp(last, "read_md: ", 9) == 0)
        return hs_fail("%s", last + 9);
    return hs_fail("%s: the helper that reads it with MDAnalysis ended early, with status %d%s%s",
                   h->file, WEXITSTATUS(status), *last ? ": " : "", last);
}

static bool spawn(hs_helper *h, char **arguments)
{
    int ends[2];
    posix_spawn_file_actions_t actions;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    fcntl(ends[0], F_SETPIPE_SZ, 1 << 20);
    bool ok = posix_spawn_file_actions_init(&actions) == 0;
    if (ok) {
        ok = posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO) == 0 &&
             posix_spawn_file_actions_adddup2(&actions, h->errors, STDERR_FILENO) == 0 &&
             posix_spawnp(&h->child, arguments[0], &actions, NULL, arguments, environ) == 0;
        posix_spawn_file_actions_destroy(&actions);
    }
    close(ends[1]);
    h->pipe = ends[0];
    if (!ok) {
        close(h->pipe);
        h->child = 0;
    }
    return ok;
}

/* 1 if this interpreter serves, 0 if it does not, or -1. One that cannot start Python at all, as a
 * version manager's stand-in may not, ends with 126 or 127. */
static int try_python(hs_helper *h, char **arguments)
{
    if (!spawn(h, arguments))
        return 0;
    snprintf(h->path, sizeof h->path, "/dev/fd/%d", h->pipe);
    h->paths[0] = h->path;
    if ((h->reader = hs_reader_open(h->paths, 1, NULL)) && hs_reader_next(h->reader) > 0 &&
        !hs_reader_plain(h->reader))
        return 1;
    int status = reap(h), code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
    if (code == LACKS_PACKAGE || code == 126 || code == 127)
        return 0;
    return explain(h, status) ? 0 : -1;
}

static bool find_script(char script[PATH_MAX + sizeof SCRIPT])
{
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) < 0)
        return hs_fail("cannot tell where this program is installed: %s", strerror(errno));
    stpcpy(stpcpy(script, dirname(program)), SCRIPT);
    return access(script, R_OK) == 0 || hs_fail("the helper %s is missing; install again", script);
}

static int try_all(hs_helper *h, char **arguments)
{
    if ((arguments[0] = getenv("HS_PYTHON")) && *arguments[0])
        return try_python(h, arguments);
    HS_AUTO char *folders = hs_format("%s:/usr/bin", getenv("PATH") ? getenv("PATH") : "");
    int found = folders ? 0 : -1;
    for (char *rest = folders, *folder; found == 0 && (folder = strsep(&rest, ":"));) {
        HS_AUTO char *python = arguments[0] = hs_format("%s/python3", folder);
        found = !python ? -1 : *folder && access(python, X_OK) == 0 ? try_python(h, arguments) : 0;
    }
    return found;
}

bool hs_helper_start(hs_helper *h, const char *word, const char *const *files, size_t count)
{
    char script[PATH_MAX + sizeof SCRIPT], no_cache[] = "-B";
    HS_AUTO char **arguments = hs_alloc(count + 5, sizeof *arguments);
    *h = (hs_helper){.file = files[0]};
    if (!arguments || !find_script(script) || (h->errors = hs_scratch_open()) < 0)
        return false;
    arguments[1] = no_cache;
    arguments[2] = script;
    memcpy(&arguments[3], &word, sizeof word);
    memcpy(&arguments[4], files, count * sizeof *files);
    int found = try_all(h, arguments);
    if (found == 0)
        hs_set_error("%s needs MDAnalysis, and no Python here has it; install the package "
                     "python3-mdanalysis (or 'pip install MDAnalysis'), or set HS_PYTHON to a "
                     "Python that has it",
                     files[0]);
    return found > 0;
}

int hs_helper_record(hs_helper *h, hs_record *record)
{
    int got = h->child > 0 ? hs_reader_record(h->reader, record) : 0;
    if (got > 0 || h->child == 0)
        return got;
    int status = reap(h);
    return (got == 0 && status == 0) || explain(h, status) ? 0 : -1;
}
