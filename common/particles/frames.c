/* The first frame of a run is held back until the second is read: the header needs the two, and so
 * does the run's identifier. */
#include "particles/frames.h"

#include "base/memory.h"
#include "io/number.h"
#include "particles/bonds.h"
#include "particles/feed.h"
#include "particles/stage.h"
#include "particles/watch.h"

#include <math.h>
#include <string.h>

#define MOST_BREATHING 0.3 /* of the volume, in one frame */
#define MOST_GROWTH 1.6    /* of a side, since the topology was made: a bohr is 1 / 1.89 Angstrom */
#define MOST_SHRINKING 0.2
#define MOST_UNLIKE_SPANS 1.5
#define SAME_BOX 1e-6   /* of its size */
#define SAME_PLACE 1e-4 /* in cell vectors: a file may have only six digits */

enum { FRAMES_IN_ID = 2 };

typedef struct {
    hs_task *task;
    hs_fluxes *fluxes;
    hs_ledgers *ledgers;
    hs_feed feed;
    hs_clock clock;
    hs_roster roster;
    hs_motion motion;
    hs_watch watch;
    hs_bonds bonds;
    hs_cast cast;
    hs_stage stage;
    hs_phase before, after;
    hs_stamp held; /* of the first frame of the run */
    double bead;
    bool stated_unwrapped, has_energy;
    bool shares, outlasts; /* the frames take the heat moment of the fluxes; those have ended */
    double temperature;

    hs_system system;
    int64_t run, run_id;
    long skipped, offset, frames; /* in all; skipped in this run; taken in this run */
} conversion;

static void conversion_free(conversion *c)
{
    hs_phase_free(&c->before);
    hs_phase_free(&c->after);
    hs_stage_free(&c->stage);
    hs_cast_free(&c->cast);
    hs_motion_free(&c->motion);
    hs_roster_free(&c->roster);
    hs_feed_free(&c->feed);
}

static bool begin(conversion *c)
{
    const hs_snapshot *s = &c->feed.snapshot;
    hs_task *task = c->task;
    c->temperature = task->temperature > 0 ? task->temperature : s->temperature;
    c->stated_unwrapped = s->unwrapped;
    c->bead = s->bead;
    c->has_energy = s->column[HS_ROLE_ENERGY];
    if (task->options->energy && !c->has_energy)
        return hs_place_fail(s->stamp.place, "the frames have no column '%.60s' for --energy",
                             task->options->energy);
    if (task->joint && task->facts.atoms > 0 && task->facts.atoms != (double)s->count &&
        !(task->options->keep_drift && task->facts.atoms > (double)s->count))
        return hs_place_fail(
            s->stamp.place,
            "the frames have %zu atoms, and the fluxes are of %.0f, so they are not of "
            "one state; for a dump of a part of the system, give --keep-drift",
            s->count, task->facts.atoms);
    task->partial = task->facts.atoms > (double)s->count;
    return hs_ledgers_hear(c->ledgers, task, (double)s->count) &&
           hs_roster_init(&c->roster, task, s, c->feed.files->list->format == HS_DUMP_FILE) &&
           hs_phase_alloc(&c->before, s->count) && hs_phase_alloc(&c->after, s->count);
}

static bool check_like_first(const conversion *c)
{
    const hs_snapshot *s = &c->feed.snapshot;
    const hs_motion *m = &c->motion;
    if (s->bead != c->bead)
        return hs_place_fail(s->stamp.place,
                             "this frame is of another bead, which is no independent run; name one "
                             "file, best that of x_centroid");
    if (s->count != c->roster.count)
        return hs_place_fail(s->stamp.place,
                             "the number of atoms changes from %zu to %zu; keep the frames of one "
                             "system, with a fixed group of atoms",
                             c->roster.count, s->count);
    if ((s->column[HS_ROLE_POSITION] != 0) != m->has_positions ||
        (s->column[HS_ROLE_VELOCITY] != 0) != m->has_velocities ||
        (s->column[HS_ROLE_ENERGY] != 0) != c->has_energy ||
        (s->column[HS_ROLE_ID] != 0) != c->roster.has_ids || s->unwrapped != c->stated_unwrapped)
        return hs_place_fail(s->stamp.place, "this frame has other ids, positions or velocities "
                                             "among its columns than the first; import the parts "
                                             "apart");
    return true;
}

/* Whether the box breathes must be known when the header is written. */
static bool follow_box(conversion *c)
{
    hs_motion *m = &c->motion;
    const hs_snapshot *s = &c->feed.snapshot;
    if (!m->roster && !hs_motion_init(m, c->task, &c->roster, s, &c->after))
        return false;
    bool changed = !(hs_motion_box_change(m, &c->after) <= SAME_BOX);
    if (!c->task->writer)
        m->breathes |= changed || c->task->options->breathing;
    if (changed && !m->breathes)
        return hs_place_fail(
            s->stamp.place,
            "the box changes (volume %.8g, first %.8g), which it did not at first; "
            "--skip the part before that, or give --breathing",
            hs_box_volume(((const hs_phase *)&c->after)->box),
            hs_box_volume(((const hs_motion *)m)->box));
    return !m->breathes || hs_motion_refer(m, &c->after, s->stamp.place);
}

static bool join_fluxes(conversion *c)
{
    const hs_roster *r = &c->roster;
    const hs_motion *m = &c->motion;
    hs_state state = {hs_box_volume(m->box), c->temperature,
                      fmax((double)r->count, c->task->facts.atoms),
                      r->masses_known ? m->total_mass / (double)r->count : 0, m->breathes};
    bool partial = c->task->partial || (c->task->options->keep_drift && c->task->facts.atoms == 0);
    hs_company company = {*r->names->text && !partial, partial, c->cast.molecules.kind_count > 1,
                          c->cast.current_count > 0,   c->held, c->clock.latest};
    if (!hs_fluxes_describe(c->fluxes, &state, &c->system, &company, &c->shares))
        return false;
    c->temperature = state.temperature;
    if (m->breathes)
        c->system.volume = hs_round_digits(state.volume * pow(c->task->units->length, 3), 15);
    return m->breathes || hs_task_from(c->task, "volume", "file: its box");
}

static bool settle_time(conversion *c, bool single, double *dt)
{
    hs_task *task = c->task;
    const hs_facts *facts = &c->feed.snapshot.facts;
    *dt = task->dt;
    if (single)
        return !c->fluxes ||
               hs_fail("%s has one frame; for its box and atoms alone, give it as --topology",
                       task->file);
    hs_task_learn_clock(task, &c->clock, facts);
    return (!c->fluxes || hs_fluxes_survey(c->fluxes, &c->held)) &&
           hs_task_interval(task, &c->clock, facts, "dt", HS_OF_MOTION, dt) &&
           hs_feed_doubt_units(&c->feed, &c->clock);
}

/* `second` is the first frame again if there is no other. */
static bool start_output(conversion *c, const hs_phase *second)
{
    hs_task *task = c->task;
    const hs_units *units = task->units;
    hs_motion *m = &c->motion;
    double dt;
    if (!settle_time(c, second == &c->before, &dt))
        return false;
    hs_level logged = hs_course_level(&task->logged_temperature, c->held.step, NAN);
    if (c->temperature == 0 && !c->fluxes && !task->log_unproven &&
        logged.error < HS_WELL_LOGGED * logged.mean)
        c->temperature = hs_round_digits(logged.mean, 6);
    hs_motion_plan(m, &c->before, second, dt, c->clock.latest.place);
    if (!hs_cast_init(&c->cast, task, &c->roster, m->has_positions && m->unwrapped) ||
        !hs_stage_init(&c->stage, &c->cast, m, c->has_energy))
        return false;
    c->system = (hs_system){.dt = hs_round_digits(dt * units->time, 12),
                            .unwrapped = m->unwrapped,
                            .breathes = m->breathes};
    double mass = hs_cast_describe(&c->cast, &c->system);
    for (int i = 0; i < 9; i++)
        c->system.box[i / 3][i % 3] = m->box[i / 3][i % 3] * units->length;
    return hs_task_from(task, "particles", "file") &&
           hs_task_from(task, "volume", "file: its box") &&
           (c->temperature == 0 ||
            hs_task_from(task, "temperature", "%s", task->temperature > 0 ? "option" : "file")) &&
           (!c->fluxes || join_fluxes(c)) && hs_watch_first(m, second, c->temperature) &&
           hs_task_start(task, &c->system, c->temperature,
                         c->roster.masses_known ? mass / units->mass : 0);
}

static bool write_frame(conversion *c, const hs_phase *phase, const hs_stamp *stamp, long index)
{
    hs_frame frame = {.run = c->run,
                      .run_id = c->run_id,
                      .t = hs_round_digits((double)(c->offset + index) * c->system.dt, 15)};
    for (int k = 0; k < HS_MOMENTS; k++)
        frame.moments[k] = NAN;
    if (c->shares && c->run > 0)
        return hs_place_fail(stamp->place,
                             "a new run begins here, but not in the fluxes; import the runs apart");
    int met = c->shares ? hs_fluxes_until(c->fluxes, stamp, frame.moments + HS_G_X) : 1;
    if (met == 0 && !c->outlasts)
        hs_note("%s: the fluxes end before this frame, so the frames from here on are left out",
                hs_place_text(stamp->place).text);
    c->outlasts |= met == 0;
    if (met < 0 || c->outlasts)
        return met >= 0;
    hs_stage_frame(&c->stage, phase, index == 0, &frame);
    hs_bonds_add(&c->bonds, &c->motion, &c->cast.molecules, phase);
    return hs_watch_frame(&c->watch, &c->motion, index ? &c->before : NULL, phase) &&
           hs_trajectory_write(c->task->writer, &c->system, &frame);
}

static bool write_held_frame(conversion *c, const hs_phase *second)
{
    if (!c->task->writer && !start_output(c, second))
        return false;
    hs_motion_start(&c->motion, &c->before);
    return write_frame(c, &c->before, &c->held, 0);
}

static bool end_run(conversion *c)
{
    if ((c->frames == 1 && !write_held_frame(c, &c->before)) ||
        !hs_trajectory_end_run(c->task->writer, c->run))
        return false;
    c->run++;
    c->run_id = c->frames = c->offset = 0;
    return true;
}

static void add_to_id(conversion *c)
{
    const hs_snapshot *s = &c->feed.snapshot;
    for (size_t i = 0; c->offset + c->frames < FRAMES_IN_ID && i < s->count; i++) {
        c->run_id = hs_fold_run_id(c->run_id, s->atoms[i].position, 3);
        c->run_id = hs_fold_run_id(c->run_id, s->atoms[i].velocity, 3);
    }
}

static bool append(conversion *c)
{
    const hs_stamp *stamp = &c->clock.latest;
    add_to_id(c);
    if (c->frames == 0)
        c->held = *stamp;
    if (c->frames == 1 && !write_held_frame(c, &c->after))
        return false;
    if (c->frames > 0 && !(hs_motion_advance(&c->motion, &c->before, &c->after, stamp->place) &&
                           write_frame(c, &c->after, stamp, c->frames)))
        return false;
    c->frames++;
    return true;
}

/* A restart may have set the image flags anew, so the repeat stands in for the frame before. */
static bool take_repeat(conversion *c)
{
    hs_stride s = hs_motion_stride(&c->motion, &c->before, &c->after, true);
    double same =
        c->feed.foreign ? 20 * SAME_PLACE : SAME_PLACE; /* XTC keeps a thousandth of a nm */
    if (s.largest <= same && s.overlap >= 0.499 * (s.kinetic[0] + s.kinetic[1]))
        return true;
    return hs_clock_seam(&c->clock) && end_run(c) && append(c);
}

static bool take_frame(conversion *c)
{
    hs_snapshot *s = &c->feed.snapshot;
    hs_stamp stamp;
    if (!hs_feed_settle(&c->feed, c->fluxes && !c->task->units && hs_fluxes_name_units(c->fluxes),
                        &stamp))
        return false;
    if (c->skipped < c->task->options->skip) {
        add_to_id(c);
        c->offset = ++c->skipped;
        s->kind_count = 0;
        return true;
    }
    if (!(c->roster.count ? check_like_first(c) : begin(c)))
        return false;
    hs_tick tick = hs_clock_tick(&c->clock, &stamp);
    if (tick == HS_UNEVEN || tick == HS_PAST)
        return tick == HS_PAST;
    if (!hs_roster_sort(&c->roster, c->task, s, &c->after) || !follow_box(c) ||
        (tick == HS_FROM_TOP && !end_run(c)) || !(tick == HS_SAME ? take_repeat(c) : append(c)))
        return false;
    hs_phase latest = c->after;
    c->after = c->before;
    c->before = latest;
    return true;
}

static bool check_span(const conversion *c)
{
    hs_task *task = c->task;
    double intervals = (double)(c->clock.taken - 1), dt = c->system.dt;
    if (task->logged_times[1] > 0 && (task->dt_used || c->feed.foreign))
        return hs_task_check_logged_span(task, intervals + (double)c->skipped, dt, "frames");
    const hs_facts *facts = &c->feed.snapshot.facts;
    bool logged = task->facts.last_step > 0, given = task->dt_used || task->timestep > 0;
    if (facts->stale_head && !logged && facts->writers & HS_CP2K)
        return hs_task_doubt(task, "timestep", HS_OF_MOTION,
                             "CP2K's DCD does not show a restart that repeated frames or changed "
                             "their interval; name the run's .ener too");
    if (facts->stale_head && !logged && c->skipped > 0 && !given)
        return hs_task_doubt(task, "timestep", HS_OF_MOTION,
                             "the head of a DCD has the interval of its first frames alone; name "
                             "the run's log too, or give --dt");
    return !c->fluxes || !task->dt_used || c->skipped > 0 ||
           hs_task_check_span(task, intervals * dt / hs_fluxes_span(c->fluxes), MOST_UNLIKE_SPANS,
                              "frames");
}

static bool check_box(const conversion *c)
{
    hs_level log = hs_task_logged_volume(c->task, c->clock.first.step, c->clock.latest.step);
    double own = hs_box_volume(c->motion.box),
           slack = c->motion.breathes ? MOST_BREATHING : HS_SAME_STATE;
    const hs_topology *t = &c->task->topology;
    double side = cbrt(own / hs_box_volume(t->box)) * c->task->units->length / t->length_unit;
    if (!c->task->units->reduced && isfinite(side) &&
        (side > MOST_GROWTH || side < MOST_SHRINKING) &&
        !hs_task_doubt(c->task, "units", "all",
                       "the box of the frames is %.3g times as wide as that of the topology; check "
                       "the unit of the positions",
                       side))
        return false;
    return !(log.mean > 0) || fabs(own - log.mean) <= slack * log.mean + 3 * log.error ||
           hs_task_doubt(c->task, "volume", "all",
                         "the frames have a volume of %.6g, but the run's other files one of %.6g; "
                         "check that they are of one run, and the unit of the positions",
                         own, log.mean);
}

bool hs_import_frames(hs_task *task, hs_files *files, hs_fluxes *fluxes, hs_ledgers *ledgers)
{
    HS_SCOPED(conversion_free)
    conversion c = {
        .task = task, .fluxes = fluxes, .ledgers = ledgers, .feed = {.task = task, .files = files}};
    for (int status; (status = hs_feed_next(&c.feed)) != 0;)
        if (status < 0 || !take_frame(&c))
            return false;
    if (c.frames == 0)
        return c.skipped
                   ? hs_fail("%s: --skip leaves none of the %ld frames", task->file, c.skipped)
                   : hs_fail("%s has no whole frame; check the run that wrote it", task->file);
    if (!end_run(&c))
        return false;
    hs_clock_report(&c.clock, "frames");
    return check_span(&c) && check_box(&c) && hs_task_check_log(task, &c.clock, HS_OF_MOTION) &&
           hs_bonds_judge(&c.bonds, &c.motion, c.cast.joined) &&
           hs_watch_last(&c.watch, &c.motion, c.temperature) &&
           (!fluxes || hs_fluxes_finish(fluxes));
}
