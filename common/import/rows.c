#include "import/rows.h"

#include "base/memory.h"
#include "io/scratch.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* Rows without end, as from a small gzip file, must not fill the disk. */
enum { MOST_ROWS = 1000000000, MOST_REPEATS = 1000000 };

void hs_rows_free(hs_rows *rows)
{
    hs_columns_free(&rows->columns);
    free(rows->page);
    if (rows->has_file)
        close(rows->fd);
}

static bool transfer(hs_rows *rows, bool store)
{
    size_t size = HS_ROWS_AT_HAND * sizeof *rows->page;
    off_t offset = (off_t)(rows->page_start * sizeof *rows->page);
    errno = ENOSPC; /* what a short write means */
    ssize_t done = store ? pwrite(rows->fd, rows->page, size, offset)
                         : pread(rows->fd, rows->page, size, offset);
    return done == (ssize_t)size ||
           hs_fail("cannot use the scratch file: %s; set TMPDIR to a folder with room",
                   strerror(errno));
}

static hs_row *turn_to(hs_rows *rows, size_t index)
{
    size_t start = index - index % HS_ROWS_AT_HAND;
    if (!rows->page && !(rows->page = hs_alloc(HS_ROWS_AT_HAND, sizeof *rows->page)))
        return NULL;
    if (start != rows->page_start) {
        if (!rows->has_file && (rows->fd = hs_scratch_open()) < 0)
            return NULL;
        rows->has_file = true;
        if (rows->dirty && !transfer(rows, true))
            return NULL;
        rows->dirty = false;
        rows->page_start = start;
        if (start < rows->count && !transfer(rows, false))
            return NULL;
    }
    return &rows->page[index - start];
}

bool hs_rows_add(hs_rows *rows, const double *cells, hs_place place)
{
    size_t size = rows->columns.count * sizeof *cells;
    rows->repeats = memcmp(cells, rows->latest, size) == 0 ? rows->repeats + 1 : 0;
    memcpy(rows->latest, cells, size);
    if (rows->repeats == MOST_REPEATS)
        return hs_place_fail(place, "the same row %d times; this is no flux", MOST_REPEATS);
    if (rows->count == MOST_ROWS)
        return hs_place_fail(place, "more than the limit of %d rows; split the file", MOST_ROWS);
    hs_row *row = turn_to(rows, rows->count);
    if (!row)
        return false;
    row->place = place;
    for (size_t v = 0; v < HS_VALUES; v++)
        row->value[v] = NAN;
    for (size_t i = 0; i < rows->columns.count; i++) {
        const hs_column *column = &rows->columns.list[i];
        double *value = &row->value[column->value];
        if (column->wanted && !isfinite(cells[i]))
            return hs_place_fail(place,
                                 "column %.60s is empty or not finite; a flux cannot be integrated "
                                 "over a gap, so keep the rows on one side of it",
                                 column->wanted);
        if (isfinite(cells[i]))
            *value = (isnan(*value) ? 0 : *value) + cells[i] * column->factor;
    }
    rows->dirty = true;
    rows->count++;
    return true;
}

bool hs_rows_set_forms(hs_rows *rows, const int form[HS_MOMENTS], hs_place place)
{
    if (rows->files > 0 && memcmp(rows->form, form, sizeof rows->form) != 0)
        return hs_place_fail(place, "by its units or its thermo_modify norm, the fluxes have "
                                    "another form than in the file before; import them apart");
    memcpy(rows->form, form, sizeof rows->form);
    return true;
}

int hs_given_form(const hs_import_options *options, size_t moment)
{
    return moment >= HS_G_X ? options->heat_flux_form : options->stress_form;
}

int hs_usual_form(size_t moment)
{
    return moment >= HS_G_X ? HS_TOTAL : HS_PER_VOLUME;
}

const hs_row *hs_rows_get(hs_rows *rows, size_t index)
{
    return turn_to(rows, index);
}
