#include "corr/lag_range.h"

#include "base/memory.h"
#include "stats/jackknife.h"

#include <math.h>

enum { LEAST_LAGS = 32, MOST_LAGS = 1000000 };
enum { LEAST_BLIND = 256, MOST_BLIND = 2048, BLIND_VALUES = 350 * MOST_BLIND, MOST_HINTED = 2048 };

/* In decay times: the range, and the least length of a block. */
static const double RANGE = 8, BLOCK = 8;

bool hs_lag_range_init(hs_lag_range *range, const hs_header *header, double max_lag, size_t series)
{
    if (!hs_header_need(header, "dt", &range->dt))
        return false;
    double hint = hs_header_number(header, "relaxation_time") / range->dt;
    range->given = !isnan(max_lag);
    range->hinted = hint > 0;
    if (range->given) {
        double wanted = floor(max_lag / range->dt * (1 + 1e-9));
        if (!(wanted >= 1 && wanted <= MOST_LAGS))
            return hs_fail("--max-lag %g is %g frames of dt = %g; give a time of 1 to %d frames",
                           max_lag, wanted, range->dt, MOST_LAGS);
        range->kept = (size_t)wanted;
    } else if (range->hinted) {
        range->kept = (size_t)fmin(fmax(ceil(RANGE * hint), LEAST_LAGS), MOST_HINTED);
    } else {
        range->kept =
            HS_MAX(HS_MIN(BLIND_VALUES / series, (size_t)MOST_BLIND), (size_t)LEAST_BLIND);
    }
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
    size_t wanted = range->hinted ? range->kept : round_up(2 * RANGE * decay);
    *last = range->given ? reach : HS_MAX(HS_MIN(wanted, half), 1);
    if (range->given && reach < range->kept)
        hs_note("the longest run reaches only t = %g; run longer for the rest of --max-lag",
                (double)reach * range->dt);

    /* A short trajectory trades half the length of its blocks for their number. */
    double least = fmin(fmax(frames / (2 * HS_FEW_BLOCKS), BLOCK * decay / 2), 2 * BLOCK * decay);
    if (!hs_blocks_finish(blocks, least))
        return false;
    if (hs_blocks_count(blocks) < HS_FEW_BLOCKS)
        hs_note("the data span only %.0f decay times of the smallest q, in %zu independent "
                "block(s), so errors are %s; run longer",
                frames / decay, hs_blocks_count(blocks),
                hs_blocks_count(blocks) < 2 ? "unknown" : "rough");
    return true;
}
