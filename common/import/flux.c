/* From rows of fluxes to Helfand moments, by the trapezoidal rule. The rows are gone through
 * twice: to survey them for the header, and to integrate them. */
#include "base/memory.h"
#include "import/clock.h"
#include "import/masses.h"
#include "import/rows.h"
#include "import/trend.h"
#include "io/number.h"

#include <math.h>
#include <string.h>

/* For a flux that decays exponentially, this correlation between rows makes its integral 2% high.
 */
#define LEAST_CORRELATION 0.6

#define MOST_WARMING 0.05 /* of the mean temperature, over the run */

enum { ROWS_IN_ID = 64, ROWS_TO_JUDGE = 100 };

/* Sums of the values less the first one, which keeps the digits of a large mean. */
typedef struct {
    double count, origin, sum, squares, pairs, differences;
} tally;

typedef struct {
    hs_task *task;
    hs_rows rows;
    hs_clock clock;
    hs_row previous;
    tally tallies[HS_VALUES];
    size_t off_grid;
    hs_trend pressure, temperature;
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

static double mean(const tally *t)
{
    return t->count > 0 ? t->origin + t->sum / t->count : 0;
}

static double variance(const tally *t)
{
    return t->count > 0 ? fmax(0, t->squares / t->count - pow(t->sum / t->count, 2)) : 0;
}

static void survey(integration *in, const hs_row *row, bool starts)
{
    for (size_t m = HS_G_XX; m <= HS_G_ZZ; m++)
        if (!isnan(row->value[m]))
            hs_trend_add(&in->pressure, in->clock.taken - 1, row->value[m]);
    if (!isnan(row->value[HS_TEMPERATURE]))
        hs_trend_add(&in->temperature, in->clock.taken - 1, row->value[HS_TEMPERATURE]);
    for (size_t v = 0; v < HS_VALUES; v++) {
        tally *t = &in->tallies[v];
        if (isnan(row->value[v]))
            continue;
        if (t->count++ == 0)
            t->origin = row->value[v];
        double value = row->value[v] - t->origin, change = row->value[v] - in->previous.value[v];
        t->sum += value;
        t->squares += value * value;
        t->pairs += !starts;
        t->differences += starts ? 0 : change * change;
    }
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
            survey(in, &row, starts);
        else if (!integrate(in, &row, i, starts))
            return false;
        in->previous = row;
    }
    return true;
}

/* The option, or else the mean of the column. */
static bool settle(const integration *in, hs_value which, const char *name, double *value)
{
    const tally *t = &in->tallies[which];
    double found = hs_round_digits(mean(t), which == HS_VOLUME ? 12 : 6);
    const char *file = in->task->file;
    if (*value > 0 && found > 0 && fabs(found / *value - 1) > 0.02)
        hs_note("%s: its %s averages %.6g, but --%s is %g, which is used", file, name, found, name,
                *value);
    if (*value == 0 && found > 0 && which == HS_TEMPERATURE)
        hs_note("%s: taking the mean of its temperature, %.6g; to pool runs, give each the same "
                "--temperature",
                file, found);
    *value = *value > 0 ? *value : found;
    return *value > 0 ||
           hs_place_fail(in->clock.first.place,
                         "no %s is known: the table has no such column; give --%s", name, name);
}

static bool check_volume(const integration *in)
{
    const tally *t = &in->tallies[HS_VOLUME];
    double spread = sqrt(variance(t));
    if (!(spread > 1e-6 * mean(t)))
        return true;
    hs_place_error(in->clock.first.place,
                   "the box changes (volume %.6g +- %.2g), and a barostat disturbs the fluxes",
                   mean(t), spread);
    if (in->task->options->volume == 0)
        return hs_fail("%s; run at constant volume, or give --volume to go on", hs_error());
    hs_note("%s", hs_error());
    return true;
}

static bool check_temperature(const integration *in)
{
    double change = hs_trend_slope(&in->temperature) * (double)in->clock.taken;
    double usual = mean(&in->tallies[HS_TEMPERATURE]);
    if (!(fabs(change) > MOST_WARMING * usual))
        return true;
    hs_place_error(in->clock.first.place,
                   "the temperature goes from about %.3g to %.3g, so this is not one state",
                   usual - change / 2, usual + change / 2);
    if (in->task->options->temperature == 0)
        return hs_fail("%s; keep a steady part (--skip), or give --temperature to go on",
                       hs_error());
    hs_note("%s", hs_error());
    return true;
}

/* Averaged with the others, such a column would lower the coefficient. */
static bool check_fluctuating(const integration *in)
{
    const hs_columns *columns = &in->rows.columns;
    for (const hs_column *c = columns->list; c < columns->list + columns->wanted; c++) {
        const tally *t = &in->tallies[c->value];
        if (t->pairs >= ROWS_TO_JUDGE && t->squares == 0)
            return hs_fail("%s: column %.60s is always %g, as along z in two dimensions; leave it "
                           "out",
                           in->task->file, c->wanted, t->origin);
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
            form = heat ? HS_TOTAL : HS_PER_VOLUME;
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
    in->drift = hs_trend_slope(&in->pressure);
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
    double dt, temperature = options->temperature, volume = options->volume;
    HS_SCOPED(hs_masses_free) hs_masses masses = {0};
    if (in->clock.taken < 2)
        return hs_fail("%s: fewer than two rows are left to integrate; check the file and --skip",
                       in->task->file);
    if (!hs_clock_dt(&in->clock, options, in->rows.timestep, &dt) || !check_volume(in) ||
        !check_temperature(in) || !check_fluctuating(in) ||
        !settle(in, HS_VOLUME, "volume", &volume) ||
        !settle(in, HS_TEMPERATURE, "temperature", &temperature) ||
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

static void advise(const integration *in)
{
    const hs_columns *columns = &in->rows.columns;
    const char *file = in->task->file, *coarse = NULL;
    double least = LEAST_CORRELATION;
    for (size_t i = 0; i < columns->wanted; i++) {
        const hs_column *column = &columns->list[i];
        const tally *t = &in->tallies[column->value];
        if (column->value == HS_G_X && column->variable && in->task->options->heat_flux_form < 0)
            hs_note("%s: taking the variable %.60s as the flux times the volume, like compute "
                    "heat/flux. If it was divided by vol, give --heat-flux-form per-volume; if "
                    "not, 'total' ends this note",
                    file, column->wanted);
        if (t->pairs < ROWS_TO_JUDGE)
            continue;
        double correlation = 1 - t->differences / t->pairs / (2 * variance(t));
        if (correlation < least) {
            least = correlation;
            coarse = column->wanted;
        }
        if (column->value > HS_G_ZZ && pow(mean(t), 2) > variance(t))
            hs_note("%s: column %.60s averages %.3g, more than it fluctuates, but a shear stress "
                    "or heat flux in equilibrium averages 0; check the columns",
                    file, column->wanted, mean(t));
    }
    if (coarse)
        hs_note("%s: the rows are too far apart to resolve the flux (in column %.60s, neighbours "
                "have a correlation of %.2f). Unless each is the mean over its interval, the "
                "coefficients come out too high: write rows more often",
                file, coarse, least);
    if (in->off_grid > 0)
        hs_note("%s: rows between the even steps, as at the ends of a run, left out: %zu", file,
                in->off_grid);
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
    in.pressure.length = in.temperature.length = in.rows.count;
    if (status < 0 || !go_through(&in) || !start_output(&in) || !go_through(&in))
        return false;
    advise(&in);
    return hs_writer_end(in.writer, task->salvaged ? HS_SALVAGED : HS_COMPLETE);
}
