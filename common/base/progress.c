#include "base/progress.h"

#include "base/error.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const char *current;
static double started, drawn;
static bool terminal, visible;

static double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

void hs_progress(const char *label, double fraction)
{
    if (label != current) {
        current = label;
        started = drawn = now();
        terminal = isatty(STDERR_FILENO);
    }
    if (!terminal || !(fraction > 0))
        return;
    double t = now();
    if (t - started < 1 || t - drawn < 0.25)
        return;
    drawn = t;
    visible = true;
    long left = (long)((t - started) * (1 - fraction) / fraction + 0.5);
    fprintf(stderr, "\r%s: %s %3.0f%%, %ld:%02ld:%02ld left\033[K", hs_program(), label,
            100 * fraction, left / 3600, left / 60 % 60, left % 60);
}

void hs_progress_done(void)
{
    if (visible)
        fputs("\r\033[K", stderr);
    visible = false;
    current = NULL;
}
