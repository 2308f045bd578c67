/* The models of the logarithm of a spectrum that share one width w of its peak. With x the squared
 * ratio of frequency to w, a model is
 *
 *     limit + shape(x) + a ln(1 + x) + b (ln(1 + x) - x / (1 + x)) + c tail(frequency)
 *
 * up to a cut-off. integral/prior.h has the shapes and tails. The limit has a flat prior, and a, b
 * and c have normal ones. So the probability of a model, and what it says of the limit, come in
 * closed form. */
#ifndef HS_INTEGRAL_MODELS_H
#define HS_INTEGRAL_MODELS_H

#include "integral/power.h"

enum { HS_LEAST_BINS = 3 };

typedef struct {
    double width;
    size_t bins, shape; /* `bins` lie under the cut-off */
    size_t tail;        /* counts from 1; 0 for none */
    double weight;      /* the logarithm of its probability, but for a constant */
    double limit, variance;
    double amplitude, amplitude_variance; /* c */
} hs_model;

typedef struct {
    hs_model *list;
    size_t count, capacity;
    double best; /* the largest weight; start it at -INFINITY */
} hs_models;

typedef struct hs_family hs_family;

/* It borrows the power. */
hs_family *hs_family_new(const hs_power *power, const hs_integrand *integrand);
void hs_family_free(hs_family **family);

/* Appends the models of every width, but for those that are far less probable than the best. */
bool hs_family_list(hs_family *family, hs_models *models);

/* For each bin under the model's cut-off: the logarithm of the fit, and how the limit moves with
 * the logarithm of that bin's power. Models are best taken in the order of the list. */
void hs_family_trace(hs_family *family, const hs_model *model, double *curve, double *influence);

#endif
