/* The correlations of linear hydrodynamics, as a result of the kind that hs-corr -q writes. */
#ifndef HS_PREDICTION_PREDICT_H
#define HS_PREDICTION_PREDICT_H

#include "prediction/medium.h"
#include "result/result.h"

typedef struct {
    bool small_q;    /* the paper's form, not the exact one */
    const double *q; /* the wave numbers, rising; NULL for the first shells of the box */
    size_t count;
    double dt, max_lag; /* 0: enough to resolve the fastest mode, and to outlast the slowest */
} hs_prediction;

/* Fills a zeroed result. */
bool hs_hydro_predict(const hs_medium *medium, const hs_prediction *wanted, hs_result *result);

#endif
