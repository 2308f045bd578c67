/* A result: one visible table, and annexes, which the text form keeps on '#' lines (a fitted
 * curve, the data behind a slope). A zeroed result is empty; it owns all that it holds. */
#ifndef HS_RESULT_RESULT_H
#define HS_RESULT_RESULT_H

#include "result/table.h"
#include "stream/origin.h"
#include "stream/reader.h"
#include "stream/writer.h"

#define HS_ANNEX_PREFIX "annex." /* of its record's name */

typedef struct {
    hs_header header;
    hs_origin origin;
    hs_table table;
    hs_table **annexes;
    size_t annex_count, annex_capacity;
} hs_result;

void hs_result_free(hs_result *result);

/* Starts a result from the header and origin of its input, and sets its kind. */
bool hs_result_inherit(hs_result *result, const hs_header *header, const hs_origin *origin,
                       const char *kind);

/* A new annex, as from hs_table_init(), or NULL. Several may share a name. */
hs_table *hs_result_add_annex(hs_result *result, const char *name, size_t rows, size_t blocks,
                              const double *weights);

/* Annex number `index` among those of that name, or NULL. */
const hs_table *hs_result_annex(const hs_result *result, const char *name, size_t index);

/* Reads the next stream into a zeroed result: 1, 0 if there is none, or -1. `kinds` is as for
 * hs_reader_expect(), or NULL for any result. Replicates are matched to rows by the key columns.
 * A cell that a filter changed, or whose error it changed, loses them, and `table.edited` is set:
 * the annexes then describe the table as it was. */
int hs_result_read(hs_reader *reader, const char *kinds, hs_result *result);

/* The same for a tool that takes exactly one. */
bool hs_result_read_only(hs_reader *reader, const char *kinds, hs_result *result);

/* Writes it, with `command` (unless NULL) added to the header. Values are rounded to 12 digits.
 * A terminal gets the table alone, aligned and rounded to its errors, unless text was asked for.
 * A table that holds an infinity is refused. */
bool hs_result_write(const hs_result *result, const char *command, const hs_output *output);

/* Writes one of its annexes as the table of a result of another kind. */
bool hs_result_write_annex(const hs_result *result, const hs_table *annex, const char *kind,
                           const char *command, const hs_output *output);

/* That aligned table, to any output. */
bool hs_result_display(const hs_result *result, const hs_output *output);

#endif
