#include "extrap/points.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static hs_word joined(const char *name, const char *ending)
{
    hs_word word;
    snprintf(word.text, sizeof word.text, "%.50s_%.10s", name, ending);
    return word;
}

const char *hs_point_status(const hs_point *point)
{
    const hs_column *column =
        hs_table_find_words(point->table, joined(point->column->name.text, "status").text);
    column = column ? column : hs_table_find_words(point->table, "status");
    return column ? column->words[point->row].text : "ok";
}

bool hs_point_has_status(const hs_point *point, const char *status)
{
    return strcmp(hs_point_status(point), status) == 0;
}

const char *hs_points_why_none(const hs_boxes *boxes, const char *name)
{
    const hs_table *table = &boxes->results[0].table;
    const hs_column *status = hs_table_find_words(table, joined(name, "status").text);
    return status && table->rows > 0 && strcmp(status->words[0].text, "ok") != 0
               ? status->words[0].text
               : "no-data";
}

bool hs_points_keep_weighable(hs_points *points)
{
    size_t kept = 0;
    for (size_t i = 0; i < points->count; i++)
        if (points->at[i].error > 0)
            points->at[kept++] = points->at[i];
    points->count = kept > 0 ? kept : points->count;
    return kept > 0;
}

static void insert(hs_points *points, const hs_point *point)
{
    size_t place = points->count;
    while (place > 0 && points->at[place - 1].q > point->q)
        place--;
    if (place == HS_MOST_POINTS)
        return;
    points->count += points->count < HS_MOST_POINTS;
    memmove(points->at + place + 1, points->at + place,
            (points->count - 1 - place) * sizeof *point);
    points->at[place] = *point;
}

void hs_points_gather(hs_points *points, const hs_boxes *boxes, const char *name, double most_q)
{
    points->count = 0;
    for (const hs_result *box = boxes->results; box < boxes->results + boxes->count; box++) {
        const hs_table *table = &box->table;
        const hs_column *q = hs_table_find(table, "q"), *column = hs_table_find(table, name),
                        *particles = hs_table_find(table, "particles"),
                        *tail = hs_table_find(table, joined(name, "tail").text);
        for (size_t row = 0; column && row < table->rows; row++) {
            hs_point point = {q->values[row],
                              column->values[row],
                              column->error ? column->error->values[row] : NAN,
                              particles ? particles->values[row]
                                        : hs_header_number(&box->header, "particles"),
                              table,
                              column,
                              row,
                              tail ? fmax(tail->values[row], 0) : 0};
            if (!(point.error > 0 && isfinite(point.error)))
                point.error = NAN;
            if (isfinite(point.value) && point.q <= most_q &&
                !(strcmp(name, "D_T") == 0 && hs_point_has_status(&point, "overdamped")))
                insert(points, &point);
        }
    }
}

double hs_points_covariance(const hs_point *a, const hs_point *b)
{
    const hs_table *table = a->table;
    if (a == b)
        return a->error * a->error;
    if (table != b->table || !hs_table_has_replicates(table, a->column, a->row) ||
        !hs_table_has_replicates(table, b->column, b->row))
        return 0;
    const double *replicates = a->column->replicates;
    return hs_jackknife_covariance(replicates + a->row * table->blocks,
                                   replicates + b->row * table->blocks, table->weights,
                                   table->blocks) +
           fmin(a->tail, a->error) * fmin(b->tail, b->error);
}
