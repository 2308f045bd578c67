#include "fluxes/fluxes.h"

#include "base/memory.h"
#include "io/number.h"
#include "settle/by_species.h"

#include <math.h>
#include <string.h>

enum { ROWS_IN_ID = 64 };

/* A pass over the rows that count. */
typedef struct {
    hs_clock clock;
    size_t next, off_grid;
    double grid, spacing; /* a step that was due, and the steps between rows; 0 if all rows count */
    hs_row row, previous;
} pass;

struct hs_fluxes {
    hs_task *task;
    hs_rows rows;
    pass pass;
    hs_survey survey;
    hs_stamp first;
    size_t skip;
    double dt, drift, middle; /* of the pressure in a row; the row about which it is taken out */

    const hs_system *system;
    hs_word names[HS_MOST_NAMED_CURRENTS + 1];
    double
        charges[HS_MOST_NAMED_CURRENTS]; /* by which the currents add up to one more, if any do */
    size_t count;                        /* of the names */
    double factor[HS_STEP];              /* from a flux to the growth of its moment in a row */
    double moments[HS_STEP + 3];
    int64_t run, run_id;
    size_t frames;
};

void hs_fluxes_free(hs_fluxes **f)
{
    if (*f)
        hs_rows_free(&(*f)->rows);
    hs_release(f);
}

hs_fluxes *hs_fluxes_read(hs_task *task, hs_files *files, const hs_script *script)
{
    hs_fluxes *f = hs_alloc(1, sizeof *f);
    if (f)
        f->task = task;
    for (size_t i = 0; f && i < files->count; i++) {
        if (!hs_rows_read(&f->rows, task, &files->list[i], script, i + 1 == files->count))
            hs_fluxes_free(&f);
        hs_file_close(&files->list[i]);
    }
    return f;
}

bool hs_fluxes_name_units(const hs_fluxes *f)
{
    return hs_rows_name_units(&f->rows);
}

/* A log has a row at each end of a run, whether one was due or not. The second and third rows
 * give the step of one that was, and the spacing. */
static bool start_pass(hs_fluxes *f)
{
    const hs_import_options *options = f->task->options;
    pass *p = &f->pass;
    *p = (pass){.next = f->skip};
    if (!f->rows.parts->facts.ends_off_grid || options->ignore_times || f->rows.count < p->next + 4)
        return true;
    for (size_t i = 1; i <= 2; i++) {
        if (!hs_rows_get(&f->rows, p->next + i, &p->row))
            return false;
        p->spacing = p->row.value[HS_STEP] - p->grid;
        p->grid = p->row.value[HS_STEP];
    }
    return true;
}

static bool same_fluxes(const hs_row *a, const hs_row *b)
{
    for (size_t v = 0; v < HS_STEP; v++)
        if (fabs(a->value[v] - b->value[v]) > 0.01 * (fabs(a->value[v]) + fabs(b->value[v])))
            return false;
    return true;
}

/* Moves to the next row that counts: 1, 0 at the end, or -1. */
static int advance(hs_fluxes *f)
{
    pass *p = &f->pass;
    p->previous = p->row;
    while (p->next < f->rows.count) {
        if (!hs_rows_get(&f->rows, p->next++, &p->row))
            return -1;
        hs_stamp stamp = {p->row.value[HS_STEP], p->row.value[HS_TIME_VALUE], p->row.place, 0};
        if (p->spacing > 0 && fabs(remainder(stamp.step - p->grid, p->spacing)) > 0) {
            p->off_grid++;
            continue;
        }
        if (f->task->options->ignore_times)
            stamp.step = stamp.time = NAN;
        hs_tick tick = hs_clock_tick(&p->clock, &stamp);
        if (tick == HS_PAST || (tick == HS_SAME && same_fluxes(&p->row, &p->previous)))
            continue;
        return tick == HS_UNEVEN || (tick == HS_SAME && !hs_clock_seam(&p->clock)) ? -1 : 1;
    }
    return 0;
}

static bool find_start(hs_fluxes *f, const hs_stamp *from)
{
    f->skip = from ? 0 : (size_t)f->task->options->skip;
    for (hs_row row; from && f->task->options->skip > 0 && f->skip < f->rows.count; f->skip++) {
        if (!hs_rows_get(&f->rows, f->skip, &row))
            return false;
        double ahead = row.value[HS_TIME_VALUE] - from->time + from->blur;
        ahead = isnan(ahead) ? row.value[HS_STEP] - from->step : ahead;
        if (isnan(ahead))
            return hs_place_fail(row.place,
                                 "the fluxes and the particles share no steps or times, so "
                                 "--skip cannot serve both; cut the files first");
        if (ahead >= 0)
            break;
    }
    return true;
}

bool hs_fluxes_survey(hs_fluxes *f, const hs_stamp *from)
{
    const pass *p = &f->pass;
    if (!hs_rows_settle(&f->rows, f->task) || !hs_survey_init(&f->survey, f->task, &f->rows))
        return false;
    int status = find_start(f, from) && start_pass(f) ? 1 : -1;
    while (status > 0 && (status = advance(f)) > 0)
        hs_survey_add(&f->survey, &p->row, p->clock.in_run == 1);
    if (status < 0)
        return false;
    if (p->clock.taken < 2)
        return hs_fail("%s: fewer than two rows are left to integrate; check the file and --skip",
                       f->rows.parts->heading.file);
    f->first = p->clock.first;
    hs_task_learn_clock(f->task, &p->clock, &f->rows.parts->facts);
    return true;
}

static bool is_charge(const hs_word *name)
{
    return strcmp(name->text, HS_CHARGE_CURRENT) == 0;
}

static bool set_factors(hs_fluxes *f, const hs_state *state)
{
    const hs_units *u = f->task->units;
    double speed = u->length / u->time;
    const char *divided = NULL;
    for (size_t v = 0; v < HS_STEP; v++) {
        const hs_scale *scale = &f->rows.scales[v];
        if (scale->atoms != 0 && state->atoms == 0)
            return hs_fail(
                "%s: the flux is per atom, and their number is not known; give --particles",
                f->task->file);
        if (scale->atoms == 1 && f->rows.parts->facts.norm != HS_NORM_NEVER)
            divided = v < HS_G_X       ? "stress"
                      : v < HS_MOMENTS ? "heat flux"
                      : divided        ? divided
                                       : "current";
        double unit = v < HS_G_X       ? u->pressure * pow(u->length, 3)
                      : v < HS_MOMENTS ? u->energy * u->length / u->time
                      : is_charge(&f->names[(v - HS_FIRST_CURRENT) / 3]) ? hs_charge_unit(u) * speed
                                                                         : speed;
        f->factor[v] =
            pow(state->volume, scale->volume) * pow(state->atoms, scale->atoms) * unit * f->dt;
    }
    if (divided)
        hs_note("%s: LAMMPS divided the %s by its %.0f atoms; that is undone", f->task->file,
                divided, state->atoms);
    return true;
}

double hs_fluxes_span(const hs_fluxes *f)
{
    return (double)(f->survey.taken - 1) * f->dt;
}

bool hs_fluxes_are_per_atom(const hs_fluxes *f)
{
    for (size_t v = 0; v < HS_STEP; v++)
        if (f->rows.scales[v].atoms != 0)
            return true;
    return false;
}

static void find_drift(hs_fluxes *f)
{
    if (f->task->options->keep_drift || f->pass.clock.runs_from_top > 0)
        return;
    f->drift = hs_trend_slope(&f->survey.pressure);
    f->middle = ((double)f->pass.clock.taken - 1) / 2;
    if (f->drift != 0)
        hs_note("%s: the pressure drifts by %.2g over the run, which would raise zeta; the trend "
                "is removed (--keep-drift keeps it). If the start is not in equilibrium, --skip it",
                f->first.place.file, 2 * f->middle * f->drift);
}

/* Without particles, --charge makes the charge current from those of the species. */
static bool name_currents(hs_fluxes *f)
{
    const hs_columns *c = &f->rows.columns;
    const hs_import_options *o = f->task->options;
    HS_SCOPED(hs_by_species_free) hs_by_species charges = {0};
    memcpy(f->names, c->currents, sizeof c->currents);
    f->count = c->current_count;
    if (!o->charge || o->charge_current || f->task->joint)
        return true;
    if (!hs_charges_parse(&charges, o->charge))
        return false;
    size_t matched = 0, charged = 0;
    for (size_t k = 0; k < charges.count; k++)
        charged += charges.named[k].value != 0;
    for (size_t k = 0; k < f->count; k++) {
        double charge = hs_by_species_find(&charges, f->names[k].text);
        f->charges[k] = isnan(charge) ? 0 : charge * hs_charge_unit(f->task->units);
        matched += f->charges[k] != 0;
    }
    if (matched > 0 && matched == charged)
        return hs_check_charges(f->task, &f->rows, f->charges) &&
               hs_word_set(&f->names[f->count++], HS_CHARGE_CURRENT);
    return hs_fail(
        "without particles, --charge needs a --current of the same name for each charged "
        "species; or give --charge-current");
}

static bool falls_on_row(const hs_fluxes *f, const hs_stamp *stamp)
{
    const hs_clock *clock = &f->pass.clock;
    bool steps = !isnan(stamp->step) && !isnan(f->first.step);
    double spacing = steps ? hs_clock_steps(clock) : hs_clock_interval(clock);
    double row = (steps ? stamp->step - f->first.step : stamp->time - f->first.time) / spacing;
    return clock->in_run == clock->taken && row > -0.01 && row < (double)clock->taken &&
           fabs(row - rint(row)) < 0.01;
}

/* Files that share a time step must have run at the same steps. */
static bool check_steps(const hs_fluxes *f, const hs_company *company)
{
    if (f->task->joint &&
        company->first.time * f->task->units->time < 0.99 * f->rows.parts->facts.start &&
        !hs_task_doubt(f->task, "other-run", HS_OF_MOTION,
                       "the frames start in an earlier run than the one taken of the table; leave "
                       "those out with --skip, or give --log-run"))
        return false;
    bool apart =
        company->second.step < f->first.step || company->first.step > f->pass.clock.latest.step;
    return !f->task->joint || !apart || !isnan(company->first.time) || f->task->timestep > 0 ||
           f->task->dt > 0 ||
           hs_task_doubt(
               f->task, "timestep", HS_OF_MOTION,
               "the frames have no times, and start at other steps than the "
               "fluxes, whose time step they are given; give --timestep, or the right --log-run");
}

bool hs_fluxes_describe(hs_fluxes *f, hs_state *state, hs_system *system, const hs_company *company,
                        bool *shares)
{
    hs_task *task = f->task;
    bool joint = task->joint, heat = f->rows.present[HS_G_X];
    if (!hs_task_interval(task, &f->pass.clock, &f->rows.parts->facts, joint ? "flux_dt" : "dt",
                          HS_OF_FLUXES " D_MS", &f->dt) ||
        !hs_survey_state(&f->survey, state) || !name_currents(f))
        return false;
    f->dt = hs_round_digits(f->dt * task->units->time, 12);
    f->system = system;
    *(joint ? &system->flux_dt : &system->dt) = f->dt;
    *(joint ? &system->flux_currents : &system->currents) = f->names;
    *(joint ? &system->flux_current_count : &system->current_count) = f->count;
    bool lacks_currents = heat && f->count == 0;
    *shares = lacks_currents && company->has_currents && f->rows.present[HS_G_Z] &&
              falls_on_row(f, &company->first) && falls_on_row(f, &company->second);
    find_drift(f);
    double intervals = (double)(f->skip + f->survey.taken - 1);
    return (joint || !task->dt_used || hs_task_check_logged_span(task, intervals, f->dt, "rows")) &&
           check_steps(f, company) && hs_check_members(task, &f->rows, system) &&
           hs_task_check_log(task, &f->pass.clock, HS_OF_FLUXES) && set_factors(f, state) &&
           hs_survey_judge(&f->survey, state) &&
           (!heat || *shares || hs_doubt_mixture(task, &f->rows, company)) && start_pass(f);
}

/* The first run is known by the top of the file, whatever is skipped. Beside particles, the runs
 * have numbers of their own. */
static bool start_run(hs_fluxes *f)
{
    bool first = f->frames == 0;
    if (!first && !hs_trajectory_end_run(f->task->writer, f->run))
        return false;
    f->run += f->task->joint ? -1 : !first;
    f->frames = first ? f->skip : 0;
    f->run_id = 0;
    size_t count = HS_MOMENTS + (f->rows.fluxes > 3 * f->rows.columns.current_count ? 0 : 3);
    for (size_t i = first ? 0 : f->pass.next - 1, n = 0; i < f->rows.count && n < ROWS_IN_ID;
         i++, n++) {
        hs_row row;
        if (!hs_rows_get(&f->rows, i, &row))
            return false;
        f->run_id = hs_fold_run_id(f->run_id, row.value, count);
    }
    return true;
}

static bool integrate(hs_fluxes *f)
{
    const pass *p = &f->pass;
    bool starts = p->clock.in_run == 1;
    size_t given = f->rows.columns.current_count, values = HS_FIRST_CURRENT + 3 * given;
    if (starts && !start_run(f))
        return false;
    for (size_t v = 0; v < values; v++) {
        double drift = v <= HS_G_ZZ ? f->drift * ((double)p->clock.taken - 1.5 - f->middle) : 0;
        double growth = f->factor[v] * ((p->previous.value[v] + p->row.value[v]) / 2 - drift);
        f->moments[v] = !f->rows.present[v] ? NAN : starts ? 0 : f->moments[v] + growth;
        if (f->rows.present[v] && !isfinite(f->moments[v]))
            return hs_place_fail(p->row.place,
                                 "the flux is too large to integrate; check the units");
    }
    for (size_t axis = 0; f->count > given && axis < 3; axis++) {
        f->moments[values + axis] = 0;
        for (size_t k = 0; k < given; k++)
            f->moments[values + axis] +=
                f->charges[k] * f->moments[HS_FIRST_CURRENT + 3 * k + axis];
    }
    hs_frame frame = {.run = f->run,
                      .run_id = f->run_id,
                      .t = hs_round_digits((double)f->frames++ * f->dt, 15),
                      .currents = f->moments + HS_FIRST_CURRENT};
    memcpy(frame.moments, f->moments, sizeof frame.moments);
    return (f->task->joint ? hs_trajectory_write_fluxes : hs_trajectory_write)(f->task->writer,
                                                                               f->system, &frame);
}

int hs_fluxes_until(hs_fluxes *f, const hs_stamp *stamp, double heat[3])
{
    const hs_clock *clock = &f->pass.clock;
    bool steps = !isnan(stamp->step) && !isnan(f->first.step);
    double slack = steps ? 0 : 0.1 * f->dt / f->task->units->time;
    for (;;) {
        double ahead = steps ? stamp->step - clock->latest.step : stamp->time - clock->latest.time;
        if (clock->taken > 0 && ahead <= slack) {
            memcpy(heat, f->moments + HS_G_X, 3 * sizeof *heat);
            return ahead >= -slack;
        }
        int status = advance(f);
        if (status <= 0 || !integrate(f))
            return status == 0 ? 0 : -1;
    }
}

bool hs_fluxes_finish(hs_fluxes *f)
{
    for (int status; (status = advance(f)) != 0;)
        if (status < 0 || !integrate(f))
            return false;
    if (f->pass.off_grid > 0)
        hs_note("%s: rows between the even steps, as at the ends of a run, left out: %zu",
                f->first.place.file, f->pass.off_grid);
    hs_clock_report(&f->pass.clock, "rows");
    return true;
}
