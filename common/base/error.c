#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MESSAGE_SIZE = 1024 };

static _Thread_local char message[MESSAGE_SIZE];
static const char *program = "hs";

/* Messages quote their input, which must not be able to steer a terminal. */
static HS_PRINTF(2, 0) void compose(char *text, const char *format, va_list args)
{
    vsnprintf(text, MESSAGE_SIZE, format, args);
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7f)
            *c = *c == '\t' ? ' ' : '?';
}

void hs_set_error(const char *format, ...)
{
    char text[MESSAGE_SIZE];
    va_list args;
    va_start(args, format);
    compose(text, format, args);
    va_end(args);
    memcpy(message, text, strlen(text) + 1);
}

const char *hs_error(void)
{
    return message;
}

void hs_note(const char *format, ...)
{
    char text[MESSAGE_SIZE];
    va_list args;
    va_start(args, format);
    compose(text, format, args);
    va_end(args);
    fprintf(stderr, "%s: %s\n", program, text);
}

void hs_set_program(const char *name)
{
    program = name;
}

const char *hs_program(void)
{
    return program;
}
