#include "poles/branch.h"

#include "base/memory.h"
#include "poles/peak.h"
#include "poles/sound.h"
#include "stats/jackknife.h"

#include <math.h>

/* Below this share of S(q) in the heat line, adiabatic and isothermal sound are one. */
static const double NO_HEAT = 0.02;

/* A width needs this many decay times in all the data. A frequency needs none. */
static const double LEAST_DECAYS = 25;

typedef struct {
    hs_branches *b;
    double q, time, thermal;
    size_t blocks;
} shell;

void hs_branches_free(hs_branches *b)
{
    for (size_t k = 0; k < HS_BRANCH_LINES; k++)
        hs_line_free(&b->lines[k]);
    hs_release(&b->replicates);
}

static void flag(const shell *s, hs_pole_status status)
{
    s->b->statuses |= 1U << status;
}

/* Sample number `blocks` of a line is its value. */
static double *sample_of(hs_estimate *estimate, const hs_line *line, size_t sample)
{
    return sample < line->blocks ? &estimate->replicates[sample] : &estimate->value;
}

/* A damped oscillator u'' + 2 a u' + w^2 u = 0 has w^2 = M q^2 / rho and 2 a = eta q^2 / rho. */
static void take_wave(const shell *s, const hs_line *line, size_t sample, const hs_model *model,
                      hs_estimate *parts)
{
    const double *wave = model->rates + model->decays;
    double a = isfinite(model->residual) ? wave[0] : NAN, w = isnan(a) ? NAN : wave[1];
    const double values[] = {[HS_FREQUENCY] = sqrt(w * w - a * a),
                             [HS_WIDTH] = a,
                             [HS_LIFETIME] = 1 / (2 * a),
                             [HS_MODULUS] = pow(w / s->q, 2),
                             [HS_VISCOSITY] = 2 * a / (s->q * s->q)};
    for (size_t p = 0; p < HS_COUNT(values); p++)
        *sample_of(&parts[p], line, sample) = values[p];
}

static void set_errors(hs_estimate *parts, const hs_line *line)
{
    for (size_t p = 0; p < HS_BRANCH_PARTS; p++)
        hs_estimate_set_error(&parts[p], line);
}

static bool usable(const shell *s, const hs_line *line)
{
    if (line->count > 0 && !(line->count >= HS_LEAST_POINTS && line->peak > 0))
        flag(s, line->peak > 0 ? HS_POLE_SHORT : HS_POLE_NO_FIT);
    return line->count >= HS_LEAST_POINTS && line->peak > 0;
}

static bool fit_oscillator(const shell *s, size_t which, hs_estimate *parts)
{
    const hs_line *line = &s->b->lines[which];
    HS_SCOPED(hs_peak_free) hs_peak peak = {0};
    if (!usable(s, line))
        return true;
    if (!hs_fit_peak(line, (hs_model){.wave = true}, &peak))
        return false;
    s->b->fits[which] = peak.fitted;
    hs_pole_status status = hs_peak_status(&peak, line);
    flag(s, status);
    if (status != HS_POLE_OK)
        return true;
    for (size_t sample = 0; sample <= line->blocks; sample++)
        take_wave(s, line, sample, &peak.samples[sample], parts);
    set_errors(parts, line);
    if (!hs_wave_swings(line, peak.samples)) {
        flag(s, HS_POLE_OVERDAMPED);
        hs_estimate_forget(&parts[HS_FREQUENCY]);
        hs_estimate_forget(&parts[HS_LIFETIME]);
    }
    return true;
}

/* Of isothermal sound: q^2 kT / (m S(q)). The wave's own kinetic energy stands for kT, which makes
 * this right even for a wave that keeps its energy through the whole run. */
static double isothermal_square(const shell *s, size_t sample)
{
    const hs_line *S = &s->b->lines[0], *current = &s->b->lines[1 + HS_L];
    if (!hs_line_is_whole(S) || !hs_line_is_whole(current))
        return NAN;
    double thermal = current->count == 0            ? s->thermal
                     : sample == S->blocks          ? hs_line_area(current, current->blocks)
                     : current->blocks == S->blocks ? hs_line_area(current, sample)
                                                    : NAN;
    return s->q * s->q * thermal / hs_line_area(S, sample);
}

/* The poles of S are the roots of z^3 + (h + v) z^2 + (h v + w_s^2) z + h w_T^2, with h and v the
 * rates of conduction and of viscosity, and w_s and w_T the adiabatic and isothermal frequencies.
 */
static void take_three_poles(const shell *s, hs_poles *poles, hs_estimate *parts)
{
    const hs_line *line = &s->b->lines[0];
    for (size_t sample = 0; sample <= line->blocks; sample++) {
        double heat = *sample_of(&poles->parts[HS_HEAT_IM], line, sample),
               re = *sample_of(&poles->parts[HS_SOUND_RE], line, sample),
               a = *sample_of(&poles->parts[HS_SOUND_IM], line, sample), w2 = re * re + a * a;
        double h = heat * w2 / isothermal_square(s, sample), v = heat + 2 * a - h, q2 = s->q * s->q;
        take_wave(s, line, sample, &(hs_model){.wave = true, .rates = {a, sqrt(w2)}}, parts);
        *sample_of(&parts[HS_MODULUS], line, sample) = (w2 + 2 * a * heat - h * v) / q2;
        *sample_of(&parts[HS_VISCOSITY], line, sample) = v / q2;
        *sample_of(&parts[HS_CONDUCTION], line, sample) = h / q2;
    }
    set_errors(parts, line);
}

/* Where S shows no heat line, the wave is that of Jl alone, or of S for want of velocities. */
static bool fit_longitudinal(const shell *s)
{
    hs_branches *b = s->b;
    const hs_line *line = &b->lines[0];
    hs_estimate *parts = b->parts[HS_L];
    HS_AUTO double *replicates = hs_alloc(s->blocks, sizeof(double[HS_POLE_PARTS]));
    if (!replicates)
        return false;
    hs_poles poles;
    hs_poles_init(&poles, replicates, s->blocks);
    double square = isothermal_square(s, line->blocks);
    if (usable(s, line) && !hs_fit_heat_and_sound(line, sqrt(square), &poles))
        return false;
    if (sqrt(square) * line->grid.dt > 0.9 * M_PI) {
        flag(s, HS_POLE_ALIASED);
        return true;
    }
    bool three = true;
    for (size_t p = HS_HEAT_IM; p <= HS_SOUND_IM; p++)
        three = three && hs_estimate_is_fixed(&poles.parts[p]);
    if (three) {
        b->fits[0] = poles.density;
        take_three_poles(s, &poles, parts);
    } else {
        if (!fit_oscillator(s, b->lines[1 + HS_L].count > 0 ? 1 + HS_L : 0, parts))
            return false;
        if (!(fabs(parts[HS_MODULUS].value * s->q * s->q / square - 1) < NO_HEAT))
            hs_estimate_forget(&parts[HS_MODULUS]);
        hs_estimate_forget(&parts[HS_VISCOSITY]);
    }
    for (size_t sample = 0; line->count > 0 && sample <= line->blocks; sample++)
        *sample_of(&parts[HS_ISOTHERMAL], line, sample) =
            isothermal_square(s, sample) / (s->q * s->q);
    hs_estimate_set_error(&parts[HS_ISOTHERMAL], line);
    return true;
}

static void judge(const shell *s, hs_estimate *parts)
{
    const hs_estimate *width = &parts[HS_WIDTH];
    if (!isnan(width->value) &&
        ((s->time > 0 && s->time * width->value < LEAST_DECAYS) || !hs_estimate_is_fixed(width))) {
        flag(s, HS_POLE_SHARP);
        hs_estimate_forget(&parts[HS_WIDTH]);
        hs_estimate_forget(&parts[HS_LIFETIME]);
        hs_estimate_forget(&parts[HS_VISCOSITY]);
        hs_estimate_forget(&parts[HS_CONDUCTION]);
    }
    for (size_t p = 0; p < HS_BRANCH_PARTS; p++)
        if (!hs_estimate_is_fixed(&parts[p]))
            hs_estimate_forget(&parts[p]);
}

bool hs_fit_branches(hs_branches *b, const hs_result *spectrum, double q)
{
    shell s = {b, q, hs_origin_time(&spectrum->origin), hs_header_thermal_speed2(&spectrum->header),
               spectrum->table.blocks};
    if (!(b->replicates = hs_alloc(s.blocks, sizeof(double[HS_POLARIZATIONS][HS_BRANCH_PARTS]))))
        return false;
    for (size_t k = 0; k < HS_POLARIZATIONS; k++)
        hs_estimates_init(b->parts[k], HS_BRANCH_PARTS,
                          b->replicates + k * HS_BRANCH_PARTS * s.blocks, s.blocks);
    if (!fit_longitudinal(&s))
        return false;
    /* The longitudinal wave is the fastest. Once it is folded, nothing tells whether the rest are.
     */
    bool folded = b->statuses >> HS_POLE_ALIASED & 1;
    for (size_t k = HS_T1; !folded && k <= HS_T2; k++)
        if (!fit_oscillator(&s, 1 + k, b->parts[k]))
            return false;
    for (size_t k = 0; k < HS_POLARIZATIONS; k++)
        judge(&s, b->parts[k]);
    if (s.blocks > 0 && s.blocks < HS_FEW_BLOCKS)
        flag(&s, HS_POLE_SHORT);
    return true;
}
