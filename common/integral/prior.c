#include "integral/prior.h"

#include <math.h>

#define DECAY_POWER 1.2 /* a decay falls a little faster than a Lorentzian: fluxes are smooth */
#define SWING_ODDS 0.2  /* of each oscillator */
#define FADING 0.6      /* what is left of a tail's odds for each halving of its width */
#define LEAN 0.6        /* the mean of c over its spread: most tails are positive */
#define KNOWN_LEAN 1.5

enum { OCTAVES = HS_MOST_TAILS / 2 };

/* In melts and solid electrolytes the light species can make a wide peak, flat or swinging, and the
 * heavy one add a fifth this many octaves below it. */
enum { OCTAVES_OF_PACES = 7 };

double hs_warp(double frequency)
{
    return tan(M_PI * frequency);
}

double hs_shape(size_t index, double x)
{
    static const double qualities[HS_SHAPES] = {0, 0.6, 0.8, 1.1, 1.5, 2.2};
    return index ? -log1p((pow(qualities[index], -2) - 2) * x + x * x) : -DECAY_POWER * log1p(x);
}

double hs_shape_odds(const hs_integrand *integrand, size_t index)
{
    return integrand->tail > 0 ? 0 : index ? SWING_ODDS : 1;
}

bool hs_shape_has_tails(const hs_integrand *integrand, size_t index)
{
    return index == 0 || integrand->many_paces;
}

/* Models that are known to suit the flux are trusted further. */
double hs_bin_gain(const hs_integrand *integrand)
{
    return integrand->tail > 0 ? 3 : 1.75;
}

static double width_of_decay(double time, double dt)
{
    return time > 0 ? tanh(dt / (2 * time)) : 0;
}

static size_t known_tails(const hs_integrand *known, double dt, hs_tail *tails)
{
    size_t count = 0;
    for (int octave = -1; octave < OCTAVES; octave++) {
        double time = ldexp(known->least_memory, octave);
        if (octave > 0 && !(time <= known->most_memory * M_SQRT2))
            break;
        tails[count++] = (hs_tail){.width = width_of_decay(time, dt),
                                   .odds = 1,
                                   .mean = known->tail,
                                   .spread = known->tail / KNOWN_LEAN};
    }
    return count;
}

/* A power law may make the whole peak. Narrower tails go as far as the lowest bins show them. */
size_t hs_tails(const hs_integrand *integrand, double dt, double width, double lowest,
                hs_tail tails[HS_MOST_TAILS])
{
    if (integrand->tail > 0)
        return known_tails(integrand, dt, tails);
    size_t count = 0;
    double level = width_of_decay(integrand->most_memory, dt);
    for (int octave = -1; octave < OCTAVES && ldexp(width, -octave) >= 4 * lowest; octave++) {
        double own = ldexp(width, -octave);
        double fading =
            pow(FADING, fmax(0, octave - (integrand->many_paces ? OCTAVES_OF_PACES : 0)));
        if (octave < 0)
            tails[count++] = (hs_tail){true, own, level, .odds = 0.18, .spread = 0.5};
        else if (octave % 2)
            tails[count++] = (hs_tail){true, own, level, .odds = 0.02 * fading, .spread = 0.2};
        if (octave >= 2)
            tails[count++] = (hs_tail){false, own, 0, .odds = 0.05 * fading, .spread = 0.3};
    }
    for (size_t t = 0; t < count; t++)
        tails[t].mean = LEAN * tails[t].spread;
    return count;
}

/* The power law is the spectrum of (1 + t)^(-3/2), to 0.001. */
static double form(const hs_tail *tail, double frequency)
{
    double r = frequency / tail->width;
    return 1 / (1 + (tail->power_law ? 1.2267 * sqrt(r) + 1.8507 * r + 1.1673 * r * r : r * r));
}

double hs_tail_at(const hs_tail *tail, double frequency)
{
    return form(tail, hypot(frequency, tail->level)) - form(tail, tail->level);
}
