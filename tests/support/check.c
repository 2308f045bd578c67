#include "check.h"

#include "base/error.h"

#include <math.h>
#include <stdio.h>

enum { MOST_SHOWN = 10 };

static int tests, failed_tests, failed_checks;

void check_failed(const char *fact, const char *file, int line)
{
    if (failed_checks++ < MOST_SHOWN)
        printf("# %s:%d: %s (last error: %s)\n", file, line, fact, hs_error());
}

bool check_near(double value, double expected, double tolerance, const char *name, const char *file,
                int line)
{
    if (fabs(value - expected) <= tolerance)
        return true;
    char fact[256];
    snprintf(fact, sizeof fact, "%s = %.12g, not %.12g +- %.3g", name, value, expected, tolerance);
    check_failed(fact, file, line);
    return false;
}

void check_run(void (*test)(void), const char *name)
{
    failed_checks = 0;
    test();
    failed_tests += failed_checks > 0;
    printf("%sok %d %s\n", failed_checks ? "not " : "", ++tests, name);
    fflush(stdout);
}

int check_done(void)
{
    printf("1..%d\n", tests);
    return failed_tests > 0;
}
