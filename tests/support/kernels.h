/* Normal sequences with a known spectrum. */
#ifndef HS_TESTS_KERNELS_H
#define HS_TESTS_KERNELS_H

#include <gsl/gsl_rng.h>
#include <stddef.h>

/* A term of a covariance, whose integral from time 0 on is `size`. Times are in steps. */
typedef struct {
    enum {
        END,
        WHITE,
        DECAY,     /* exp(-t / time) */
        SWING,     /* a damped oscillator, with the period `time` and a `quality` */
        BELL,      /* exp(-t^2 / (2 time^2)) */
        POWER_LAW, /* (1 + t / time)^(-3/2) */
        STRETCHED  /* exp(-sqrt(t / time)) */
    } form;
    double size, time, quality;
} term;

/* Half the spectrum of a list of terms, so the sum of their sizes at zero frequency. */
double kernel_spectrum(const term *terms, double frequency);

typedef struct sequences sequences;

/* A source of sequences of that length. */
sequences *sequences_new(const term *terms, size_t steps);
void sequences_free(sequences **source);

/* The next one, independent of those before. It lasts until the next call. */
const double *sequences_draw(sequences *source, gsl_rng *rng);

#endif
