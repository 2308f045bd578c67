#include "kernels.h"

#include "base/memory.h"

#include <fftw3.h>
#include <gsl/gsl_randist.h>
#include <math.h>

struct sequences {
    size_t length; /* twice that of a sequence, so that its end does not follow its start */
    double *amplitudes, *values;
    fftw_plan plan;
};

static double lorentzian(double x)
{
    return 1 / (1 + x * x);
}

/* Both slow forms are mixtures of decays. With the rate r in units of 1 / time, their shares of the
 * integral in ln r are sqrt(r) exp(-r) for the power law, and r^(-3/2) exp(-1 / 4r) for the other.
 */
static double mixture(const term *t, double x)
{
    enum { RATES = 160 };
    static double rates[RATES], shares[2][RATES];
    for (int i = rates[0] > 0 ? RATES : 0; i < RATES; i++) {
        double r = rates[i] = exp(0.3 * i - 36);
        shares[0][i] = sqrt(r) * exp(-r);
        shares[1][i] = pow(r, -1.5) * exp(-0.25 / r);
    }
    double sum = 0, all = 0;
    for (int i = 0; i < RATES; i++) {
        double share = shares[t->form == STRETCHED][i];
        sum += share * lorentzian(x / rates[i]);
        all += share;
    }
    return sum / all;
}

static double form(const term *t, double frequency)
{
    double r = frequency * t->time, x = 2 * M_PI * r;
    switch (t->form) {
    case WHITE:
        return 1;
    case DECAY:
        return lorentzian(x);
    case SWING:
        return 1 / (pow(r * r - 1, 2) + pow(r / t->quality, 2));
    case BELL:
        return exp(-x * x / 2);
    default:
        return mixture(t, x);
    }
}

double kernel_spectrum(const term *terms, double frequency)
{
    double sum = 0;
    for (const term *t = terms; t->form != END; t++)
        sum += t->size * form(t, frequency);
    return sum;
}

sequences *sequences_new(const term *terms, size_t steps)
{
    sequences *s = hs_alloc(1, sizeof *s);
    size_t n = 2 * steps;
    if (!s || !(s->amplitudes = hs_alloc(steps + 1, sizeof(double))) ||
        !(s->values = hs_alloc_aligned(n, sizeof(double))))
        abort();
    s->length = n;
    s->plan = fftw_plan_r2r_1d((int)n, s->values, s->values, FFTW_HC2R, FFTW_ESTIMATE);
    for (size_t k = 0; k <= steps; k++)
        s->amplitudes[k] =
            sqrt((k % steps ? 1 : 2) * kernel_spectrum(terms, (double)k / (double)n) / (double)n);
    return s;
}

void sequences_free(sequences **source)
{
    fftw_destroy_plan((*source)->plan);
    free((*source)->amplitudes);
    free((*source)->values);
    hs_release(source);
}

const double *sequences_draw(sequences *s, gsl_rng *rng)
{
    for (size_t k = 0; k < s->length; k++)
        s->values[k] = gsl_ran_gaussian_ziggurat(rng, s->amplitudes[HS_MIN(k, s->length - k)]);
    fftw_execute(s->plan);
    return s->values;
}
