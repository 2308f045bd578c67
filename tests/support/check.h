/* Unit tests. A program calls RUN() for each test and returns check_done(); it prints TAP. */
#ifndef HS_TESTS_CHECK_H
#define HS_TESTS_CHECK_H

#include <stdbool.h>

/* Each is an expression that says whether it held. A failure marks the test, which goes on. */
#define CHECK(fact) ((fact) ? true : (check_failed(#fact, __FILE__, __LINE__), false))
#define CHECK_NEAR(value, expected, tolerance)                                                     \
    check_near(value, expected, tolerance, #value, __FILE__, __LINE__)

#define RUN(test) check_run(test, #test)

void check_failed(const char *fact, const char *file, int line);
bool check_near(double value, double expected, double tolerance, const char *name, const char *file,
                int line);
void check_run(void (*test)(void), const char *name);
int check_done(void);

#endif
