#include "particles/watch.h"

#include "base/dot.h"
#include "particles/bonds.h"

#include <complex.h>
#include <math.h>

/* A square, in the units of HS_CERTAIN_DRIFT: far above the rounding of a file. */
#define SLIGHT_DRIFT 1e-2
#define MOST_PACE_CHANGE 1.4 /* of the mean square step, beyond what chance does */
#define MOST_REPEATS 0.01    /* of the frames */
#define MOST_BOX_CHANGE 0.1  /* of its size */
#define UNEVEN_FILLING 0.04  /* of the greatest power that a wave of the density can have */
#define LIQUID_WAVES 0.3     /* their greatest power in a liquid; an ideal gas has 1 */
#define FASTEST 5e4          /* m/s: hydrogen at 100000 K */
#define FEWEST_DEGREES 0.45  /* the share of the kinetic energy that rigid molecules keep */

enum { FRAMES_IN_PACE = 16, FEWEST_TO_JUDGE = 8, FRAMES_TO_A_WAVE = 64, FEWEST_TRACERS = 12 };

static bool is_flat(const hs_motion *m, const hs_phase *phase)
{
    for (size_t i = 0; i < m->roster->count; i++)
        if (phase->position[2][i] != 0 || phase->velocity[2][i] != 0)
            return false;
    return m->roster->count > 3;
}

/* No particle gets farther than its speed allows; and while the velocities hardly change, it
 * gets that far. A wrong time step or unit breaks one of the two. */
static bool check_speed(const hs_motion *m, const hs_stride *s)
{
    double kinetic = (s->kinetic[0] + s->kinetic[1]) / 2;
    bool steady = s->overlap > 0.7 * kinetic;
    double implied = steady ? 2 * s->along / (kinetic + s->overlap) : sqrt(s->square / kinetic);
    return !(kinetic > 0 &&
             (implied > 1.4 * m->dt || (steady && m->unwrapped && implied < m->dt / 1.4))) ||
           hs_task_doubt(m->task, "timestep", HS_OF_MOTION,
                         "positions and velocities imply %s %.2g between frames, not %g; check "
                         "--timestep, --dt, --units, and for momenta --mass",
                         steady ? "about" : "at least", implied, m->dt);
}

bool hs_watch_first(const hs_motion *m, const hs_phase *second, double temperature)
{
    const hs_units *u = m->task->units;
    m->task->facts.flat |= is_flat(m, second);
    if (!m->has_positions || !(m->dt > 0))
        return true;
    double speed = sqrt(m->latest.square) / m->dt * u->length / u->time;
    return check_speed(m, &m->latest) &&
           (u->reduced || speed <= FASTEST * sqrt(fmax(1, temperature / 1e4)) ||
            hs_task_doubt(
                m->task, "units", HS_OF_MOTION,
                "the atoms cover %.0f km in a second, which no matter under 100000 K does; "
                "look at the time between frames, and at --units",
                speed / 1e3));
}

/* Steps that are evenly numbered do not show a change of the time step. The atoms do. */
static bool check_pace(hs_watch *w, const hs_motion *m)
{
    w->pace += m->latest.square;
    if (++w->strides % FRAMES_IN_PACE != 0)
        return true;
    w->first_pace = w->first_pace > 0 ? w->first_pace : w->pace;
    double ratio = w->pace / w->first_pace, chance = 5 / sqrt((double)m->roster->count);
    w->pace = 0;
    if (w->pace_doubted || !m->unwrapped || !(fabs(log(ratio)) > log(MOST_PACE_CHANGE) + chance))
        return true;
    w->pace_doubted = true;
    return hs_task_doubt(
        m->task, "unsteady", HS_OF_MOTION,
        "by frame %zu the atoms move %.2g times as far in a frame as at first: the time "
        "step or the state has changed; keep a steady part (--skip leaves out the start), and if "
        "the file does not show its interval, give --dt and --ignore-times",
        w->strides, sqrt(ratio));
}

/* In a file of few digits some atoms may always seem to rest, but not the same ones. */
static void count_still(hs_watch *w, const hs_motion *m)
{
    size_t count = 0, sum = 0;
    if (w->strides > 0 && w->still == 0)
        return;
    for (size_t i = 0; i < m->roster->count; i++)
        if (m->step[0][i] == 0 && m->step[1][i] == 0 && m->step[2][i] == 0) {
            count++;
            sum += i;
        }
    w->still = w->strides == 0 || (count == w->still && sum == w->still_sum) ? count : 0;
    w->still_sum = sum;
}

/* The longest wave of the density along each axis that is some atoms long. */
static void add_waves(hs_watch *w, const hs_motion *m, const hs_phase *phase)
{
    double count = (double)m->roster->count, spacing = cbrt(hs_box_volume(m->box) / count);
    for (int axis = 0; axis < 3; axis++) {
        const double k[3] = {m->inverse[0][axis], m->inverse[1][axis], m->inverse[2][axis]};
        if (!(3 * spacing * sqrt(hs_dot3(k, k)) < 1))
            continue;
        double complex sum = 0;
        for (size_t i = 0; i < m->roster->count; i++)
            sum += cexp(2 * M_PI * I *
                        (k[0] * phase->position[0][i] + k[1] * phase->position[1][i] +
                         k[2] * phase->position[2][i]));
        w->waves_of_density[axis] += pow(cabs(sum), 2) / count;
    }
    w->wave_frames++;
}

/* Summed over the frames that were sampled. */
static double strongest_wave(const hs_watch *w)
{
    const double *power = w->waves_of_density;
    return fmax(power[0], fmax(power[1], power[2]));
}

bool hs_watch_frame(hs_watch *w, const hs_motion *m, const hs_phase *before, const hs_phase *phase)
{
    const hs_stride *s = &m->latest;
    double kick[3];
    w->frames++;
    w->kinetic += s->kinetic[1];
    w->flow_squares += hs_dot3(s->flow[1], s->flow[1]);
    hs_course_add(&w->heat, w->frames, s->kinetic[1]);
    if (!before)
        return true;
    hs_kicks_add(&w->waves, m, before, phase);
    if ((m->task->joint || !m->has_velocities) && m->has_positions && !m->task->partial &&
        (w->strides < FRAMES_IN_PACE || w->strides % FRAMES_TO_A_WAVE == 0))
        add_waves(w, m, phase);
    count_still(w, m);
    for (int k = 0; k < 3; k++)
        kick[k] = s->flow[1][k] - s->flow[0][k];
    w->flow_kicks += hs_dot3(kick, kick);
    w->kicks += s->kinetic[0] + s->kinetic[1] - 2 * s->overlap;
    for (int k = 0; k < 3; k++) {
        w->shift_kicks += m->unwrapped && w->strides > 0 ? pow(s->shift[k] - w->shift[k], 2) : 0;
        w->shift[k] = s->shift[k];
    }
    w->squares += s->square;
    w->repeats += s->square == 0;
    w->shift_squares += m->unwrapped ? hs_dot3(s->shift, s->shift) : 0;
    if (w->box_doubted || !m->breathes || hs_motion_box_change(m, phase) <= MOST_BOX_CHANGE)
        return check_pace(w, m);
    w->box_doubted = true;
    return hs_task_doubt(m->task, "unsteady", "all",
                         "by frame %.0f the box has changed by over a tenth of its size; "
                         "keep a part in which it only breathes (--skip leaves out the start)",
                         w->frames);
}

static void report_drift(const hs_watch *w, const hs_motion *m)
{
    double share = w->kinetic > 0 ? w->flow_squares / w->kinetic : 0;
    if (w->squares > 0)
        share = fmax(share, w->shift_squares / w->squares);
    double count = (double)m->roster->count;
    if (m->centred && count * share > SLIGHT_DRIFT)
        hs_note("%s: the centre of mass drifts, %.2g as fast as the particles move; the drift is "
                "removed (--keep-drift keeps it)",
                m->task->file, sqrt(share));
    else if (!m->task->options->keep_drift && !m->task->partial && count * share > HS_CERTAIN_DRIFT)
        hs_note("%s: the centre of mass drifts; give --mass, so that the drift can be removed",
                m->task->file);
}

/* Particles that let each other pass have the density waves of an ideal gas. Their noise is then
 * the model itself, or a solvent that is left out. With few, the drift takes too much of their
 * motion. */
static bool are_tracers(const hs_watch *w, const hs_motion *m)
{
    double most = strongest_wave(w);
    return m->roster->count >= FEWEST_TRACERS &&
           (most == 0 || most > LIQUID_WAVES * w->wave_frames);
}

/* Forces between the particles leave their momentum alone. Friction and noise give it a variance
 * like that of one particle's, and so let the centre of mass diffuse. */
static bool check_momentum(const hs_watch *w, const hs_motion *m)
{
    double count = (double)m->roster->count;
    bool weighed = m->roster->masses_known || !m->roster->mixture;
    bool wanders =
        w->frames > FEWEST_TO_JUDGE && count > 1 &&
        (m->has_velocities
             ? w->kicks > 1e-6 * w->kinetic && count * w->flow_squares > 0.2 * w->kinetic &&
                   count * w->flow_kicks > 1e-3 * w->kicks
             : count * w->shift_kicks > 0.2 * w->squares && !are_tracers(w, m));
    return !(wanders || hs_kicks_are_random(&w->waves, m)) || !weighed ||
           m->task->options->keep_drift || m->task->partial ||
           *m->task->facts.coupled[HS_FRICTION].text ||
           hs_task_doubt(m->task, "thermostat", HS_OF_TRANSPORT,
                         "%s, as under a Langevin or Andersen thermostat, which slows all "
                         "transport; run at constant energy. For a dump of a part of the system, "
                         "give --keep-drift",
                         wanders ? "the total momentum wanders"
                                 : "the atoms gain momentum that their neighbours do not lose");
}

static bool check_energy(const hs_watch *w, const hs_motion *m)
{
    const hs_word *shown = m->task->facts.coupled;
    if (*shown[HS_THERMOSTAT].text || *shown[HS_FRICTION].text)
        return true;
    if (!hs_energy_is_rough(&w->waves))
        return !hs_energy_is_exchanged(&w->waves) ||
               !(m->roster->masses_known || m->task->units->reduced) ||
               hs_task_doubt(
                   m->task, "thermostat", "zeta sound_modes",
                   "the energy of the frames is not conserved, as under a thermostat; for "
                   "the bulk viscosity and sound, run at constant energy");
    return hs_task_doubt(
        m->task, "thermostat", HS_OF_TRANSPORT,
        "the energy is not conserved, and the frames do not show by what "
        "thermostat; Langevin's slows all transport. If it scales all velocities "
        "alike, as Nose-Hoover does, only zeta and sound are spoilt: give --accept "
        "thermostat");
}

/* A whole species may stand still, as in a solid electrolyte. */
static bool check_still(const hs_watch *w, const hs_motion *m)
{
    return w->still == 0 || w->still == m->roster->count || w->frames <= FEWEST_TO_JUDGE ||
           m->roster->mixture ||
           hs_task_doubt(m->task, "confined", "p " HS_OF_TRANSPORT,
                         "%zu of the %zu atoms never move, but these formulas are for a fluid that "
                         "fills a periodic box",
                         w->still, m->roster->count);
}

/* Each new integrator of ASE writes its first frame, which is the last of the one before. */
static bool check_repeats(const hs_watch *w, const hs_motion *m)
{
    return w->squares == 0 || (double)w->repeats < MOST_REPEATS * (double)w->strides ||
           hs_task_doubt(m->task, "timestep", HS_OF_MOTION,
                         "%zu frames repeat the one before, yet count as later; write each "
                         "frame's step or time",
                         w->repeats);
}

/* In one phase that wave has the power n kT chi_T, which is near 1 or less. */
static bool check_filling(const hs_watch *w, const hs_motion *m)
{
    double bound = fmax(FEWEST_TO_JUDGE, UNEVEN_FILLING * (double)m->roster->count);
    return !m->task->joint || !(strongest_wave(w) > bound * w->wave_frames) ||
           m->task->options->keep_drift ||
           hs_task_doubt(m->task, "confined", "p " HS_OF_FLUXES,
                         "the atoms fill only a part of the box, as a film or a drop does, but the "
                         "fluxes are divided by its whole volume");
}

static bool check_heating(const hs_watch *w, const hs_motion *m)
{
    hs_level heat = hs_course_level(&w->heat, NAN, NAN);
    if (!m->has_velocities && hs_energy_shifts(&w->waves, m))
        return hs_task_doubt(m->task, "unsteady", "all",
                             "the potential energy shifts along the run, so this is not one state; "
                             "keep a steady part (--skip leaves out the start)");
    return !hs_is_warming(heat, (double)m->roster->count) ||
           hs_task_doubt(m->task, "unsteady", "all",
                         "the kinetic energy changes by about %.0f%% along the run, so this is not "
                         "one state; keep a steady part (--skip leaves out the start)",
                         100 * heat.change / heat.mean);
}

static bool check_temperature(const hs_watch *w, const hs_motion *m, double temperature)
{
    const hs_units *u = m->task->units;
    double count = (double)m->roster->count, speed = u->length / u->time;
    if (temperature == 0 || !m->has_velocities || count < 2 ||
        !(m->roster->masses_known || u->reduced))
        return true;
    double twice_energy = m->total_mass * (w->kinetic - w->flow_squares) / w->frames;
    double measured = twice_energy * u->mass * speed * speed / (3 * (count - 1) * u->boltzmann);
    double ratio = measured / temperature,
           slack = 0.04 + 1 / sqrt(count * fmin(fmax(w->frames / 20, 1), 25));
    bool rigid = ratio < 1 && ratio > FEWEST_DEGREES && (m->roster->mixture || m->roster->molecule);
    if (ratio < 1 - slack && ratio > FEWEST_DEGREES && !hs_doubt_constraints(m->task, "velocities"))
        return false;
    if (fabs(ratio - 1) <= slack || (rigid && m->roster->molecule))
        return true;
    hs_set_error(
        "the velocities give a temperature of %.4g, not %g; unless bonds are rigid, check %s"
        "--temperature, --mass and --units",
        measured, temperature, m->task->joint ? "that the files are of one run, " : "");
    if (rigid)
        hs_note("%s: %s", m->task->file, hs_error());
    else if (m->task->joint && m->roster->masses_known && fabs(ratio - 1) > 3 * slack)
        return hs_fail("%s: %s", m->task->file, hs_error());
    bool scales_fluxes = m->task->joint && m->task->temperature > 0;
    return rigid || ((!scales_fluxes ||
                      hs_task_doubt(m->task, "temperature", HS_OF_FLUXES, "%s", hs_error())) &&
                     hs_task_doubt(m->task, "temperature",
                                   ratio > 2 || ratio < 0.25 ? HS_OF_MOTION : "sigma sound_modes",
                                   "%s", hs_error()));
}

/* Charges that fluctuate are rightly overruled. */
static bool check_charges(const hs_motion *m)
{
    if (m->roster->charges_change)
        return m->task->options->charge ||
               hs_task_doubt(m->task, "charges", "sigma",
                             "the charges change from frame to frame, and those of the "
                             "first are used; give the oxidation numbers with --charge");
    return !m->roster->charges_overruled ||
           hs_task_doubt(m->task, "charges", "sigma",
                         "--charge, which is used, differs from the charges in the file; if you "
                         "mean to undo their scaling, give --accept charges");
}

bool hs_watch_last(const hs_watch *w, const hs_motion *m, double temperature)
{
    report_drift(w, m);
    return check_momentum(w, m) && check_energy(w, m) && check_still(w, m) && check_repeats(w, m) &&
           check_filling(w, m) && check_heating(w, m) && check_temperature(w, m, temperature) &&
           check_charges(m);
}
