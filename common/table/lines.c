#include "table/lines.h"

#include "base/memory.h"
#include "table/cells.h"

#include <string.h>

/* Blank lines without end, as from a small gzip file, must not keep a tool busy for ever. */
enum { MOST_BLANK_LINES = 2000000 };

static int read_any_line(hs_lines *lines, hs_line *line)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf"; /* where files were joined */
    char *text = lines->rest;
    if (text) {
        lines->returns++;
    } else {
        int status = hs_source_line(lines->source, &text, NULL);
        if (status <= 0)
            return status;
    }
    lines->rest = strchr(text, '\r');
    if (lines->rest)
        *lines->rest++ = '\0';
    if (strncmp(text, byte_order_mark, strlen(byte_order_mark)) == 0)
        text += strlen(byte_order_mark);
    *line = (hs_line){.text = text,
                      .number = hs_source_line_number(lines->source) + lines->returns,
                      .cut = !lines->rest && hs_source_line_cut(lines->source)};
    return 1;
}

static int read_line(hs_lines *lines, hs_line *line)
{
    for (long blank = 0; blank < MOST_BLANK_LINES; blank++) {
        int status = read_any_line(lines, line);
        if (status <= 0 || !hs_line_is_blank(line->text))
            return status;
    }
    hs_source_error(lines->source, "%d blank lines in a row; this is not a table",
                    MOST_BLANK_LINES);
    return -1;
}

bool hs_lines_open(hs_lines *lines, hs_source *source)
{
    lines->source = source;
    for (size_t bytes = 0;
         lines->count < HS_WINDOW_LINES && (bytes < HS_WINDOW_BYTES || lines->count < 2);) {
        hs_line line;
        int status = read_line(lines, &line);
        if (status == 0)
            break;
        if (status < 0)
            return lines->count > 0 && (lines->failure = hs_format("%s", hs_error())) != NULL;
        line.text = hs_format("%s", line.text);
        if (!line.text)
            return false;
        bytes += strlen(line.text);
        lines->window[lines->count++] = line;
    }
    return true;
}

void hs_lines_free(hs_lines *lines)
{
    for (size_t i = 0; i < lines->count; i++)
        free(lines->window[i].text);
    free(lines->failure);
}

int hs_lines_next(hs_lines *lines, hs_line *line)
{
    if (lines->next < lines->count) {
        *line = lines->window[lines->next++];
        return 1;
    }
    if (!lines->failure)
        return read_line(lines, line);
    hs_set_error("%s", lines->failure);
    return -1;
}
