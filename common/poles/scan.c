#include "poles/scan.h"

#include "base/memory.h"
#include "poles/rational.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { MOST_FITS = HS_MOST_DEGREE * HS_MOST_DEGREE / 4, LEAST_POINTS = 36 };
enum { HEAT, SOUND, SHEAR, MODES };
static const double BAND = 2.5; /* moduli of the furthest pole of S */

/* The even degrees of the paper's scan. */
static const struct {
    size_t least_numerator, least, most;
    unsigned modes;
} scans[HS_SPECTRA] = {
    {2, 6, 24, 1U << HEAT | 1U << SOUND}, {2, 6, 24, 1U << SOUND}, {0, 2, 10, 1U << SHEAR}};

typedef struct {
    double complex near;
    size_t count;
    double re[MOST_FITS], im[MOST_FITS];
} mode;

/* High degrees add poles that fit noise; those come with a zero beside them, and a small residue.
 */
static void pick(mode *m, const hs_rational_poles *fit)
{
    size_t best = fit->count;
    for (size_t k = 0; k < fit->count; k++)
        if ((creal(fit->omega[k]) > 0) == (creal(m->near) > 0) &&
            cabs(fit->omega[k] - m->near) < 0.6 * cimag(m->near) &&
            (best == fit->count || fit->residue[k] > fit->residue[best]))
            best = k;
    if (best < fit->count) {
        m->re[m->count] = creal(fit->omega[best]);
        m->im[m->count++] = cimag(fit->omega[best]);
    }
}

static bool scan_line(const hs_line *line, hs_spectrum which, size_t points, mode modes[MODES])
{
    for (size_t below = scans[which].least; below <= scans[which].most; below += 2)
        for (size_t above = scans[which].least_numerator; above < below; above += 2) {
            hs_rational_poles fit;
            if (points <= (above + below) / 2 + 1)
                continue;
            if (!hs_fit_rational(line, points, above, below, &fit))
                return false;
            for (unsigned m = 0; m < MODES; m++)
                if (scans[which].modes >> m & 1)
                    pick(&modes[m], &fit);
        }
    return true;
}

static void average(hs_poles *poles, hs_pole_part part, const double *values, size_t count)
{
    hs_estimate *estimate = &poles->parts[part];
    if (count == 0 && !isnan(estimate->value))
        hs_poles_flag(poles, HS_POLE_UNRESOLVED);
    estimate->value = count > 0 ? gsl_stats_mean(values, 1, count) : NAN;
    estimate->error = count > 1 ? gsl_stats_sd(values, 1, count) / sqrt((double)count) : NAN;
}

bool hs_scan_degrees(const hs_line lines[HS_SPECTRA], hs_poles *poles)
{
    const hs_estimate *parts = poles->parts;
    bool swings = parts[HS_SOUND_RE].value > 0;
    mode modes[MODES] = {
        {.near = I * parts[HS_HEAT_IM].value},
        {.near = swings ? parts[HS_SOUND_RE].value + I * parts[HS_SOUND_IM].value : 0},
        {.near = I * parts[HS_SHEAR_WIDTH].value}};
    double band = BAND * hs_model_reach(&poles->density.model);
    for (int k = 0; k < HS_SPECTRA; k++) {
        size_t points =
            k == HS_TRANSVERSE ? poles->shear.points : hs_line_band(&lines[k], band, LEAST_POINTS);
        if (lines[k].peak > 0 && !scan_line(&lines[k], (hs_spectrum)k, points, modes))
            return false;
    }
    average(poles, HS_HEAT_IM, modes[HEAT].im, modes[HEAT].count);
    average(poles, HS_SHEAR_WIDTH, modes[SHEAR].im, modes[SHEAR].count);
    if (parts[HS_SHEAR_RE].value == 0)
        average(poles, HS_SHEAR_IM, modes[SHEAR].im, modes[SHEAR].count);
    if (swings) {
        average(poles, HS_SOUND_RE, modes[SOUND].re, modes[SOUND].count);
        average(poles, HS_SOUND_IM, modes[SOUND].im, modes[SOUND].count);
        average(poles, HS_SOUND_IM2, modes[SOUND].im, modes[SOUND].count);
    }
    return true;
}
