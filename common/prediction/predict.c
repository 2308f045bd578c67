#include "prediction/predict.h"

#include "base/memory.h"
#include "corr/shells.h"
#include "io/number.h"
#include "units/units.h"

#include <math.h>
#include <string.h>

#define STEP 0.5       /* in radians or decay times of the fastest mode */
#define DECAY_TIMES 12 /* of the slowest: what is left is under 1e-5 */
#define MOST_ROWS 4e6

static double default_step(const hs_hydro *h, double q)
{
    double diffusivity = fmax(h->gamma * h->D_T, fmax(h->D_v, h->nu));
    return hs_round_down(STEP / fmax(h->c_s * q, diffusivity * q * q / 2));
}

static double default_length(const hs_hydro *h, double q)
{
    hs_hydro poles = hs_hydro_poles(h, q);
    double diffusivity = fmin(fmin(h->D_T, h->Gamma), fmin(h->nu, fmin(poles.D_T, poles.Gamma)));
    /* Overdamped, the density creeps back at a rate that does not grow with q. */
    double creep = h->c_s * h->c_s / (h->gamma * h->D_v);
    return DECAY_TIMES / fmin(diffusivity * q * q, creep);
}

static double *shell_lengths(const hs_medium *medium, size_t count)
{
    hs_cell cell;
    HS_SCOPED(hs_shells_free) hs_shells shells = {0};
    if (!hs_cell_of_box(&cell, medium->box) || !hs_shells_init(&shells, &cell, count))
        return NULL;
    double *q = hs_alloc(count, sizeof *q);
    for (size_t shell = 0; q && shell < count; shell++)
        q[shell] = shells.waves[shells.first[shell]].q;
    return q;
}

static const char *const names[] = {"F", "Cl", "Ct", "Fm", "Fe", "Fme", "Clm", "Cle"};
enum { WITHOUT_ENERGY = 3 };

/* The energy mode is the heat, and the kinetic energy that comes with the particles. A potential
 * would add another multiple of the density, on which no coefficient depends. */
static void scale_modes(const hs_medium *medium, hs_modes m, double values[HS_COUNT(names)])
{
    const hs_hydro *h = &medium->hydro;
    double S0 = h->gamma * medium->thermal_speed2 / (h->c_s * h->c_s);
    double kT = hs_header_number(&medium->header, "kT"), level = 1.5 * kT;
    double density = sqrt(S0), speed = sqrt(medium->thermal_speed2), heat = kT * sqrt(medium->c_v);
    double F = S0 * m.F, cross = heat * density * m.heat_density;
    double Clm = speed * density * m.current_density;
    const double all[] = {F,
                          medium->thermal_speed2 * m.Cl,
                          medium->thermal_speed2 * m.Ct,
                          F,
                          heat * heat * m.heat + 2 * level * cross + level * level * F,
                          cross + level * F,
                          Clm,
                          speed * heat * m.current_heat + level * Clm};
    memcpy(values, all, sizeof all);
}

static bool fill(const hs_medium *medium, const hs_prediction *p, size_t lags, hs_table *table)
{
    HS_AUTO hs_modes *modes = hs_alloc(lags, sizeof *modes);
    hs_column *q, *t, *columns[HS_COUNT(names)];
    if (!modes || !hs_table_init(table, p->count * lags, 0, NULL) ||
        !(q = hs_table_add_key(table, "q")) || !(t = hs_table_add_key(table, "t")))
        return false;
    size_t width = p->small_q ? WITHOUT_ENERGY : HS_COUNT(names);
    for (size_t c = 0; c < width; c++)
        if (!(columns[c] = hs_table_add_number(table, names[c])))
            return false;
    const hs_hydro *h = &medium->hydro;
    for (size_t shell = 0, row = 0; shell < p->count; shell++) {
        if (!p->small_q && !hs_hydro_exact(h, p->q[shell], p->dt, lags, modes))
            return false;
        for (size_t lag = 0; lag < lags; lag++, row++) {
            q->values[row] = p->q[shell];
            t->values[row] = (double)lag * p->dt;
            hs_modes m = p->small_q ? hs_hydro_small_q(h, p->q[shell], t->values[row]) : modes[lag];
            double values[HS_COUNT(names)];
            scale_modes(medium, m, values);
            for (size_t c = 0; c < width; c++)
                columns[c]->values[row] = values[c];
        }
    }
    return true;
}

bool hs_hydro_predict(const hs_medium *medium, const hs_prediction *wanted, hs_result *result)
{
    hs_prediction p = *wanted;
    HS_AUTO double *shells = p.q ? NULL : shell_lengths(medium, p.count);
    if (!p.q && !(p.q = shells))
        return false;
    if (p.dt == 0)
        p.dt = default_step(&medium->hydro, p.q[p.count - 1]);
    if (p.max_lag == 0)
        p.max_lag = fmax(default_length(&medium->hydro, p.q[0]), p.dt);
    double lags = floor(p.max_lag / p.dt * (1 + 1e-12)) + 1;
    bool si = hs_header_is(&medium->header, "units", "si");
    if (!(lags >= 2 && lags * (double)p.count <= MOST_ROWS))
        return hs_fail("%.3g lags (up to %s, %s apart) at %zu wave numbers are too %s; change --dt "
                       "or --max-lag",
                       lags, hs_show_time(p.max_lag, si).text, hs_show_time(p.dt, si).text, p.count,
                       lags < 2 ? "few" : "many");
    hs_header *header = &result->header;
    return hs_header_set(header, "kind", "correlation") &&
           hs_header_copy(header, &medium->header) && hs_header_set(header, "source", "theory") &&
           hs_header_set(header, "form", p.small_q ? "small-q" : "exact") &&
           hs_header_set_number(header, "dt", p.dt) &&
           fill(medium, &p, (size_t)lags, &result->table);
}
