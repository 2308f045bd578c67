#include "import/motion.h"

#include "base/dot.h"
#include "base/memory.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

/* Steps in cell vectors. One of more than 1/2 is mistaken for a shorter one. Where the first
 * frames stay under the lower bound, only a rare step comes near that. */
#define SAFE_STEP 0.25
#define DOUBTFUL_STEP 0.45

/* The centre of N independent particles moves 1/sqrt(N) as far as they do. These are squares, in
 * units of that: far above the rounding of a file, and far above chance. */
#define SLIGHT_DRIFT 1e-4
#define CERTAIN_DRIFT 25

/* The mean square step may change by this factor, beyond what chance does. */
#define MOST_PACE_CHANGE 1.4

enum { FEWEST_TO_JUDGE = 8, FRAMES_IN_PACE = 16 };

static bool invert_box(hs_motion *m)
{
    double copy[3][3];
    size_t order[3];
    int sign;
    memcpy(copy, m->box, sizeof copy);
    gsl_permutation permutation = {3, order};
    gsl_matrix_view box = gsl_matrix_view_array((double *)copy, 3, 3);
    gsl_matrix_view inverse = gsl_matrix_view_array((double *)m->inverse, 3, 3);
    return isnormal(hs_box_volume(((const hs_motion *)m)->box) * pow(m->task->units->length, 3)) &&
           gsl_linalg_LU_decomp(&box.matrix, &permutation, &sign) == 0 &&
           gsl_linalg_LU_invert(&box.matrix, &permutation, &inverse.matrix) == 0;
}

bool hs_motion_init(hs_motion *m, const hs_task *task, const hs_roster *roster,
                    const hs_snapshot *first)
{
    int positions = task->options->positions;
    *m = (hs_motion){.task = task,
                     .roster = roster,
                     .has_positions = first->column[HS_ROLE_POSITION],
                     .has_velocities = first->column[HS_ROLE_VELOCITY],
                     .stated_unwrapped =
                         positions < 0 ? first->unwrapped : positions == HS_UNWRAPPED};
    memcpy(m->box, first->box, sizeof m->box);
    if (!invert_box(m))
        return hs_place_fail(first->stamp.place, "the box of this frame has no volume; mend it");
    for (size_t i = 0; i < roster->count; i++)
        m->total_mass += roster->masses[i];
    if (!(m->step[0] = hs_alloc(roster->count, 3 * sizeof(double))))
        return false;
    m->step[1] = m->step[0] + roster->count;
    m->step[2] = m->step[1] + roster->count;
    return hs_phase_alloc(&m->out, roster->count);
}

void hs_motion_free(hs_motion *m)
{
    free(m->step[0]);
    hs_phase_free(&m->out);
}

/* Returns the length of the step to the nearest image, in cell vectors. */
static double reduce(const hs_motion *m, double step[3], bool apply, bool *far)
{
    double largest = 0, cells[3];
    for (int a = 0; a < 3; a++)
        cells[a] =
            step[0] * m->inverse[0][a] + step[1] * m->inverse[1][a] + step[2] * m->inverse[2][a];
    for (int a = 0; a < 3; a++) {
        double whole = fabs(cells[a]) <= 0.5 ? 0 : round(cells[a]);
        largest = HS_MAX(largest, fabs(cells[a] - whole));
        *far |= whole != 0;
        for (int k = 0; apply && whole != 0 && k < 3; k++)
            step[k] -= whole * m->box[a][k];
    }
    return largest;
}

hs_stride hs_motion_stride(hs_motion *m, const hs_phase *before, const hs_phase *after,
                           bool nearest)
{
    hs_stride s = {0};
    for (size_t i = 0; i < m->roster->count; i++) {
        double weight = m->roster->masses[i] / m->total_mass, step[3], u[3], v[3];
        for (int k = 0; k < 3; k++) {
            step[k] = after->position[k][i] - before->position[k][i];
            u[k] = before->velocity[k][i];
            v[k] = after->velocity[k][i];
        }
        double length = reduce(m, step, nearest || !m->stated_unwrapped, &s.far);
        s.largest = HS_MAX(s.largest, length);
        for (int k = 0; k < 3; k++) {
            m->step[k][i] = step[k];
            s.shift[k] += weight * step[k];
            s.flow[0][k] += weight * u[k];
            s.flow[1][k] += weight * v[k];
        }
        s.square += weight * hs_dot3(step, step);
        s.kinetic[0] += weight * hs_dot3(u, u);
        s.kinetic[1] += weight * hs_dot3(v, v);
        s.overlap += weight * hs_dot3(u, v);
        s.along += weight * (hs_dot3(step, u) + hs_dot3(step, v)) / 2;
    }
    return s;
}

/* No particle gets farther than its speed allows; and while the velocities hardly change, it
 * gets that far. A wrong time step or unit breaks one of the two. */
static void check_speed(const hs_motion *m, const hs_stride *s, hs_place place)
{
    double kinetic = (s->kinetic[0] + s->kinetic[1]) / 2;
    if (!(kinetic > 0 && m->dt > 0))
        return;
    bool steady = s->overlap > 0.7 * kinetic;
    double implied = steady ? 2 * s->along / (kinetic + s->overlap) : sqrt(s->square / kinetic);
    if (implied > 1.4 * m->dt || (steady && m->unwrapped && implied < m->dt / 1.4))
        hs_note("%s, line %ld: positions and velocities imply %s %.2g between frames, not %g; "
                "check --timestep, --dt, --units, and for momenta --mass",
                place.file, place.line, steady ? "about" : "at least", implied, m->dt);
}

static bool order_in_doubt(const hs_motion *m)
{
    return m->task->format == HS_DUMP_FILE && !m->roster->has_ids;
}

static bool is_flat(const hs_motion *m, const hs_phase *phase)
{
    for (size_t i = 0; i < m->roster->count; i++)
        if (phase->position[2][i] != 0 || phase->velocity[2][i] != 0)
            return false;
    return m->roster->count > 3;
}

/* The square of the change in the mean velocity, over that of its size. NaN if it is 0. */
static double flow_change(const hs_stride *s)
{
    const double *before = s->flow[0], *after = s->flow[1];
    return 2 - 4 * hs_dot3(before, after) / (hs_dot3(before, before) + hs_dot3(after, after));
}

/* The mean velocity is too large for chance, or far steadier than that of a particle. */
static bool surely_drifts(const hs_motion *m, const hs_stride *s)
{
    double count = (double)m->roster->count;
    double change = 2 - 4 * s->overlap / (s->kinetic[0] + s->kinetic[1]);
    return count * hs_dot3(s->flow[0], s->flow[0]) > CERTAIN_DRIFT * s->kinetic[0] ||
           (m->unwrapped && count * hs_dot3(s->shift, s->shift) > CERTAIN_DRIFT * s->square) ||
           flow_change(s) <= 1e-4 * change;
}

void hs_motion_plan(hs_motion *m, const hs_phase *first, const hs_phase *second, double dt,
                    hs_place place)
{
    const hs_import_options *options = m->task->options;
    const hs_roster *roster = m->roster;
    hs_stride s = hs_motion_stride(m, first, second, false);
    m->dt = dt;
    m->short_steps = options->positions < 0 && roster->count >= FEWEST_TO_JUDGE;
    m->unwrapped = options->positions >= 0
                       ? m->stated_unwrapped
                       : s.largest < SAFE_STEP || (m->stated_unwrapped && !order_in_doubt(m));
    if (!m->unwrapped && options->positions < 0)
        hs_note("%s, line %ld: an atom moves %.2f of the box in one frame: the frames are too far "
                "apart to unwrap%s. Collective correlations hold; for single-particle ones, write "
                "%s",
                place.file, place.line, s.largest,
                order_in_doubt(m) ? ", or the atoms change places" : "",
                m->task->format == HS_DUMP_FILE
                    ? "id and ix iy iz, or more frames"
                    : "more frames, or give --positions unwrapped if they are");
    if (is_flat(m, second))
        hs_note("%s: every z is 0, but all formulas here are for three dimensions", place.file);
    /* With the wrong weights the centre is not conserved, and to hold it still would do harm. */
    m->centred = !options->keep_drift && roster->count > 1 &&
                 (roster->masses_known || !roster->mixture || surely_drifts(m, &s));
    if (m->has_positions)
        check_speed(m, &s, place);
}

static void set_velocities(hs_motion *m, const hs_phase *phase, const hs_stride *s)
{
    double speed = m->task->units->length / m->task->units->time;
    const double *flow = s->flow[1];
    for (int k = 0; k < 3; k++)
        for (size_t i = 0; i < m->roster->count; i++)
            m->out.velocity[k][i] = (phase->velocity[k][i] - (m->centred ? flow[k] : 0)) * speed;
    m->frames++;
    m->kinetic += s->kinetic[1];
    m->flow_squares += hs_dot3(flow, flow);
}

void hs_motion_start(hs_motion *m, const hs_phase *phase)
{
    hs_stride s = hs_motion_stride(m, phase, phase, false);
    set_velocities(m, phase, &s);
    for (int k = 0; k < 3; k++)
        for (size_t i = 0; i < m->roster->count; i++)
            m->out.position[k][i] = phase->position[k][i] * m->task->units->length;
}

/* Steps that cannot be unwrapped say nothing of the centre; a velocity that it keeps does. */
static double drift(const hs_motion *m, const hs_stride *s, int k)
{
    if (m->unwrapped)
        return s->shift[k];
    return flow_change(s) < 1e-3 ? m->dt * (s->flow[0][k] + s->flow[1][k]) / 2 : 0;
}

/* While no atom has ever come near a quarter of the box in a frame, none crosses all of it. */
static hs_stride stride_past_resets(hs_motion *m, const hs_phase *before, const hs_phase *after,
                                    hs_place place)
{
    hs_stride s = hs_motion_stride(m, before, after, false);
    m->short_steps &= s.largest < SAFE_STEP;
    if (!(m->stated_unwrapped && m->short_steps && s.far))
        return s;
    if (!m->reset_noted)
        hs_note("%s, line %ld: atoms jump by whole boxes, as when their image flags are reset; "
                "such jumps are taken out",
                place.file, place.line);
    m->reset_noted = true;
    return hs_motion_stride(m, before, after, true);
}

/* Steps that are evenly numbered do not show a change of the time step. The atoms do. */
static void check_pace(hs_motion *m, const hs_stride *s, hs_place place)
{
    m->pace += s->square;
    if (++m->strides % FRAMES_IN_PACE != 0)
        return;
    m->first_pace = m->first_pace > 0 ? m->first_pace : m->pace;
    double ratio = m->pace / m->first_pace, chance = 5 / sqrt((double)m->roster->count);
    m->pace = 0;
    if (m->pace_noted || !m->unwrapped || !(fabs(log(ratio)) > log(MOST_PACE_CHANGE) + chance))
        return;
    hs_note("%s, line %ld: the atoms now move %.2g times as far in a frame as at first: the time "
            "step or the state has changed; keep a steady part (--skip leaves out the start)",
            place.file, place.line, sqrt(ratio));
    m->pace_noted = true;
}

bool hs_motion_advance(hs_motion *m, const hs_phase *before, const hs_phase *after, hs_place place)
{
    hs_stride s = stride_past_resets(m, before, after, place);
    check_pace(m, &s, place);
    bool guessed = !m->stated_unwrapped || (order_in_doubt(m) && m->task->options->positions < 0);
    if (m->unwrapped && guessed && s.largest > DOUBTFUL_STEP)
        return hs_place_fail(place,
                             "an atom moves %.2f of the box in one frame: %s. Write id and ix iy "
                             "iz, or give --positions wrapped for collective correlations alone",
                             s.largest,
                             m->roster->has_ids ? "the frames are too far apart to unwrap"
                                                : "the atoms change places, or the frames are too "
                                                  "far apart to unwrap");
    set_velocities(m, after, &s);
    for (int k = 0; k < 3; k++) {
        double shift = m->centred ? drift(m, &s, k) : 0, length = m->task->units->length;
        for (size_t i = 0; i < m->roster->count; i++)
            m->out.position[k][i] += (m->step[k][i] - shift) * length;
    }
    m->squares += s.square;
    m->shift_squares += m->unwrapped ? hs_dot3(s.shift, s.shift) : 0;
    return true;
}

static void report_drift(const hs_motion *m)
{
    double share = m->kinetic > 0 ? m->flow_squares / m->kinetic : 0;
    if (m->squares > 0)
        share = fmax(share, m->shift_squares / m->squares);
    double count = (double)m->roster->count;
    if (m->centred && count * share > SLIGHT_DRIFT)
        hs_note("%s: the centre of mass drifts, %.2g as fast as the particles move; the drift is "
                "removed (--keep-drift keeps it)",
                m->task->file, sqrt(share));
    else if (!m->task->options->keep_drift && count * share > CERTAIN_DRIFT)
        hs_note("%s: the centre of mass drifts; give --mass, so that the drift can be removed",
                m->task->file);
}

void hs_motion_report(const hs_motion *m, double temperature)
{
    const hs_units *units = m->task->units;
    double count = (double)m->roster->count, speed = units->length / units->time;
    report_drift(m);
    if (temperature == 0 || !m->has_velocities || count < 2 ||
        !(m->roster->masses_known || units->reduced))
        return;
    double twice_energy = m->total_mass * (m->kinetic - m->flow_squares) / m->frames;
    double measured =
        twice_energy * units->mass * speed * speed / (3 * (count - 1) * units->boltzmann);
    if (fabs(measured / temperature - 1) > 0.05 + 1 / sqrt(count))
        hs_note("%s: the velocities give a temperature of %.4g, not %g; unless bonds are rigid, "
                "check --temperature, --mass and --units",
                m->task->file, measured, temperature);
}
