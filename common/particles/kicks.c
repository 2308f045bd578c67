#include "particles/kicks.h"

#include "base/dot.h"

#include <complex.h>
#include <math.h>

#define LEAST_MEMORY 0.25 /* with less, viscosity has had the time to change the wave too */

enum { FEWEST_STRIDES = 16, MOST_STRIDES = 64, FEWEST_ENERGIES = 100 };

/* The change of the wave along one axis of the cell, across that axis, squared, for a direction. */
static double wave_kick(const hs_motion *m, const hs_phase *before, const hs_phase *after, int axis)
{
    double k[3], power = 0;
    double complex sum[3] = {0}, along = 0;
    for (int a = 0; a < 3; a++)
        k[a] = 2 * M_PI * m->inverse[a][axis];
    for (size_t i = 0; i < m->roster->count; i++) {
        double angle = 0;
        for (int a = 0; a < 3; a++)
            angle += k[a] * (after->position[a][i] - m->step[a][i] / 2);
        double complex weight = m->roster->masses[i] * cexp(I * angle);
        for (int a = 0; a < 3; a++)
            sum[a] += weight * (after->velocity[a][i] - before->velocity[a][i]);
    }
    for (int a = 0; a < 3; a++) {
        power += pow(cabs(sum[a]), 2);
        along += k[a] * sum[a];
    }
    return (power - pow(cabs(along), 2) / hs_dot3(k, k)) / 2;
}

static void add_energies(hs_kicks *kicks, const hs_motion *m, const hs_phase *phase)
{
    const hs_units *u = m->task->units;
    double kinetic = phase->kinetic > 0 ? phase->kinetic
                                        : m->total_mass * m->latest.kinetic[1] / 2 * u->mass *
                                              pow(u->length / u->time, 2) / u->energy;
    hs_series_add(&kicks->kinetic, kinetic, false, 0);
    hs_series_add(&kicks->total, kinetic + phase->potential, false, 0);
    hs_budget_add(&kicks->budget, &kicks->total, &kicks->kinetic);
}

void hs_kicks_add(hs_kicks *kicks, const hs_motion *m, const hs_phase *before,
                  const hs_phase *after)
{
    if (after->potential != 0) {
        hs_course_add(&kicks->course, hs_series_count(&kicks->potential), after->potential);
        hs_series_add(&kicks->potential, after->potential, false, 0);
    }
    if (after->potential != 0 && (m->has_velocities || after->kinetic > 0) && !m->breathes)
        add_energies(kicks, m, after);
    if (kicks->strides == MOST_STRIDES || !m->has_velocities || !m->has_positions)
        return;
    kicks->strides++;
    kicks->memory += 2 * m->latest.overlap / (m->latest.kinetic[0] + m->latest.kinetic[1]);
    kicks->square += m->latest.square;
    for (int a = 0; a < 3; a++) {
        kicks->waves += wave_kick(m, before, after, a);
        for (size_t i = 0; i < m->roster->count; i++)
            kicks->particles +=
                pow(m->roster->masses[i] * (after->velocity[a][i] - before->velocity[a][i]), 2);
    }
}

/* Central forces of range r give the wave (k r)^2 / 10 of the particles' change. The range is about
 * their spacing, and the way that they fly meanwhile adds to it. */
bool hs_kicks_are_random(const hs_kicks *kicks, const hs_motion *m)
{
    if (kicks->strides < FEWEST_STRIDES || !(kicks->memory > LEAST_MEMORY * kicks->strides))
        return false;
    double k_squared = 0, spacing = cbrt(hs_box_volume(m->box) / (double)m->roster->count);
    for (int i = 0; i < 9; i++)
        k_squared += pow(2 * M_PI * m->inverse[i / 3][i % 3], 2) / 3;
    double range_squared = spacing * spacing + kicks->square / kicks->strides;
    return kicks->waves > (0.1 + k_squared * range_squared / 4) * kicks->particles &&
           kicks->waves < 2 * kicks->particles; /* more is a wave that was put in */
}

/* Where the energy is conserved its two parts mirror each other, even if a unit is mistaken.
 * Returns their correlation, which is then -1. */
static double correlation(const hs_kicks *kicks)
{
    double kinetic = hs_series_local_variance(&kicks->kinetic);
    double potential = hs_series_local_variance(&kicks->potential);
    double covariance = (hs_series_local_variance(&kicks->total) - kinetic - potential) / 2;
    return hs_series_count(&kicks->total) > FEWEST_ENERGIES && kinetic * potential > 0
               ? covariance / sqrt(kinetic * potential)
               : -1;
}

bool hs_energy_is_rough(const hs_kicks *kicks)
{
    return correlation(kicks) > -0.8 &&
           hs_series_is_rough(&kicks->total, hs_series_local_variance(&kicks->kinetic));
}

bool hs_energy_is_exchanged(const hs_kicks *kicks)
{
    return hs_budget_is_steered(&kicks->budget) ||
           (correlation(kicks) > -0.98 && hs_energy_wanders(&kicks->total, &kicks->kinetic));
}

/* A share of the temperature moves the energy of N atoms by that times sqrt(N) fluctuations, or
 * twice as many without a thermostat. */
bool hs_energy_shifts(const hs_kicks *kicks, const hs_motion *m)
{
    double most = 4 + 2 * HS_MOST_WARMING * sqrt((double)m->roster->count);
    return hs_series_count(&kicks->potential) > FEWEST_ENERGIES &&
           fabs(hs_course_level(&kicks->course, NAN, NAN).change) >
               most * sqrt(hs_series_local_variance(&kicks->potential));
}
