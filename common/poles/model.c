/* On the grid omega = k pi / T, the trapezoid sum of exp(-r |t|) exp(-i omega t) over |t| <= T is
 *     (1 - (-1)^k exp(-r T)) (2 / dt) sinh(r dt) / (m^2 + x^2),
 * with m = (2 / dt) sinh(r dt / 2) and x = (2 / dt) sin(omega dt / 2). As dt -> 0 and T grows, that
 * becomes the Lorentzian 2 r / (r^2 + omega^2). */
#include "poles/model.h"

#include "base/memory.h"

#include <complex.h>
#include <math.h>

/* Keeps the two rates of a critically damped wave apart, for the quotient of differences. */
static const double LEAST_SPLIT = 1e-4;
/* Beyond this many e-folds a frame, a decay is a spike at t = 0 whatever its rate. */
static const double MOST_FOLDS = 60;

typedef struct {
    double complex top, cut, square;
} pole;

double hs_model_reach(const hs_model *model)
{
    double reach = 0;
    for (size_t i = 0; i < model->decays; i++)
        reach = fmax(reach, model->rates[i]);
    if (!model->wave)
        return reach;
    double a = model->rates[model->decays], w = model->rates[model->decays + 1];
    return fmax(reach, w > a ? w : a + sqrt(a * a - w * w));
}

bool hs_basis_init(hs_basis *basis, const hs_line *line, size_t points)
{
    hs_grid grid = line->grid;
    *basis = (hs_basis){.line = line, .points = points};
    while (basis->shifts + 1 < HS_WINDOW_TERMS &&
           hs_window_terms[grid.window][basis->shifts + 1] != 0)
        basis->shifts++;
    if (!(basis->squares = hs_alloc(points, (2 * basis->shifts + 1) * sizeof(double))) ||
        !(basis->signs = hs_alloc(points, sizeof(double))))
        return false;
    double *square = basis->squares;
    for (size_t i = 0; i < points; i++) {
        double omega = line->omega[i];
        basis->signs[i] = grid.dt > 0 ? rint(cos(omega * grid.max_lag)) : 0;
        for (int j = -basis->shifts; j <= basis->shifts; j++)
            *square++ =
                pow(grid.dt > 0 ? 2 / grid.dt * sin((omega + j * M_PI / grid.max_lag) * grid.dt / 2)
                                : omega,
                    2);
    }
    return true;
}

void hs_basis_free(hs_basis *basis)
{
    free(basis->squares);
    free(basis->signs);
    *basis = (hs_basis){0};
}

static pole make_pole(hs_grid grid, double complex rate)
{
    if (grid.dt == 0)
        return (pole){2 * rate, 0, rate * rate};
    double complex folds = fmin(creal(rate) * grid.dt, MOST_FOLDS) + I * (cimag(rate) * grid.dt);
    double complex m = 2 / grid.dt * csinh(folds / 2);
    return (pole){2 / grid.dt * csinh(folds), cexp(-rate * grid.max_lag), m * m};
}

/* The spectrum of exp(-rate |t|), without its factor `top`. */
static inline double complex shape(const hs_basis *basis, const pole *p, size_t point)
{
    const double *window = hs_window_terms[basis->line->grid.window];
    const double *square = basis->squares + point * (2 * basis->shifts + 1) + basis->shifts;
    double sum_re = 0, sum_im = 0;
    for (int j = -basis->shifts; j <= basis->shifts; j++) {
        double sign = j % 2 ? -basis->signs[point] : basis->signs[point];
        double re = creal(p->square) + square[j], im = cimag(p->square);
        double scale = (j ? window[abs(j)] / 2 : window[0]) / (re * re + im * im);
        double kept_re = 1 - sign * creal(p->cut), kept_im = -sign * cimag(p->cut);
        sum_re += scale * (kept_re * re + kept_im * im);
        sum_im += scale * (kept_im * re - kept_re * im);
    }
    return sum_re + I * sum_im;
}

static void wave_terms(const hs_basis *basis, double a, double w, double *terms, size_t width)
{
    double split = fmax(sqrt(fabs(a * a - w * w)), LEAST_SPLIT * a);
    bool swings = w > a;
    pole slow = make_pole(basis->line->grid, swings ? a - I * split : a - split);
    pole fast = make_pole(basis->line->grid, a + split);
    for (size_t i = 0; i < basis->points; i++, terms += width) {
        double complex first = slow.top * shape(basis, &slow, i);
        double second = swings ? 0 : creal(fast.top) * creal(shape(basis, &fast, i));
        terms[0] = swings ? creal(first) : (creal(first) + second) / 2;
        terms[1] = (swings ? cimag(first) : (creal(first) - second) / 2) * w / split;
    }
}

void hs_basis_terms(const hs_basis *basis, const hs_model *model, double *terms)
{
    size_t width = hs_model_terms(model, basis->line), decays = model->decays;
    for (size_t d = 0; d < decays; d++) {
        pole p = make_pole(basis->line->grid, model->rates[d]);
        for (size_t i = 0; i < basis->points; i++)
            terms[i * width + d] = creal(p.top) * creal(shape(basis, &p, i));
    }
    if (model->wave)
        wave_terms(basis, model->rates[decays], model->rates[decays + 1], terms + decays, width);
    for (size_t i = 0; width > hs_model_rates(model) && i < basis->points; i++)
        terms[i * width + width - 1] = 1 / basis->line->omega[basis->line->count - 1];
}

bool hs_model_values(const hs_model *model, const hs_line *line, size_t points, bool uncut,
                     double *values)
{
    HS_SCOPED(hs_basis_free) hs_basis basis = {0};
    size_t width = hs_model_terms(model, line);
    HS_AUTO double *terms = hs_alloc(points, width * sizeof *terms);
    if (!terms || !hs_basis_init(&basis, line, points))
        return false;
    for (size_t i = 0; uncut && i < points; i++)
        basis.signs[i] = 0;
    hs_basis_terms(&basis, model, terms);
    for (size_t i = 0; i < points; i++) {
        values[i] = 0;
        for (size_t k = 0; k < width; k++)
            values[i] += model->amplitudes[k] * terms[i * width + k];
    }
    return true;
}
