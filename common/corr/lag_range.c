#include "corr/lag_range.h"

#include "base/memory.h"
#include "stats/jackknife.h"
#include "units/units.h"

#include <math.h>

enum { LEAST_LAGS = 32, MOST_LAGS = 1000000 };
enum { LEAST_BLIND = 256, MOST_BLIND = 2048, BLIND_VALUES = 350 * MOST_BLIND, MOST_HINTED = 2048 };

/* In decay times: the range, and the least length of a block. */
static const double RANGE = 8, BLOCK = 8;

bool hs_lags_in(double max_lag, double dt, bool si, size_t most, size_t *lags)
{
    double wanted = floor(max_lag / dt * (1 + 1e-9));
    if (!(wanted >= 1 && wanted <= (double)most))
        return hs_fail("--max-lag %s is %g frames of dt = %s; give a time of 1 to %zu frames%s",
                       hs_show_time(max_lag, si).text, wanted, hs_show_time(dt, si).text, most,
                       si ? ", with its unit, as in 5ps" : "");
    *lags = (size_t)wanted;
    return true;
}

bool hs_lag_range_init(hs_lag_range *range, const hs_header *header, double max_lag, size_t series)
{
    if (!hs_header_need(header, "dt", &range->dt))
        return false;
    double hint = hs_header_number(header, "relaxation_time") / range->dt;
    range->given = !isnan(max_lag);
    range->hinted = hint > 0;
    range->si = hs_header_is(header, "units", "si");
    if (range->given)
        return hs_lags_in(max_lag, range->dt, range->si, MOST_LAGS, &range->kept);
    if (range->hinted)
        range->kept = (size_t)fmin(fmax(ceil(RANGE * hint), fmax((double)range->least, LEAST_LAGS)),
                                   MOST_HINTED);
    else
        range->kept =
            HS_MAX(HS_MIN(BLIND_VALUES / series, (size_t)MOST_BLIND), (size_t)LEAST_BLIND);
    return true;
}

/* The decay time in frames. An exponential's is twice the integral of its square. The integral is
 * ended where it is RANGE decay times long, since beyond that it gathers only noise. */
static double decay_time(hs_correlator *correlator, size_t product, size_t reach)
{
    size_t all = hs_blocks_count(hs_correlator_blocks(correlator));
    double first = hs_correlator_mean(correlator, 0, product, 0, all), time = 1;
    for (size_t lag = 1; first > 0 && lag <= reach && (double)lag <= RANGE * time; lag++)
        time += 2 * pow(hs_correlator_mean(correlator, 0, product, lag, all) / first, 2);
    return time;
}

/* Up to 32, 48, 64, 96 and so on, so that like jobs tend to choose the same range. */
static size_t round_up(double lags)
{
    size_t round = LEAST_LAGS;
    while ((double)round < lags)
        round += round % 3 == 0 ? round / 3 : round / 2;
    return round;
}

bool hs_lag_range_finish(const hs_lag_range *range, hs_correlator *correlator, size_t *last)
{
    hs_blocks *blocks = hs_correlator_blocks(correlator);
    if (!hs_blocks_finish(blocks, 0))
        return false;
    double frames = hs_correlator_origins(correlator, 0), decay = 1;
    size_t reach = 0, half = 0; /* the last lag with any origin, and with half of them */
    for (; reach < range->kept && hs_correlator_origins(correlator, reach + 1) > 0; reach++)
        half += hs_correlator_origins(correlator, reach + 1) >= frames / 2;
    if (reach == 0)
        return hs_fail("a correlation in time needs more than one frame; for one, use --static or "
                       "--rdf");
    const hs_correlator_plan *plan = hs_correlator_planned(correlator);
    for (size_t p = 0; p < plan->product_count; p++)
        if (plan->products[p].a == plan->products[p].b)
            decay = fmax(decay, decay_time(correlator, p, half));

    /* The square hides a slow decay of small weight, so a range from the data gets a margin. */
    size_t wanted =
        range->hinted ? range->kept : round_up(fmax(2 * RANGE * decay, (double)range->least));
    double wave_block = frames / (2 * HS_FEW_BLOCKS);
    if (range->waves)
        wanted = HS_MIN(wanted, (size_t)fmax(wave_block / 2, LEAST_LAGS));
    *last = range->given ? reach : HS_MAX(HS_MIN(wanted, half), 1);
    if (range->given && reach < range->kept)
        hs_note("the longest run reaches only t = %s; run longer for the rest of --max-lag",
                hs_show_time((double)reach * range->dt, range->si).text);

    /* A short trajectory trades half the length of its blocks for their number. */
    double least = fmin(fmax(frames / (2 * HS_FEW_BLOCKS), BLOCK * decay / 2), 2 * BLOCK * decay);
    if (range->waves)
        least = fmin(least, fmax(wave_block, (double)*last));
    if (!hs_blocks_finish(blocks, least))
        return false;
    if (hs_blocks_count(blocks) < HS_FEW_BLOCKS)
        hs_note("the data span only %.0f decay times of the smallest q, in %zu independent "
                "block(s), so errors are %s; run longer",
                frames / decay, hs_blocks_count(blocks),
                hs_blocks_count(blocks) < 2 ? "unknown" : "rough");
    return true;
}
