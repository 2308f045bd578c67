#include "memory/survey.h"

#include "base/memory.h"
#include "stats/jackknife.h"
#include "units/units.h"

#include <math.h>

enum { THERMOMETER_SHELLS = 3 };

/* Adiabatic sound then turns by less than pi in a frame. */
static const double MOST_STEP = 1.6;

/* Relative. The currents of rigid molecules, or of a few particles, are about so far off. */
static const double SAME_TEMPERATURE = 0.03;

void hs_memory_survey_free(hs_memory_survey *s)
{
    hs_groups_free(&s->shells);
    free(s->q);
    free(s->present);
    free(s->steps);
    for (int c = 0; c < HS_MEMORY_COUNT; c++)
        free(s->running[c].values);
}

bool hs_memory_survey_shell(const hs_memory_survey *s, size_t index, hs_shell *shell)
{
    const size_t *first = s->shells.first + index;
    return hs_shell_init(shell, s->spectrum, s->shells.rows + first[0], first[1] - first[0]);
}

static bool start(hs_memory_survey *s, const hs_shell *first)
{
    const hs_table *table = &s->spectrum->table;
    size_t shells = s->shells.count;
    s->dt = first->dt;
    s->ladder = hs_ladder_up_to(first->shear.lags - 1);
    if (!(s->q = hs_alloc(shells, sizeof *s->q)) ||
        !(s->steps = hs_alloc(shells, sizeof *s->steps)) ||
        !(s->present = hs_alloc(shells, sizeof *s->present)))
        return false;
    for (int c = 0; c < HS_MEMORY_COUNT; c++) {
        s->running[c] =
            (hs_running){shells,
                         s->ladder.count,
                         table->blocks,
                         table->weights,
                         s->q,
                         hs_alloc(shells * s->ladder.count, (table->blocks + 1) * sizeof(double))};
        if (!s->running[c].values)
            return false;
    }
    return true;
}

static void run_shell(hs_memory_survey *s, size_t index, hs_shell *shell)
{
    bool usable[HS_MEMORY_COUNT] = {0};
    s->q[index] = shell->q;
    for (size_t sample = shell->blocks + 1; sample-- > 0;) {
        hs_shell_solve(shell, sample);
        for (hs_coefficient c = 0; c < HS_MEMORY_COUNT; c++) {
            if (sample == shell->blocks)
                usable[c] = (s->present[index][c] = hs_shell_has(shell, c)) &&
                            (s->steps[index][c] = hs_shell_step(shell, c)) < MOST_STEP;
            for (size_t rung = 0; rung < s->ladder.count; rung++)
                hs_running_at(&s->running[c], index, rung)[sample] =
                    usable[c] ? creal(hs_shell_response(shell, c, s->ladder.lags[rung], 0)) : NAN;
        }
    }
}

/* The stated kT / m has no noise, so it is used unless the currents contradict it. */
static void find_factors(hs_memory_survey *s, const double *measured)
{
    const hs_header *header = &s->spectrum->header;
    const hs_table *table = &s->spectrum->table;
    double thermal = hs_header_thermal_speed2(header), seen = measured[table->blocks];
    double noise = fmax(hs_jackknife_error(measured, table->weights, table->blocks), 0);
    if (fabs(seen - thermal) > SAME_TEMPERATURE * thermal + 4 * noise) {
        hs_note("the currents show %.3g times the stated temperature, and theirs is used; check "
                "the temperature and the masses",
                seen / thermal);
        thermal = seen;
    }
    thermal = isnan(thermal) ? seen : thermal;
    double density = hs_header_number(header, "density"), rho = hs_header_mass_density(header);
    double kT = thermal * rho / density;
    s->factors[HS_MEMORY_ETA] = s->factors[HS_MEMORY_ETA_L] = rho / thermal;
    s->factors[HS_MEMORY_KAPPA] =
        density * (hs_header_is(header, "units", "si") ? HS_BOLTZMANN : 1) / (kT * kT);
}

static size_t nearest_rung(const hs_memory_survey *s, double lag)
{
    size_t rung = 0;
    while (rung + 1 < s->ladder.count &&
           pow(lag / s->dt, 2) > (double)(s->ladder.lags[rung] * s->ladder.lags[rung + 1]))
        rung++;
    return isnan(lag) ? s->ladder.count : rung;
}

static bool find_cutoffs(hs_memory_survey *s, double lag)
{
    bool si = hs_header_is(&s->spectrum->header, "units", "si");
    double most = s->dt * (double)s->ladder.lags[s->ladder.count - 1];
    if (lag > 1.5 * most || lag < s->dt)
        return hs_fail("--lag is %s, and the correlations run from %s to %s; give one between, or "
                       "give hs-corr another --max-lag",
                       hs_show_time(lag, si).text, hs_show_time(s->dt, si).text,
                       hs_show_time(most, si).text);
    for (int c = 0; c < HS_MEMORY_COUNT; c++)
        if (!hs_cutoff_find(&s->running[c], nearest_rung(s, lag), &s->cutoffs[c]))
            return false;
    /* eta_l holds the shear stress, whose tail is easier to see in eta. */
    const hs_cutoff *shear = &s->cutoffs[HS_MEMORY_ETA];
    hs_cutoff *along = &s->cutoffs[HS_MEMORY_ETA_L];
    return !shear->settled || shear->rung <= along->rung + 1 ||
           hs_cutoff_find(&s->running[HS_MEMORY_ETA_L], shear->rung - 1, along);
}

bool hs_memory_survey_make(hs_memory_survey *s, const hs_result *spectrum, double lag)
{
    const hs_table *table = &spectrum->table;
    const hs_column *q = hs_table_need(table, "q"),
                    *omega = q ? hs_table_need(table, "omega") : NULL;
    HS_AUTO double *thermal = hs_alloc(table->blocks + 1, sizeof *thermal);
    s->spectrum = spectrum;
    if (!omega || !thermal || !hs_groups_init(&s->shells, table, q, omega))
        return false;
    size_t thermometers = HS_MIN(s->shells.count, (size_t)THERMOMETER_SHELLS), count = 0;
    bool any = false;
    for (size_t i = 0; i < s->shells.count; i++) {
        HS_SCOPED(hs_shell_free) hs_shell shell = {0};
        if (!hs_memory_survey_shell(s, i, &shell) || (i == 0 && !start(s, &shell)))
            return false;
        count = i == 0 ? shell.count : count;
        if (shell.count != count || fabs(shell.dt / s->dt - 1) > 1e-3)
            return hs_fail("q = %g has other frequencies than q = %g; give each its own run of "
                           "this stage, and both results to hs-extrap",
                           shell.q, s->q[0]);
        run_shell(s, i, &shell);
        any |= s->present[i][HS_MEMORY_ETA] || s->present[i][HS_MEMORY_KAPPA];
        for (size_t sample = 0; i < thermometers && sample <= table->blocks; sample++)
            thermal[sample] += hs_shell_thermal_speed2(&shell, sample) / (double)thermometers;
    }
    if (!any)
        return hs_fail("the table has no numbers in a column Jt: this route needs a trajectory "
                       "with velocities");
    find_factors(s, thermal);
    return find_cutoffs(s, lag);
}
