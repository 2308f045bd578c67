#include "particles/motion.h"

#include "base/dot.h"
#include "base/memory.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

/* Steps in cell vectors. One of more than 1/2 is mistaken for a shorter one. Where the first
 * frames stay under the lower bound, only a rare step comes near that. */
#define SAFE_STEP 0.25
#define DOUBTFUL_STEP 0.45

enum { FEWEST_TO_JUDGE = 8 };

static bool invert(const hs_motion *m, const double box[3][3], double *inverse, hs_place place)
{
    double copy[3][3];
    size_t order[3];
    int sign;
    memcpy(copy, box, sizeof copy);
    gsl_permutation permutation = {3, order};
    gsl_matrix_view from = gsl_matrix_view_array((double *)copy, 3, 3);
    gsl_matrix_view to = gsl_matrix_view_array(inverse, 3, 3);
    return (isnormal(hs_box_volume(box) * pow(m->task->units->length, 3)) &&
            gsl_linalg_LU_decomp(&from.matrix, &permutation, &sign) == 0 &&
            gsl_linalg_LU_invert(&from.matrix, &permutation, &to.matrix) == 0) ||
           hs_place_fail(place, "the box of this frame has no volume; mend it");
}

bool hs_motion_init(hs_motion *m, hs_task *task, const hs_roster *roster, const hs_snapshot *first,
                    const hs_phase *phase)
{
    int positions = task->options->positions;
    *m = (hs_motion){.task = task,
                     .roster = roster,
                     .has_positions = first->column[HS_ROLE_POSITION],
                     .has_velocities = first->column[HS_ROLE_VELOCITY],
                     .stated_unwrapped =
                         positions < 0 ? first->unwrapped : positions == HS_UNWRAPPED};
    memcpy(m->box, phase->box, sizeof m->box);
    memcpy(m->origin, phase->origin, sizeof m->origin);
    if (!invert(m, phase->box, (double *)m->inverse, first->stamp.place))
        return false;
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

double hs_motion_box_change(const hs_motion *m, const hs_phase *phase)
{
    double change = 0;
    for (int i = 0; i < 9; i++) {
        double gap = fabs(phase->box[i / 3][i % 3] - m->box[i / 3][i % 3]);
        change = gap <= change ? change : gap;
    }
    return change / cbrt(hs_box_volume(m->box));
}

/* From one box, given by its inverse, to another. */
static void map(const double inverse[3][3], const double box[3][3], double vector[3])
{
    double cells[3];
    for (int a = 0; a < 3; a++)
        cells[a] =
            vector[0] * inverse[0][a] + vector[1] * inverse[1][a] + vector[2] * inverse[2][a];
    for (int k = 0; k < 3; k++)
        vector[k] = cells[0] * box[0][k] + cells[1] * box[1][k] + cells[2] * box[2][k];
}

void hs_motion_rescale(const hs_motion *m, const double box[3][3], double vector[3])
{
    map(m->inverse, box, vector);
}

bool hs_motion_refer(const hs_motion *m, hs_phase *phase, hs_place place)
{
    double inverse[3][3];
    if (!invert(m, ((const hs_phase *)phase)->box, (double *)inverse, place))
        return false;
    for (size_t i = 0; i < m->roster->count; i++) {
        double r[3];
        for (int k = 0; k < 3; k++)
            r[k] = phase->position[k][i] - phase->origin[k];
        map((const double(*)[3])inverse, m->box, r);
        for (int k = 0; k < 3; k++)
            phase->position[k][i] = r[k] + m->origin[k];
    }
    return true;
}

/* Returns the length of the step to the nearest image, in cell vectors. */
static inline double reduce(const hs_motion *m, double step[3], bool apply, bool *far)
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

void hs_motion_shorten(const hs_motion *m, double step[3])
{
    reduce(m, step, true, &(bool){false});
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
    return count * hs_dot3(s->flow[0], s->flow[0]) > HS_CERTAIN_DRIFT * s->kinetic[0] ||
           (m->unwrapped && count * hs_dot3(s->shift, s->shift) > HS_CERTAIN_DRIFT * s->square) ||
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
    m->unwrapped = options->positions >= 0 ? m->stated_unwrapped
                                           : s.largest < SAFE_STEP || (m->stated_unwrapped &&
                                                                       !m->roster->order_in_doubt);
    if (!m->unwrapped && options->positions < 0)
        hs_note("%s: an atom moves %.2f of the box in one frame: the frames are too far "
                "apart to unwrap%s. Collective correlations hold; for single-particle ones, write "
                "%s",
                hs_place_text(place).text, s.largest,
                m->roster->order_in_doubt ? ", or the atoms change places" : "",
                roster->has_ids || roster->order_in_doubt
                    ? "id and ix iy iz, or more frames"
                    : "more frames, or give --positions unwrapped if they are");
    /* With the wrong weights the centre is not conserved, and to hold it still would do harm. */
    m->centred = !options->keep_drift && !m->task->partial && roster->count > 1 &&
                 (roster->masses_known || !roster->mixture || surely_drifts(m, &s));
    m->latest = s;
}

static void set_velocities(hs_motion *m, const hs_phase *phase, const hs_stride *s)
{
    double speed = m->task->units->length / m->task->units->time;
    const double *flow = s->flow[1];
    for (int k = 0; m->has_velocities && k < 3; k++)
        for (size_t i = 0; i < m->roster->count; i++)
            m->out.velocity[k][i] = (phase->velocity[k][i] - (m->centred ? flow[k] : 0)) * speed;
    m->latest = *s;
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
        hs_note("%s: atoms jump by whole boxes, as when their image flags are reset; "
                "such jumps are taken out",
                hs_place_text(place).text);
    m->reset_noted = true;
    return hs_motion_stride(m, before, after, true);
}

bool hs_motion_advance(hs_motion *m, const hs_phase *before, const hs_phase *after, hs_place place)
{
    hs_stride s = stride_past_resets(m, before, after, place);
    bool guessed =
        !m->stated_unwrapped || (m->roster->order_in_doubt && m->task->options->positions < 0);
    if (m->unwrapped && guessed && s.largest > DOUBTFUL_STEP)
        return hs_place_fail(
            place,
            "an atom moves %.2f of the box in one frame: %s. Write more frames, or id and ix iy "
            "iz; or give --positions wrapped for collective correlations alone",
            s.largest,
            !m->roster->order_in_doubt
                ? "the frames are too far apart to unwrap, or the file is damaged"
                : "the atoms change places, or the frames are too "
                  "far apart to unwrap");
    set_velocities(m, after, &s);
    double shift[3], length = m->task->units->length;
    for (int k = 0; k < 3; k++)
        shift[k] = m->centred ? drift(m, &s, k) : 0;
    for (size_t i = 0; i < m->roster->count; i++) {
        double step[3] = {m->step[0][i] - shift[0], m->step[1][i] - shift[1],
                          m->step[2][i] - shift[2]};
        if (m->breathes)
            hs_motion_rescale(m, after->box, step);
        for (int k = 0; k < 3; k++)
            m->out.position[k][i] += step[k] * length;
    }
    return true;
}
