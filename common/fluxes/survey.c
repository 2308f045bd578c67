#include "fluxes/survey.h"

#include "io/number.h"

#include <math.h>

#define SAME_BREATHING 0.1 /* between one box of a run at constant pressure and their mean */

enum { ROWS_TO_FIT = 4000 };

/* From row to row, the potential energy gains what the kinetic one loses. A thermostat adds noise
 * to the temperature alone, so that is the one to be fitted. */
static bool find_capacity(hs_survey *s, hs_rows *rows)
{
    double squares = 0, products = 0;
    hs_row row, last = {0};
    for (size_t i = rows->count / 2; i < rows->count && i < rows->count / 2 + ROWS_TO_FIT; i++) {
        if (!hs_rows_get(rows, i, &row))
            return false;
        if (i > rows->count / 2) {
            double gain = row.value[HS_POTENTIAL_ENERGY] - last.value[HS_POTENTIAL_ENERGY];
            squares += gain * gain;
            products -= gain * (row.value[HS_TEMPERATURE_VALUE] - last.value[HS_TEMPERATURE_VALUE]);
        }
        last = row;
    }
    s->capacity = products > 0 ? squares / products : NAN;
    return true;
}

bool hs_survey_init(hs_survey *s, hs_task *task, hs_rows *rows)
{
    s->task = task;
    s->rows = rows;
    s->pressure.length = s->temperature.length = rows->count;
    return find_capacity(s, rows);
}

void hs_survey_add(hs_survey *s, const hs_row *row, bool starts_run)
{
    double trace = 0, done = (double)s->taken / (double)s->rows->count;
    const double *value = row->value;
    for (size_t m = HS_G_XX; m <= HS_G_ZZ; m++) {
        trace += value[m] / 3;
        if (!isnan(value[m]))
            hs_trend_add(&s->pressure, s->taken, value[m]);
    }
    if (!isnan(value[HS_TEMPERATURE_VALUE]))
        hs_trend_add(&s->temperature, s->taken, value[HS_TEMPERATURE_VALUE]);
    s->last_step = value[HS_STEP];
    if (s->taken++ == 0) {
        s->first = row->place;
        s->first_step = s->last_step;
    }
    if (!isnan(trace))
        hs_series_add(&s->trace, trace, starts_run, done);
    double kinetic = isnan(value[HS_KINETIC_ENERGY]) ? s->capacity * value[HS_TEMPERATURE_VALUE]
                                                     : value[HS_KINETIC_ENERGY];
    for (size_t v = 0; v < HS_VALUES; v++) {
        double x = v == HS_KINETIC_ENERGY ? kinetic : value[v];
        if (v == HS_TOTAL_ENERGY && isnan(x))
            x = kinetic + value[HS_POTENTIAL_ENERGY];
        if (!isnan(x) && v != HS_STEP && v != HS_TIME_VALUE)
            hs_series_add(&s->series[v], x, starts_run, done);
    }
    hs_budget_add(&s->budget, &s->series[HS_TOTAL_ENERGY], &s->series[HS_KINETIC_ENERGY]);
}

/* The option, or else the mean of the column, or else what another file gave: a log last. */
static bool settle(const hs_survey *s, hs_value which, const char *name, double given,
                   double *value)
{
    bool volume = which == HS_VOLUME_VALUE;
    double found = hs_round_digits(hs_series_mean(&s->series[which]), volume ? 12 : 6);
    hs_level log = volume
                       ? hs_task_logged_volume(s->task, s->first_step, s->last_step)
                       : hs_course_level(&s->task->logged_temperature, s->first_step, s->last_step);
    if (found > 0 && !hs_log_agrees(log, found) &&
        !hs_task_doubt(s->task, name, HS_OF_FLUXES,
                       "the column of the %s averages %.6g, but the log has %.6g; check the "
                       "column, and that the files are of one run",
                       name, found, log.mean))
        return false;
    bool logged = given == 0 && found == 0 && *value == 0 && log.error < HS_WELL_LOGGED * log.mean;
    if (logged)
        found = hs_round_digits(log.mean, volume ? 12 : 6);
    if (logged && s->task->log_unproven &&
        !hs_task_doubt(s->task, "other-run", HS_OF_FLUXES,
                       "the %s is that of the log, which does not name this file; if they are of "
                       "one run, give --accept other-run",
                       name))
        return false;
    if (given > 0 && found > 0 && fabs(found / given - 1) > HS_SAME_STATE &&
        !hs_task_doubt(s->task, name, HS_OF_FLUXES,
                       "the file's %s averages %.6g, but --%s is %g, which is used; "
                       "check the option, or leave it out",
                       name, found, name, given))
        return false;
    if (given == 0 && found > 0 && !volume)
        hs_note("%s: taking the mean of %s temperature, %.6g; to pool runs, give each the same "
                "--temperature",
                s->first.file, logged ? "the log's" : "its", found);
    if (given == 0 && !volume && s->task->facts.miscounted &&
        !hs_task_doubt(
            s->task, name, HS_OF_FLUXES,
            "a plain temperature miscounts the degrees of freedom of rigid bodies whose particles "
            "have a size, or are also under fix shake; give the true --temperature"))
        return false;
    if (given == 0 && found == 0 && *value > 0 && volume && !s->task->joint &&
        s->task->topology.length_unit < 2 * HS_ANGSTROM) /* no TPR */
        hs_note(
            "%s: taking the volume of the topology; if a barostat came after that, give --volume",
            s->first.file);
    *value = given > 0 ? given : found > 0 ? found : *value;
    if (!(*value > 0) && !volume && s->task->facts.shells)
        return hs_place_fail(
            s->first,
            "a plain temperature counts the cold motion of the shells or Drude particles; give "
            "that of the centres of mass with --temperature, or write compute temp/cs");
    if (!(*value > 0) && log.mean > 0)
        return hs_place_fail(
            s->first, "no %s is known well: the run's other files give %.4g +- %.2g; give --%s",
            name, log.mean, log.error, name);
    if (!(*value > 0))
        return hs_place_fail(
            s->first, "no %s is known: the table has no such column; give --%s%s", name, name,
            !volume                     ? ""
            : s->task->facts.volume > 0 ? ", or name the run's trajectory too"
                                        : ", or name the run's trajectory or its --topology too");
    return hs_task_from(
        s->task, name, "%s",
        given > 0   ? "option"
        : logged    ? (log.error > 0 || !volume ? "file: the mean in the log" : "file: the log")
        : found > 0 ? "file: the mean of its column"
                    : "file: that of the particles");
}

bool hs_volume_changes(const hs_series *volume)
{
    return sqrt(hs_series_variance(volume)) > 1e-6 * hs_series_mean(volume);
}

static bool check_volume(const hs_survey *s, const hs_state *state)
{
    const hs_series *volume = &s->series[HS_VOLUME_VALUE];
    double spread = sqrt(hs_series_variance(volume)), mean = hs_series_mean(volume);
    bool changes = hs_volume_changes(volume);
    if (changes && s->task->volume == 0 && !s->task->joint)
        return hs_place_fail(
            s->first,
            "the box changes (volume %.6g +- %.2g), and a barostat disturbs the fluxes; "
            "run at constant volume, or give --volume to go on",
            mean, spread);
    if ((changes || state->breathes) && !*s->task->facts.coupled[HS_BAROSTAT].text)
        hs_word_set(&s->task->facts.coupled[HS_BAROSTAT], "a volume that changes");
    const hs_facts *log = &s->task->facts;
    if (log->box_moved && mean == 0 && !s->task->joint &&
        fabs(s->task->volume / log->volume - 1) < 1e-5 &&
        !hs_task_doubt(s->task, "volume", HS_OF_FLUXES,
                       "--volume is that of the box which the log shows before a barostat or a "
                       "deformation; give that of this run"))
        return false;
    double ours = s->task->volume > 0 ? s->task->volume : mean;
    if (!s->task->joint || ours == 0 ||
        (fabs(ours / state->volume - 1) <= (state->breathes ? SAME_BREATHING : HS_SAME_VOLUME) &&
         (mean == 0 || changes == state->breathes)))
        return true;
    return hs_place_fail(s->first,
                         "the fluxes have a volume of %.6g%s, and the particles one of %.6g%s, so "
                         "they are not of one state; name the files of one run",
                         ours, changes ? " that changes" : "", state->volume,
                         state->breathes ? " that changes" : "");
}

static bool check_temperature(const hs_survey *s)
{
    double change = hs_trend_slope(&s->temperature) * (double)s->taken;
    double usual = hs_series_mean(&s->series[HS_TEMPERATURE_VALUE]);
    if (!(fabs(change) > HS_MOST_WARMING * usual))
        return true;
    hs_set_error("the temperature goes from about %.3g to %.3g, so this is not one state; keep a "
                 "steady part (--skip)",
                 usual - change / 2, usual + change / 2);
    return s->task->temperature > 0
               ? hs_task_doubt(s->task, "unsteady", "all", "%s", hs_error())
               : hs_place_fail(s->first, "%s, or give --temperature to go on", hs_error());
}

/* A file of the right name may still be of another run. */
static bool check_pressure(const hs_survey *s)
{
    hs_level log = hs_course_level(&s->task->logged_pressure, s->first_step, s->last_step);
    double own = hs_series_mean(&s->trace);
    return log.error == 0 || own == 0 || s->rows->scales[HS_G_XX].volume != 1 ||
           isnan(s->first_step) ||
           fabs(own - log.mean) <= HS_SAME_STATE * fabs(own) + 6 * log.error ||
           hs_task_doubt(s->task, "other-run", HS_OF_FLUXES,
                         "the pressure averages %.4g, but in the log %.4g; check that the files "
                         "are of one run, and the unit",
                         own, log.mean);
}

/* Averaged with the others, such a column would lower the coefficient. A species may be frozen. */
static bool check_fluctuating(const hs_survey *s)
{
    for (size_t v = 0; v < HS_MOMENTS; v++) {
        if (hs_series_count(&s->series[v]) <= HS_ROWS_TO_JUDGE || s->series[v].blocks->squares > 0)
            continue;
        hs_set_error(
            "column %s is always %g, as in a vacuum, or along z in two dimensions; leave it out",
            hs_rows_name(s->rows, v), s->series[v].origin);
        return hs_options_name_fluxes(s->task->options)
                   ? hs_fail("%s: %s", s->first.file, hs_error())
                   : hs_task_doubt(s->task, "constant", "p eta zeta", "%s, with --stress",
                                   hs_error());
    }
    return true;
}

bool hs_survey_state(const hs_survey *s, hs_state *state)
{
    const hs_task *task = s->task;
    return check_volume(s, state) && check_temperature(s) && check_pressure(s) &&
           check_fluctuating(s) &&
           settle(s, HS_VOLUME_VALUE, "volume", task->volume, &state->volume) &&
           settle(s, HS_TEMPERATURE_VALUE, "temperature", task->temperature, &state->temperature);
}
