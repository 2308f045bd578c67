/* What the fits at one q find: the poles omega = +-re + i im, each with its jackknife. */
#ifndef HS_POLES_ESTIMATE_H
#define HS_POLES_ESTIMATE_H

#include "poles/model.h"

/* After the usual spectra comes that of the concentration of two species. */
enum { HS_CONCENTRATION = HS_SPECTRA, HS_LINES };

typedef enum {
    HS_HEAT_IM,
    HS_SOUND_RE,
    HS_SOUND_IM,
    HS_SOUND_IM2,   /* the other pole of the pair: it differs when sound is overdamped */
    HS_SHEAR_WIDTH, /* of a single Lorentzian */
    HS_SHEAR_RE,
    HS_SHEAR_IM,
    HS_SHEAR_TIME, /* the relaxation time of the stress, from the pair */
    HS_CONCENTRATION_IM,
    HS_S_CC, /* no pole: the area of that spectrum */
    HS_POLE_PARTS
} hs_pole_part;

/* In rising order of concern; a row shows the worst of its modes. */
typedef enum {
    HS_POLE_OK,
    HS_POLE_SHARP, /* a phonon that outlives the run */
    HS_POLE_PROPAGATING,
    HS_POLE_UNRESOLVED,
    HS_POLE_OVERDAMPED,
    HS_POLE_NO_FIT,
    HS_POLE_SHORT,
    HS_POLE_ALIASED,
    HS_POLE_STATUSES
} hs_pole_status;

typedef struct {
    double value, error; /* NaN where undetermined */
    double *replicates;  /* a block of the table each, NaN unless set */
    double expected; /* the error that the noise of the spectrum should cause, or 0 if unknown */
} hs_estimate;

/* The fit that is drawn, and the points that it was made on. */
typedef struct {
    hs_model model;
    size_t points;
    double misfit; /* see hs_fit_misfit() */
} hs_fitted;

typedef struct {
    hs_estimate parts[HS_POLE_PARTS];
    hs_fitted density, shear, concentration;
    unsigned statuses; /* a bit for each that applies */
} hs_poles;

static inline void hs_poles_flag(hs_poles *poles, hs_pole_status status)
{
    poles->statuses |= 1U << status;
}

/* All unknown. `replicates` has room for `blocks` of each. */
void hs_estimates_init(hs_estimate *estimates, size_t count, double *replicates, size_t blocks);
void hs_poles_init(hs_poles *poles, double *replicates, size_t blocks);

/* The fewest points of a spectrum that are fitted. */
enum { HS_LEAST_POINTS = 12 };

/* An estimate with a larger relative error is no estimate. */
#define HS_MOST_ERROR 0.3

/* Applies `part` to the models that hs_fit_samples() made. `replicates` may be NULL. */
void hs_estimate_from(hs_estimate *estimate, const hs_line *line, const hs_model *samples,
                      double (*part)(const hs_model *));
/* Sets `expected`, from the covariance of hs_fit_expected(). */
void hs_estimate_expect(hs_estimate *estimate, const hs_model *model,
                        double covariance[HS_MOST_RATES][HS_MOST_RATES],
                        double (*part)(const hs_model *));
void hs_estimate_set_error(hs_estimate *estimate, const hs_line *line);

/* Whether it is positive, and its error, if it has one, no more than HS_MOST_ERROR of it. */
bool hs_estimate_is_fixed(const hs_estimate *estimate);
void hs_estimate_forget(hs_estimate *estimate);

/* Of a model's wave: w^2 - a^2, its root or 0, and the slower and the faster decay rate. */
double hs_wave_square(const hs_model *model);
double hs_wave_frequency(const hs_model *model);
double hs_wave_slow_rate(const hs_model *model);
double hs_wave_fast_rate(const hs_model *model);

/* Whether the wave oscillates, beyond its noise. */
bool hs_wave_swings(const hs_line *line, const hs_model *samples);

#endif
