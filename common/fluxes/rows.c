#include "fluxes/rows.h"

#include "base/memory.h"
#include "io/scratch.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

enum { ROWS_AT_HAND = 1024 };

static size_t width_of(const hs_rows *rows)
{
    return rows->fluxes + HS_STATE_VALUES + 1;
}

void hs_rows_free(hs_rows *rows)
{
    hs_script_free(&rows->carried);
    for (size_t p = 0; p < rows->part_count; p++) {
        free(rows->parts[p].evidence);
        free(rows->parts[p].factors);
        free(rows->parts[p].title);
    }
    free(rows->parts);
    free(rows->page);
    if (rows->has_file)
        close(rows->fd);
}

static bool transfer(hs_rows *rows, bool store)
{
    size_t row = width_of(rows) * sizeof *rows->page, size = ROWS_AT_HAND * row;
    off_t offset = (off_t)(rows->page_start * row);
    errno = ENOSPC; /* what a short write means */
    ssize_t done = store ? pwrite(rows->fd, rows->page, size, offset)
                         : pread(rows->fd, rows->page, size, offset);
    return done == (ssize_t)size ||
           hs_fail("cannot use the scratch file: %s; set TMPDIR to a folder with room",
                   strerror(errno));
}

static double *turn_to(hs_rows *rows, size_t index)
{
    size_t start = index - index % ROWS_AT_HAND;
    if (!rows->page && !(rows->page = hs_alloc(ROWS_AT_HAND * width_of(rows), sizeof *rows->page)))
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
    return &rows->page[(index - start) * width_of(rows)];
}

double *hs_rows_append(hs_rows *rows)
{
    double *cells = turn_to(rows, rows->count);
    rows->dirty = true;
    rows->count += cells != NULL;
    return cells;
}

bool hs_rows_name_units(const hs_rows *rows)
{
    for (size_t p = 0; p < rows->part_count; p++)
        for (size_t i = 0; i < rows->fluxes + HS_STATE_VALUES; i++) {
            const hs_evidence *e = &rows->parts[p].evidence[i];
            if (e->value <= HS_VOLUME_VALUE && e->value != HS_STEP &&
                (e->unit.kind == HS_KNOWN_UNIT || e->unit.kind == HS_ATOMIC_UNIT))
                return true;
        }
    return false;
}

static bool keep_form(hs_rows *rows, const hs_part *part, size_t value, hs_scale scale)
{
    hs_scale *kept = &rows->scales[value];
    if (part > rows->parts &&
        (!rows->present[value] || kept->volume != scale.volume || kept->atoms != scale.atoms))
        return hs_place_fail(part->heading,
                             "by its units or its thermo_modify norm, the fluxes have "
                             "another form than in the file before; import them apart");
    rows->present[value] = true;
    *kept = scale;
    return true;
}

/* A unit after the last of several names may be meant for all of them. */
static bool check_alike(const hs_rows *rows, const hs_task *task, const hs_part *part)
{
    for (const hs_evidence *e = part->evidence + 1; e < part->evidence + rows->fluxes; e++) {
        bool stress = e->value < HS_G_X, heat = !stress && e->value < HS_MOMENTS;
        bool alike = (stress && e[-1].value < HS_G_X && !task->options->stress_unit) ||
                     (heat && e[-1].value >= HS_G_X && !task->options->heat_flux_unit);
        if (alike && !task->units->reduced && !e->defined && !e[-1].defined &&
            (e->unit.kind == HS_NO_UNIT) != (e[-1].unit.kind == HS_NO_UNIT))
            return hs_place_fail(
                part->heading,
                "of the columns %s and %s, only one names a unit; give that of both with --%s-unit",
                e[-1].name.text, e->name.text, stress ? "stress" : "heat-flux");
    }
    return true;
}

enum { COLUMNS_OF_TWO_GROUPS = 12 };

static bool check_heat_parts(const hs_rows *rows, hs_task *task, const hs_part *part)
{
    bool summed = rows->columns.summed;
    bool of_lammps = part->facts.norm != HS_NORM_NEVER || part->evidence->origin;
    if (!part->facts.heat_in_parts)
        return !(summed && of_lammps) ||
               hs_task_doubt(
                   task, "form", "kappa",
                   "compute heat/flux is whole in its first three elements; add nothing to them");
    return (summed ||
            hs_task_doubt(
                task, "form", "kappa",
                "GPUMD writes the potential and the kinetic part of the heat flux apart; add "
                "them, as in --heat-flux 1+4,2+5,3+6. For a solid, give --accept form")) &&
           (rows->width < COLUMNS_OF_TWO_GROUPS ||
            hs_task_doubt(task, "form", "kappa",
                          "the file may hold several groups, whose heat fluxes must all be added "
                          "first; for one group, give --accept form"));
}

static bool settle_part(hs_rows *rows, hs_task *task, hs_part *part)
{
    size_t cells = rows->fluxes + HS_STATE_VALUES;
    if (!check_alike(rows, task, part) || !(part->factors = hs_alloc(cells, sizeof *part->factors)))
        return false;
    for (size_t i = 0; i < cells; i++) {
        const hs_evidence *e = &part->evidence[i];
        hs_scale scale = {.factor = NAN};
        if (*e->name.text &&
            !hs_scale_settle(&scale, task, e, &part->facts, part->title, part->heading))
            return false;
        part->factors[i] = scale.factor * e->share;
        if (i < rows->fluxes && !keep_form(rows, part, e->value, scale))
            return false;
    }
    if (rows->present[HS_G_X] && !check_heat_parts(rows, task, part))
        return false;
    double timestep = hs_task_timestep(task, &part->facts),
           first = hs_task_timestep(task, &rows->parts->facts);
    return timestep == 0 || first == 0 || fabs(timestep / first - 1) < 1e-3 ||
           hs_place_fail(part->heading, "uneven time steps: this log has another time step than "
                                        "the one before; import them apart");
}

bool hs_rows_settle(hs_rows *rows, hs_task *task)
{
    for (size_t p = 0; p < rows->part_count; p++)
        if (!settle_part(rows, task, &rows->parts[p]))
            return false;
    return hs_sort_by_start(rows->parts, rows->part_count, sizeof *rows->parts,
                            offsetof(hs_part, start));
}

bool hs_rows_get(hs_rows *rows, size_t index, hs_row *row)
{
    if (index < rows->passed)
        rows->part_at = rows->passed = 0;
    while (index - rows->passed >= rows->parts[rows->part_at].count)
        rows->passed += rows->parts[rows->part_at++].count;
    const hs_part *part = &rows->parts[rows->part_at];
    const double *cells = turn_to(rows, part->first + index - rows->passed);
    if (!cells)
        return false;
    size_t count = rows->fluxes + HS_STATE_VALUES;
    row->place = (hs_place){part->heading.file, (long)cells[count]};
    for (size_t v = 0; v < HS_VALUES; v++)
        row->value[v] = NAN;
    for (size_t i = 0; i < count; i++) {
        double *value = &row->value[part->evidence[i].value], cell = cells[i] * part->factors[i];
        if (i < rows->fluxes || isfinite(cell))
            *value = (isnan(*value) ? 0 : *value) + cell;
    }
    return true;
}

const char *hs_rows_name(const hs_rows *rows, size_t value)
{
    const hs_evidence *e = rows->parts->evidence;
    while (e->value != value)
        e++;
    return e->name.text;
}
