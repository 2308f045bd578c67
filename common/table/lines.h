/* The lines of a plain table that are not blank, ended by LF, CRLF or CR. The first ones are held
 * in a window, so that the layout can be worked out before any row is read. */
#ifndef HS_TABLE_LINES_H
#define HS_TABLE_LINES_H

#include "io/source.h"

enum { HS_WINDOW_LINES = 1024, HS_WINDOW_BYTES = 1 << 20 };

typedef struct {
    char *text;
    long number;
    bool cut; /* it has no line end */
} hs_line;

typedef struct {
    hs_source *source;
    hs_line window[HS_WINDOW_LINES];
    size_t count, next; /* lines in the window, and the one to be taken next */
    char *rest;         /* of the source's line, after a lone CR */
    long returns;       /* lone CRs so far */
    char *failure;      /* why the source failed at the end of the window */
} hs_lines;

/* Fills the window of a zeroed `lines`. A read error after the first line is kept for its turn. */
bool hs_lines_open(hs_lines *lines, hs_source *source);
void hs_lines_free(hs_lines *lines);

/* Takes a line: 1, 0 at the end, or -1. It lasts until the next one is taken. */
int hs_lines_next(hs_lines *lines, hs_line *line);

#endif
