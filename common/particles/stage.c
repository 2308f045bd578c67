#include "particles/stage.h"

#include "base/memory.h"

#include <string.h>

static bool alloc_vectors(double *vectors[3], size_t count)
{
    vectors[0] = hs_alloc(count, 3 * sizeof(double));
    for (size_t k = 1; vectors[0] && k < 3; k++)
        vectors[k] = vectors[0] + k * count;
    return vectors[0] != NULL;
}

bool hs_stage_init(hs_stage *s, const hs_cast *cast, const hs_motion *motion, bool has_energy)
{
    *s = (hs_stage){.cast = cast, .motion = motion, .has_energy = has_energy};
    return hs_phase_alloc(&s->out, cast->count) && hs_phase_alloc(&s->placed, cast->count) &&
           alloc_vectors(s->whole, motion->roster->count) && alloc_vectors(s->offset, cast->count);
}

void hs_stage_free(hs_stage *s)
{
    hs_phase_free(&s->out);
    hs_phase_free(&s->placed);
    free(s->whole[0]);
    free(s->offset[0]);
}

/* The mean over each particle's atoms. */
static void gather(const hs_stage *s, double *const from[3], double *const to[3])
{
    const hs_cast *c = s->cast;
    for (size_t k = 0; k < 3; k++) {
        memset(to[k], 0, c->count * sizeof(double));
        for (size_t i = 0; i < s->motion->roster->count; i++)
            if (c->of_atom[i] != HS_LEFT_OUT)
                to[k][c->of_atom[i]] += c->weight[i] * from[k][i];
    }
}

/* Files wrap the atoms one by one. Each is moved to the image nearest to its anchor. */
static void place(hs_stage *s, const hs_phase *phase)
{
    const hs_motion *m = s->motion;
    const hs_molecules *molecules = &s->cast->molecules;
    for (size_t n = 0; s->cast->joined && n < m->roster->count; n++) {
        size_t atom = molecules->order[n], anchor = molecules->anchor[atom];
        double step[3];
        for (size_t k = 0; k < 3; k++)
            step[k] = phase->position[k][atom] - phase->position[k][anchor];
        hs_motion_shorten(m, step);
        for (size_t k = 0; k < 3; k++)
            s->whole[k][atom] =
                atom == anchor ? phase->position[k][atom] : s->whole[k][anchor] + step[k];
    }
    gather(s, s->cast->joined ? s->whole : phase->position, s->placed.position);
    for (size_t p = 0; p < s->cast->count; p++) {
        double r[3] = {s->placed.position[0][p], s->placed.position[1][p],
                       s->placed.position[2][p]};
        if (m->breathes)
            hs_motion_rescale(m, phase->box, r);
        for (size_t k = 0; k < 3; k++)
            s->placed.position[k][p] = r[k] * m->task->units->length;
    }
}

/* Atoms that are followed from frame to frame keep their molecules whole. */
static void set_positions(hs_stage *s, const hs_phase *phase, bool starts_run, hs_frame *frame)
{
    const hs_motion *m = s->motion;
    const hs_cast *c = s->cast;
    bool anew = c->joined && (starts_run || !m->unwrapped);
    if (anew || m->breathes)
        place(s, phase);
    if (!c->as_atoms)
        gather(s, m->out.position, s->out.position);
    for (size_t k = 0; k < 3; k++) {
        for (size_t p = 0; c->joined && p < c->count; p++) {
            if (anew)
                s->offset[k][p] = s->placed.position[k][p] - s->out.position[k][p];
            s->out.position[k][p] += s->offset[k][p];
        }
        frame->position[k] = (c->as_atoms ? &m->out : &s->out)->position[k];
        frame->place[k] = m->breathes ? s->placed.position[k] : NULL;
    }
    for (size_t i = 0; i < 9; i++)
        s->box[i] = phase->box[i / 3][i % 3] * m->task->units->length;
    frame->box = s->box;
}

/* A molecule's energy, beyond that of its flight, includes that of its atoms' motion about it. */
static void set_energies(hs_stage *s, const hs_phase *phase)
{
    const hs_motion *m = s->motion;
    const hs_cast *c = s->cast;
    const hs_units *u = m->task->units;
    memset(s->out.energy, 0, c->count * sizeof(double));
    for (size_t i = 0; i < m->roster->count; i++) {
        size_t p = c->of_atom[i];
        if (p == HS_LEFT_OUT)
            continue;
        s->out.energy[p] += phase->energy[i] * u->energy;
        for (size_t k = 0; c->joined && m->has_velocities && k < 3; k++) {
            double v = m->out.velocity[k][i] - s->out.velocity[k][p];
            s->out.energy[p] += m->roster->masses[i] * u->mass * v * v / 2;
        }
    }
}

static void set_currents(hs_stage *s)
{
    const hs_motion *m = s->motion;
    const hs_molecules *molecules = &s->cast->molecules;
    double *charge = &s->currents[3 * molecules->kind_count], unit = hs_charge_unit(m->task->units);
    memset(s->currents, 0, sizeof s->currents);
    for (size_t i = 0; i < m->roster->count; i++) {
        const hs_molecule *molecule = &molecules->list[molecules->of_atom[i]];
        double weight = molecule->mass > 0 ? m->roster->masses[i] / molecule->mass : 0;
        for (size_t k = 0; k < 3; k++) {
            s->currents[3 * molecule->kind + k] += weight * m->out.position[k][i];
            charge[k] += weight * molecule->charge * unit * m->out.position[k][i];
        }
    }
}

void hs_stage_frame(hs_stage *s, const hs_phase *phase, bool starts_run, hs_frame *frame)
{
    const hs_motion *m = s->motion;
    frame->precision = HS_F64;
    if (m->has_positions)
        set_positions(s, phase, starts_run, frame);
    if (m->has_velocities && !s->cast->as_atoms)
        gather(s, m->out.velocity, s->out.velocity);
    for (size_t k = 0; m->has_velocities && k < 3; k++)
        frame->velocity[k] = (s->cast->as_atoms ? &m->out : &s->out)->velocity[k];
    if (s->has_energy)
        set_energies(s, phase);
    if (s->cast->current_count > 0)
        set_currents(s);
    frame->energy = s->has_energy ? s->out.energy : NULL;
    frame->currents = s->currents;
}
