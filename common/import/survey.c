#include "import/survey.h"

#include "io/number.h"

#include <math.h>

/* For a flux that decays exponentially, this correlation between rows makes its integral 2% high.
 */
#define LEAST_CORRELATION 0.6

#define MOST_WARMING 0.05 /* of the mean temperature, over the run */

enum { ROWS_TO_JUDGE = 100 };

void hs_survey_init(hs_survey *s, const hs_task *task, const hs_rows *rows)
{
    *s = (hs_survey){task, &rows->columns, .pressure.length = rows->count,
                     .temperature.length = rows->count};
}

void hs_survey_add(hs_survey *s, const hs_row *row, const hs_row *previous)
{
    for (size_t m = HS_G_XX; m <= HS_G_ZZ; m++)
        if (!isnan(row->value[m]))
            hs_trend_add(&s->pressure, s->rows, row->value[m]);
    if (!isnan(row->value[HS_TEMPERATURE]))
        hs_trend_add(&s->temperature, s->rows, row->value[HS_TEMPERATURE]);
    if (s->rows++ == 0)
        s->first = row->place;
    for (size_t v = 0; v < HS_VALUES; v++) {
        hs_column_sums *t = &s->sums[v];
        if (isnan(row->value[v]))
            continue;
        if (t->count++ == 0)
            t->origin = row->value[v];
        double value = row->value[v] - t->origin;
        t->sum += value;
        t->squares += value * value;
        t->pairs += previous != NULL;
        t->differences += previous ? pow(row->value[v] - previous->value[v], 2) : 0;
    }
}

static double mean(const hs_column_sums *t)
{
    return t->count > 0 ? t->origin + t->sum / t->count : 0;
}

static double variance(const hs_column_sums *t)
{
    return t->count > 0 ? fmax(0, t->squares / t->count - pow(t->sum / t->count, 2)) : 0;
}

/* The option, or else the mean of the column. */
static bool settle(const hs_survey *s, hs_value which, const char *name, double *value)
{
    const hs_column_sums *t = &s->sums[which];
    double found = hs_round_digits(mean(t), which == HS_VOLUME ? 12 : 6);
    const char *file = s->task->file;
    if (*value > 0 && found > 0 && fabs(found / *value - 1) > 0.02)
        hs_note("%s: its %s averages %.6g, but --%s is %g, which is used", file, name, found, name,
                *value);
    if (*value == 0 && found > 0 && which == HS_TEMPERATURE)
        hs_note("%s: taking the mean of its temperature, %.6g; to pool runs, give each the same "
                "--temperature",
                file, found);
    *value = *value > 0 ? *value : found;
    return *value > 0 ||
           hs_place_fail(s->first, "no %s is known: the table has no such column; give --%s", name,
                         name);
}

static bool check_volume(const hs_survey *s)
{
    const hs_column_sums *t = &s->sums[HS_VOLUME];
    double spread = sqrt(variance(t));
    if (!(spread > 1e-6 * mean(t)))
        return true;
    hs_place_error(s->first,
                   "the box changes (volume %.6g +- %.2g), and a barostat disturbs the fluxes",
                   mean(t), spread);
    if (s->task->options->volume == 0)
        return hs_fail("%s; run at constant volume, or give --volume to go on", hs_error());
    hs_note("%s", hs_error());
    return true;
}

static bool check_temperature(const hs_survey *s)
{
    double change = hs_trend_slope(&s->temperature) * (double)s->rows;
    double usual = mean(&s->sums[HS_TEMPERATURE]);
    if (!(fabs(change) > MOST_WARMING * usual))
        return true;
    hs_place_error(s->first,
                   "the temperature goes from about %.3g to %.3g, so this is not one state",
                   usual - change / 2, usual + change / 2);
    if (s->task->options->temperature == 0)
        return hs_fail("%s; keep a steady part (--skip), or give --temperature to go on",
                       hs_error());
    hs_note("%s", hs_error());
    return true;
}

/* Averaged with the others, such a column would lower the coefficient. */
static bool check_fluctuating(const hs_survey *s)
{
    const hs_columns *columns = s->columns;
    for (const hs_column *c = columns->list; c < columns->list + columns->wanted; c++) {
        const hs_column_sums *t = &s->sums[c->value];
        if (t->pairs >= ROWS_TO_JUDGE && t->squares == 0)
            return hs_fail("%s: column %.60s is always %g, as along z in two dimensions; leave it "
                           "out",
                           s->task->file, c->wanted, t->origin);
    }
    return true;
}

bool hs_survey_state(const hs_survey *s, double *volume, double *temperature)
{
    *volume = s->task->options->volume;
    *temperature = s->task->options->temperature;
    return check_volume(s) && check_temperature(s) && check_fluctuating(s) &&
           settle(s, HS_VOLUME, "volume", volume) &&
           settle(s, HS_TEMPERATURE, "temperature", temperature);
}

void hs_survey_advise(const hs_survey *s)
{
    const hs_columns *columns = s->columns;
    const char *file = s->task->file, *coarse = NULL;
    double least = LEAST_CORRELATION;
    for (size_t i = 0; i < columns->wanted; i++) {
        const hs_column *column = &columns->list[i];
        const hs_column_sums *t = &s->sums[column->value];
        if (column->value == HS_G_X && column->variable && s->task->options->heat_flux_form < 0)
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
}
