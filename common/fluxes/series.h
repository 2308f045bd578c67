/* What one pass tells of a sequence: its mean and variance, and its spectrum at three frequencies.
 * A spectrum is scaled so that that of white noise is its variance. A zeroed series is ready. */
#ifndef HS_FLUXES_SERIES_H
#define HS_FLUXES_SERIES_H

#include <stdbool.h>

enum { HS_SERIES_TAPS = 9, HS_SERIES_LEVELS = 30, HS_SERIES_PARTS = 8 };

typedef struct {
    double count, sum, squares;
} hs_sums;

void hs_sums_add(hs_sums *sums, double value);
double hs_sums_variance(const hs_sums *sums);

/* The sums are of the values less the first one, which keeps the digits of a large mean. */
typedef struct {
    double origin, recent[HS_SERIES_TAPS];
    unsigned long in_run;
    hs_sums blocks[HS_SERIES_LEVELS]; /* of the sums of 1, 2, 4... values */
    double halves[HS_SERIES_LEVELS];  /* of blocks that are not whole yet */
    double gaps[HS_SERIES_LEVELS];    /* squared differences between the halves of blocks */
    double filtered, highest, middle; /* squares of what two filters pass, and their count */
    double repeats;                   /* values that equal the one before */
    double least_change;              /* that is not zero; or 0 */
    hs_sums changes[HS_SERIES_PARTS]; /* from one value to the next, along the sequence */
} hs_series;

/* `done` is the share of the sequence that came before, under 1. */
void hs_series_add(hs_series *series, double value, bool starts_run, double done);

double hs_series_count(const hs_series *series);
double hs_series_mean(const hs_series *series);
double hs_series_variance(const hs_series *series);

/* The variance within blocks of under a tenth of the sequence, to which a drift adds little. */
double hs_series_local_variance(const hs_series *series);

/* Near zero frequency: the largest that blocks of any length show, of which there are enough. */
double hs_series_power_at_zero(const hs_series *series);

/* The standard error of the mean that follows from it. */
double hs_series_error(const hs_series *series);

/* That power by the longest of those blocks alone. */
double hs_series_power_at_bottom(const hs_series *series);

/* Near the highest frequency, half a cycle a value; and near half of that. */
double hs_series_power_at_top(const hs_series *series);
double hs_series_power_halfway(const hs_series *series);

/* Whether its highest frequencies have more than a trace of that variance, and fall no faster than
 * those of a random walk. */
bool hs_series_is_rough(const hs_series *series, double variance);

/* Whether noise of the first variance would cover that trace of the second. */
bool hs_series_hides_roughness(double noise, double variance);

/* The variance that rounding adds, if the least change is one in the last digit. */
double hs_series_rounding(const hs_series *series);

/* The mean square change from one value to the next. */
double hs_series_change(const hs_series *series);

/* The largest over the smallest mean square change, among the eighths of the sequence. */
double hs_series_unevenness(const hs_series *series);

#endif
