#include "helfand/sampling.h"

#include "base/memory.h"
#include "helfand/walk.h"
#include "integral/bands.h"
#include "stats/blocks.h"

#include <math.h>

static bool is_on_grid(const hs_sampling *s, const double *t)
{
    if (s->moments->rows == 0 || s->moments->rows > HS_LAGS)
        return false;
    for (size_t lag = 0; lag < s->moments->rows; lag++)
        if (!(fabs(t[lag] / hs_sampling_lag(s, lag) - 1) < 1e-6 && s->origins[lag] >= 1))
            return false;
    return true;
}

static bool same_blocks(const hs_table *a, const hs_table *b)
{
    for (size_t block = 0; a->blocks == b->blocks && block < a->blocks; block++)
        if (fabs(a->weights[block] / b->weights[block] - 1) > 1e-9)
            return false;
    return a->blocks == b->blocks;
}

bool hs_sampling_read(hs_sampling *s, size_t interval, const hs_result *result)
{
    hs_word name = hs_interval_name(interval, "moments");
    const hs_table *annex = s->moments = hs_result_annex(result, name.text, 0);
    if (!annex || annex->blocks > HS_BLOCKS)
        return hs_fail("the result has lost its annex '%s'; run hs-helfand on the trajectory",
                       name.text);
    const hs_column *t = hs_table_need(annex, "t"), *origins = hs_table_need(annex, "origins");
    if (!t || !origins || !hs_channels_read(&s->channels, interval, &result->header))
        return false;
    s->bands = hs_result_annex(result, hs_interval_name(interval, HS_BANDS_ANNEX).text, 0);
    if (s->bands && !same_blocks(s->bands, annex))
        return hs_fail("the annexes '%s' and '%s' have other blocks; run hs-helfand on the "
                       "trajectory again",
                       name.text, s->bands->name.text);
    s->origins = origins->values;
    s->total_weight = 0;
    for (size_t block = 0; block < annex->blocks; block++)
        s->total_weight += annex->weights[block];
    return is_on_grid(s, t->values) ||
           hs_fail("the lags of the annex '%s' do not fit dt = %g; run hs-helfand on the "
                   "trajectory again",
                   name.text, s->channels.dt);
}

double hs_sampling_lag(const hs_sampling *sampling, size_t lag)
{
    return (double)hs_lag(lag) * sampling->channels.dt;
}

double hs_sampling_time(const hs_sampling *sampling)
{
    return sampling->origins[0] * sampling->channels.dt;
}

static const hs_column *take_column(hs_walks *walks, hs_word name)
{
    const hs_table *annex = walks->sampling->moments;
    const hs_column *column = hs_table_find(annex, name.text);
    size_t lags = 0;
    while (column && lags < walks->lags && hs_table_has_replicates(annex, column, lags))
        lags++;
    walks->lags = lags;
    return column;
}

bool hs_walks_find(hs_walks *walks, const hs_sampling *sampling, const char *name)
{
    const hs_group *group = hs_channels_group(&sampling->channels, name);
    if (!group)
        return false;
    *walks = (hs_walks){.sampling = sampling, .group = group, .lags = sampling->moments->rows};
    for (size_t i = 0; i < group->members; i++)
        for (size_t j = 0; j <= i; j++)
            if (!(walks->products[i][j] = walks->products[j][i] =
                      take_column(walks, hs_product_name(group, j, i))))
                return false;
    return !group->drifts || (walks->mean = take_column(walks, hs_mean_name(group)));
}

double hs_walks_product(const hs_walks *walks, const hs_mix *a, const hs_mix *b, size_t lag,
                        size_t sample)
{
    double sum = 0;
    for (size_t i = 0; i < walks->group->members; i++)
        for (size_t j = 0; a->of[i] != 0 && j < walks->group->members; j++)
            if (b->of[j] != 0)
                sum += a->of[i] * b->of[j] *
                       hs_table_get(walks->sampling->moments, walks->products[i][j], lag, sample);
    return sum;
}

size_t hs_walks_lag_within(const hs_walks *walks, double times)
{
    size_t lag = 0;
    while (lag + 1 < walks->lags &&
           walks->sampling->origins[lag + 1] >= times * (double)hs_lag(lag + 1))
        lag++;
    return lag;
}
