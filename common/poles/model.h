/* The spectrum of a sum of decays exp(-rate t) and damped waves: an even rational function, of
 * degree 2 for each decay and 4 for each wave. A wave is a pair of rates a +- sqrt(a^2 - w^2), so
 * that it passes smoothly from oscillating (w > a) to overdamped. */
#ifndef HS_POLES_MODEL_H
#define HS_POLES_MODEL_H

#include "poles/line.h"

enum { HS_MOST_RATES = 4, HS_MOST_TERMS = HS_MOST_RATES + 1 };

typedef struct {
    size_t decays;
    bool wave;
    double rates[HS_MOST_RATES]; /* the decays; then a and w of the wave */
    /* Of each term: C(0) of a decay; C(0) and (C'(0) + a C(0)) / w of the wave; and last, where the
     * grid is unknown, a constant that stands for the tail that sampling folded back. */
    double amplitudes[HS_MOST_TERMS];
    double residual; /* the weighted sum of squares, once fitted */
} hs_model;

static inline size_t hs_model_rates(const hs_model *model)
{
    return model->decays + (model->wave ? 2 : 0);
}

static inline size_t hs_model_terms(const hs_model *model, const hs_line *line)
{
    return hs_model_rates(model) + (line->grid.dt == 0);
}

/* The largest modulus of a pole. */
double hs_model_reach(const hs_model *model);

/* What a model's terms need of the first points of a line, worked out once. */
typedef struct {
    const hs_line *line;
    size_t points;
    int shifts;      /* a window mixes the frequencies up to so many steps away */
    double *squares; /* [point][2 shifts + 1]: (2 / dt)^2 sin^2(omega dt / 2) */
    double *signs;   /* cos(omega max_lag) */
} hs_basis;

bool hs_basis_init(hs_basis *basis, const hs_line *line, size_t points);
void hs_basis_free(hs_basis *basis);

/* Writes terms[point * hs_model_terms() + term], for unit amplitudes. They are exactly what hs-fft
 * makes of such correlations: sampled, cut at the last lag, and windowed. */
void hs_basis_terms(const hs_basis *basis, const hs_model *model, double *terms);

/* The model itself at the first points; with `uncut`, as if the lags had no end. */
bool hs_model_values(const hs_model *model, const hs_line *line, size_t points, bool uncut,
                     double *values);

#endif
