/* The analysis of one state: what was tallied, the slopes found in it, and the coefficients made of
 * them. helfand/physics.h fills it, and helfand/report.h writes it out. */
#ifndef HS_HELFAND_ANALYSIS_H
#define HS_HELFAND_ANALYSIS_H

#include "base/error.h"
#include "helfand/slope.h"

/* A number with its replicates, as in hs_table_get(), for the blocks of the analysis. */
typedef struct {
    double samples[HS_INTERVALS * HS_BLOCKS + 1];
    hs_status status;
} hs_value;

typedef struct {
    hs_word name;
    const char *rests_on; /* the quantities whose doubts it shares */
    hs_value value;
    double error; /* where there are no blocks */
} hs_coefficient;

/* The coefficients that every result has, in its first columns. */
enum { HS_FIXED_COEFFICIENTS = 7 };

typedef struct {
    const hs_header *header;
    hs_helfand_choices choices;
    bool si;
    hs_sampling samplings[HS_INTERVALS];
    size_t intervals;
    /* Two intervals may cover different times, so their blocks stand side by side. */
    size_t blocks;
    double weights[HS_INTERVALS * HS_BLOCKS];
    hs_slope **slopes;
    size_t slope_count, slope_capacity;
    hs_coefficient *coefficients;
    size_t count, capacity;
    size_t moving; /* how many ways the species were seen to diffuse through each other, plus 1 */
} hs_analysis;

/* It borrows the result. The fixed coefficients are there, with no data. */
hs_analysis *hs_analysis_new(const hs_result *result, const hs_helfand_choices *choices);
void hs_analysis_free(hs_analysis **analysis);

/* Whether either interval has the group of that name. Of two, it takes the one with more members,
 * and then the fluxes. */
bool hs_analysis_walks(const hs_analysis *a, const char *group, hs_walks *walks);

/* Finds a slope and keeps it under that name, or returns NULL. */
hs_slope *hs_analysis_measure(hs_analysis *a, const char *name, const hs_flux *flux);

/* The first slope of that name, or NULL. */
const hs_slope *hs_analysis_slope(const hs_analysis *a, const char *name);

/* A value from the samples of one interval, and from a slope. With no slope it has no data. */
hs_value hs_value_from(const hs_analysis *a, const hs_sampling *sampling, const double *samples,
                       hs_status status);
hs_value hs_value_of(const hs_analysis *a, const hs_slope *slope);
hs_value hs_value_constant(double number, hs_status status);

/* x u + y v, with the worse status. */
hs_value hs_value_sum(double x, hs_value u, double y, hs_value v);
double hs_value_error(const hs_analysis *a, const hs_value *value);

/* Sets a fixed coefficient, which keeps what it rests on. */
void hs_analysis_set(hs_analysis *a, const char *name, hs_value value);

/* Adds a coefficient, named as by printf. A name that is taken gets a '_' at its end. */
bool hs_analysis_add(hs_analysis *a, hs_value value, const char *rests_on, const char *name, ...)
    HS_PRINTF(4, 5);

/* The coefficient of that name, or NULL. */
hs_coefficient *hs_analysis_find(const hs_analysis *a, const char *name);

#endif
