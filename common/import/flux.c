/* From rows of fluxes to Helfand moments, by the trapezoidal rule. The rows are gone through
 * twice: to survey them for the header, and to integrate them. */
#include "base/memory.h"
#include "import/clock.h"
#include "import/masses.h"
#include "import/survey.h"
#include "io/number.h"

#include <math.h>
#include <string.h>

enum { ROWS_IN_ID = 64 };

typedef struct {
    hs_task *task;
    hs_rows rows;
    hs_clock clock;
    hs_row previous;
    hs_survey survey;
    size_t off_grid;
    double drift, middle; /* of the pressure in a row; the row about which it is taken out */

    hs_writer *writer; /* NULL during the survey */
    hs_system system;
    double factor[HS_MOMENTS]; /* from a flux in the file to the growth of its moment in a row */
    hs_frame frame;
    size_t frames;
} integration;

static void integration_free(integration *in)
{
    hs_writer_close(&in->writer);
    hs_rows_free(&in->rows);
}

/* The first run is known by the top of the file, whatever is skipped. */
static bool start_run(integration *in, size_t index)
{
    bool first = in->frames == 0;
    if (!first && !hs_trajectory_end_run(in->writer, in->frame.run++))
        return false;
    in->frames = first ? (size_t)in->task->options->skip : 0;
    in->frame.run_id = 0;
    for (size_t i = first ? 0 : index, n = 0; i < in->rows.count && n < ROWS_IN_ID; i++, n++) {
        const hs_row *row = hs_rows_get(&in->rows, i);
        if (!row)
            return false;
        in->frame.run_id = hs_fold_run_id(in->frame.run_id, row->value, HS_MOMENTS);
    }
    return true;
}

static bool integrate(integration *in, const hs_row *row, size_t index, bool starts)
{
    if (starts && !start_run(in, index))
        return false;
    for (size_t m = 0; m < HS_MOMENTS; m++) {
        double drift = m <= HS_G_ZZ ? in->drift * ((double)in->clock.taken - 1.5 - in->middle) : 0;
        double growth = in->factor[m] * ((in->previous.value[m] + row->value[m]) / 2 - drift);
        double *moment = &in->frame.moments[m];
        *moment = isnan(row->value[m]) ? NAN : starts ? 0 : *moment + growth;
        if (!isnan(row->value[m]) && !isfinite(*moment))
            return hs_place_fail(row->place, "the flux is too large to integrate; check the units");
    }
    in->frame.t = hs_round_digits((double)in->frames++ * in->system.dt, 15);
    return hs_trajectory_write(in->writer, &in->system, &in->frame);
}

static bool same_fluxes(const hs_row *a, const hs_row *b)
{
    for (size_t m = 0; m < HS_MOMENTS; m++)
        if (fabs(a->value[m] - b->value[m]) > 0.01 * (fabs(a->value[m]) + fabs(b->value[m])))
            return false;
    return true;
}

/* A log has a row at each end of a run, whether one was due or not. The second and third rows
 * give the step of one that was, and the spacing; that is 0 where every row counts. */
static bool find_grid(integration *in, size_t first, double *step, double *spacing)
{
    *step = *spacing = 0;
    if (in->task->format != HS_LOG_FILE || in->task->options->ignore_times ||
        in->rows.count < first + 4)
        return true;
    for (size_t i = 1; i <= 2; i++) {
        const hs_row *row = hs_rows_get(&in->rows, first + i);
        if (!row)
            return false;
        *spacing = row->value[HS_STEP] - *step;
        *step = row->value[HS_STEP];
    }
    return true;
}

static bool go_through(integration *in)
{
    const hs_import_options *options = in->task->options;
    double grid, spacing;
    if (!find_grid(in, (size_t)options->skip, &grid, &spacing))
        return false;
    in->clock = (hs_clock){0};
    in->off_grid = 0;
    for (size_t i = (size_t)options->skip; i < in->rows.count; i++) {
        const hs_row *at_hand = hs_rows_get(&in->rows, i);
        if (!at_hand)
            return false;
        hs_row row = *at_hand;
        hs_stamp stamp = {row.value[HS_STEP], row.value[HS_TIME], row.place};
        if (spacing > 0 && fabs(remainder(stamp.step - grid, spacing)) > 0) {
            in->off_grid++;
            continue;
        }
        if (options->ignore_times)
            stamp.step = stamp.time = NAN;
        hs_tick tick = hs_clock_tick(&in->clock, &stamp);
        if (tick == HS_PAST || (tick == HS_SAME && same_fluxes(&row, &in->previous)))
            continue;
        if (tick == HS_UNEVEN || (tick == HS_SAME && !hs_clock_seam(&in->clock)))
            return false;
        bool starts = in->clock.in_run == 1;
        if (!in->writer)
            hs_survey_add(&in->survey, &row, starts ? NULL : &in->previous);
        else if (!integrate(in, &row, i, starts))
            return false;
        in->previous = row;
    }
    return true;
}

static bool set_factors(integration *in, double volume)
{
    const hs_import_options *options = in->task->options;
    const hs_units *u = in->task->units;
    double atoms = (double)in->system.particles;
    bool divided[2] = {false, false};
    for (size_t m = 0; m < HS_MOMENTS; m++) {
        bool heat = m >= HS_G_X;
        int form = in->rows.form[m] >= 0 ? in->rows.form[m] : hs_given_form(options, m);
        if (form < 0)
            form = hs_usual_form(m);
        divided[heat] |= in->rows.form[m] == HS_PER_ATOM;
        if (form == HS_PER_ATOM && atoms == 0)
            return hs_fail("%s: the flux is per atom, and their number is not known; give "
                           "--particles",
                           in->task->file);
        double total = form == HS_PER_VOLUME ? volume : form == HS_PER_ATOM ? atoms : 1;
        double unit = heat ? u->energy * u->length / u->time : u->pressure * pow(u->length, 3);
        in->factor[m] = total * unit * in->system.dt;
    }
    for (size_t heat = 0; heat < 2; heat++)
        if (divided[heat])
            hs_note("%s: LAMMPS divided the %s by its %.0f atoms (thermo_modify norm); that is "
                    "undone",
                    in->task->file, heat ? "heat flux" : "stress", atoms);
    return true;
}

static void find_drift(integration *in)
{
    if (in->task->options->keep_drift || in->clock.runs_from_top > 0)
        return;
    in->drift = hs_trend_slope(&in->survey.pressure);
    in->middle = ((double)in->clock.taken - 1) / 2;
    if (in->drift != 0)
        hs_note("%s: the pressure drifts by %.2g over the run, which would raise zeta; the trend "
                "is removed (--keep-drift keeps it). If the start is not in equilibrium, --skip it",
                in->task->file, 2 * in->middle * in->drift);
}

static bool start_output(integration *in)
{
    const hs_import_options *options = in->task->options;
    const hs_units *units = in->task->units;
    double dt, temperature, volume;
    HS_SCOPED(hs_masses_free) hs_masses masses = {0};
    if (in->clock.taken < 2)
        return hs_fail("%s: fewer than two rows are left to integrate; check the file and --skip",
                       in->task->file);
    if (!hs_clock_dt(&in->clock, options, in->rows.timestep, &dt) ||
        !hs_survey_state(&in->survey, &volume, &temperature) ||
        !hs_masses_parse(&masses, options->mass))
        return false;
    find_drift(in);
    double atoms = options->particles > 0 ? (double)options->particles : in->rows.atoms;
    in->system = (hs_system){.particles = atoms <= HS_MAX_PARTICLES ? (size_t)atoms : 0,
                             .volume = hs_round_digits(volume * pow(units->length, 3), 15),
                             .dt = hs_round_digits(dt * units->time, 12)};
    return set_factors(in, volume) &&
           (in->writer = hs_task_start(in->task, &in->system, temperature, masses.common));
}

static void report(const integration *in)
{
    hs_survey_advise(&in->survey);
    if (in->off_grid > 0)
        hs_note("%s: rows between the even steps, as at the ends of a run, left out: %zu",
                in->task->file, in->off_grid);
    hs_clock_report(&in->clock, "rows");
}

static bool read_rows(hs_rows *rows, hs_task *task)
{
    if (task->format == HS_LOG_FILE)
        return hs_rows_read_log(rows, task);
    if (task->options->log_run)
        return hs_fail("%s is no LAMMPS log; leave --log-run out", task->file);
    return (task->format == HS_VECTOR_FILE ? hs_rows_read_vectors : hs_rows_read_table)(rows, task);
}

bool hs_import_fluxes(hs_task *task)
{
    HS_SCOPED(integration_free) integration in = {.task = task};
    if (!hs_columns_parse(&in.rows.columns, task->options->stress, task->options->heat_flux))
        return false;
    memset(in.rows.form, -1, sizeof in.rows.form);
    int status = 1;
    for (; status > 0; in.rows.files++)
        status = read_rows(&in.rows, task) ? hs_task_next_file(task) : -1;
    hs_survey_init(&in.survey, task, &in.rows);
    if (status < 0 || !go_through(&in) || !start_output(&in) || !go_through(&in))
        return false;
    report(&in);
    return hs_writer_end(in.writer, task->salvaged ? HS_SALVAGED : HS_COMPLETE);
}
