/* How the library reports. A function that can fail returns false (or NULL, or -1) and leaves one
 * message for its thread: what is wrong, where, and what to do. Only main() exits. */
#ifndef HS_BASE_ERROR_H
#define HS_BASE_ERROR_H

#include <stdbool.h>

#define HS_PRINTF(fmt, first) __attribute__((format(printf, fmt, first)))

/* Sets the message. The arguments may include hs_error(), to add context to it. */
void hs_set_error(const char *format, ...) HS_PRINTF(1, 2);

/* For `return hs_fail("...");`. */
#define hs_fail(...) (hs_set_error(__VA_ARGS__), false)

/* The calling thread's latest message. */
const char *hs_error(void);

/* A warning or advice: one line on standard error, after the program's name. */
void hs_note(const char *format, ...) HS_PRINTF(1, 2);

/* The name that notes start with. The string must outlive them. */
void hs_set_program(const char *name);
const char *hs_program(void);

#endif
