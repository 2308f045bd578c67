/* From the frames of a dump or an XYZ file to a trajectory. The first frame of a run is held back
 * until the second is read: the header needs the two, and so does the run's identifier. */
#include "base/memory.h"
#include "import/motion.h"
#include "io/number.h"

#include <math.h>
#include <string.h>

#define SAME_BOX 1e-6   /* of its size */
#define SAME_PLACE 1e-4 /* in cell vectors: a file may have only six digits */

enum { FRAMES_IN_ID = 2 };

typedef struct {
    hs_task *task;
    hs_snapshot snapshot;
    hs_clock clock;
    hs_roster roster;
    hs_motion motion;
    hs_phase before, after;
    bool stated_unwrapped;
    double temperature;

    hs_writer *writer;
    hs_system system;
    int64_t run, run_id;
    long skipped, offset, frames; /* in all; skipped in this run; taken in this run */
} conversion;

static void conversion_free(conversion *c)
{
    hs_writer_close(&c->writer);
    hs_phase_free(&c->before);
    hs_phase_free(&c->after);
    hs_motion_free(&c->motion);
    hs_roster_free(&c->roster);
    hs_snapshot_free(&c->snapshot);
}

static bool begin(conversion *c)
{
    const hs_snapshot *s = &c->snapshot;
    double given = c->task->options->temperature;
    c->temperature = given > 0 ? given : s->temperature;
    c->stated_unwrapped = s->unwrapped;
    return hs_roster_init(&c->roster, c->task, s) &&
           hs_motion_init(&c->motion, c->task, &c->roster, s) &&
           hs_phase_alloc(&c->before, s->count) && hs_phase_alloc(&c->after, s->count);
}

static bool check_like_first(const conversion *c)
{
    const hs_snapshot *s = &c->snapshot;
    const hs_motion *m = &c->motion;
    if (s->count != c->roster.count)
        return hs_place_fail(s->stamp.place,
                             "the number of atoms changes from %zu to %zu; keep the frames of one "
                             "system, with a fixed group of atoms",
                             c->roster.count, s->count);
    double volume = hs_box_volume(m->box), size = cbrt(volume);
    for (int i = 0; i < 9; i++)
        if (!(fabs(s->box[i / 3][i % 3] - m->box[i / 3][i % 3]) <= SAME_BOX * size))
            return hs_place_fail(s->stamp.place,
                                 "the box changes (volume %.8g, first %.8g); wave vectors need a "
                                 "fixed box: run NVE or NVT, or --skip the part before that",
                                 hs_box_volume(s->box), volume);
    if ((s->column[HS_ROLE_POSITION] != 0) != m->has_positions ||
        (s->column[HS_ROLE_VELOCITY] != 0) != m->has_velocities ||
        (s->column[HS_ROLE_ID] != 0) != c->roster.has_ids || s->unwrapped != c->stated_unwrapped)
        return hs_place_fail(s->stamp.place, "this frame has other ids, positions or velocities "
                                             "among its columns than the first; import the parts "
                                             "apart");
    return true;
}

/* `second` is the first frame again if there is no other. */
static bool start_output(conversion *c, const hs_phase *second)
{
    const hs_units *units = c->task->units;
    const hs_roster *roster = &c->roster;
    double dt = c->task->options->dt;
    if (second != &c->before && !hs_clock_dt(&c->clock, c->task->options, 0, &dt))
        return false;
    hs_motion_plan(&c->motion, &c->before, second, dt, c->clock.latest.place);
    HS_AUTO double *masses = hs_alloc(roster->count, sizeof *masses);
    if (!masses)
        return false;
    for (size_t i = 0; i < roster->count; i++)
        masses[i] = roster->masses[i] * units->mass;
    c->system = (hs_system){.particles = roster->count,
                            .dt = hs_round_digits(dt * units->time, 12),
                            .unwrapped = c->motion.unwrapped,
                            .masses = roster->masses_equal ? NULL : masses,
                            .species = roster->species};
    for (int i = 0; i < 9; i++)
        c->system.box[i / 3][i % 3] = c->motion.box[i / 3][i % 3] * units->length;
    double mass = roster->masses_known && roster->masses_equal ? roster->masses[0] : 0;
    c->writer = hs_task_start(c->task, &c->system, c->temperature, mass);
    c->system.masses = NULL;
    return c->writer != NULL;
}

static bool write_frame(const conversion *c, long index)
{
    const hs_motion *m = &c->motion;
    hs_frame frame = {.run = c->run,
                      .run_id = c->run_id,
                      .t = hs_round_digits((double)(c->offset + index) * c->system.dt, 15),
                      .precision = HS_F64};
    for (int k = 0; k < 3; k++) {
        frame.position[k] = m->has_positions ? m->out.position[k] : NULL;
        frame.velocity[k] = m->has_velocities ? m->out.velocity[k] : NULL;
    }
    for (int k = 0; k < HS_MOMENTS; k++)
        frame.moments[k] = NAN;
    return hs_trajectory_write(c->writer, &c->system, &frame);
}

static bool write_held_frame(conversion *c, const hs_phase *second)
{
    if (!c->writer && !start_output(c, second))
        return false;
    hs_motion_start(&c->motion, &c->before);
    return write_frame(c, 0);
}

static bool end_run(conversion *c)
{
    if ((c->frames == 1 && !write_held_frame(c, &c->before)) ||
        !hs_trajectory_end_run(c->writer, c->run))
        return false;
    c->run++;
    c->run_id = c->frames = c->offset = 0;
    return true;
}

static void add_to_id(conversion *c)
{
    for (size_t i = 0; c->offset + c->frames < FRAMES_IN_ID && i < c->snapshot.count; i++) {
        c->run_id = hs_fold_run_id(c->run_id, c->snapshot.atoms[i].position, 3);
        c->run_id = hs_fold_run_id(c->run_id, c->snapshot.atoms[i].velocity, 3);
    }
}

static bool append(conversion *c)
{
    add_to_id(c);
    if (c->frames == 1 && !write_held_frame(c, &c->after))
        return false;
    if (c->frames > 0 &&
        !(hs_motion_advance(&c->motion, &c->before, &c->after, c->snapshot.stamp.place) &&
          write_frame(c, c->frames)))
        return false;
    c->frames++;
    return true;
}

/* A restart may have set the image flags anew, so the repeat stands in for the frame before. */
static bool take_repeat(conversion *c)
{
    hs_stride s = hs_motion_stride(&c->motion, &c->before, &c->after, true);
    if (s.largest <= SAME_PLACE && s.overlap >= 0.499 * (s.kinetic[0] + s.kinetic[1]))
        return true;
    return hs_clock_seam(&c->clock) && end_run(c) && append(c);
}

static hs_stamp stamp_of(const conversion *c)
{
    const hs_snapshot *s = &c->snapshot;
    const hs_units *units = c->task->units;
    hs_stamp stamp = s->stamp;
    if (s->time_unit > 0)
        stamp.time *= s->time_unit / (units->reduced ? HS_ASE_TIME : units->time);
    if (c->task->options->ignore_times)
        stamp.step = stamp.time = NAN;
    return stamp;
}

static bool take_frame(conversion *c)
{
    hs_task *task = c->task;
    hs_snapshot *s = &c->snapshot;
    s->stamp.place.file = task->file;
    if (!hs_task_settle_units(task, s->stamp.place, *s->units.text ? s->units.text : NULL,
                              task->format == HS_XYZ_FILE ? HS_REAL : HS_LJ))
        return false;
    if (c->skipped < task->options->skip) {
        add_to_id(c);
        c->offset = ++c->skipped;
        s->kind_count = 0;
        return true;
    }
    if (!(c->roster.count ? check_like_first(c) : begin(c)))
        return false;
    hs_stamp stamp = stamp_of(c);
    hs_tick tick = hs_clock_tick(&c->clock, &stamp);
    if (tick == HS_UNEVEN || tick == HS_PAST)
        return tick == HS_PAST;
    if (!hs_roster_sort(&c->roster, task, s, &c->after) || (tick == HS_FROM_TOP && !end_run(c)) ||
        !(tick == HS_SAME ? take_repeat(c) : append(c)))
        return false;
    hs_phase latest = c->after;
    c->after = c->before;
    c->before = latest;
    return true;
}

static bool take_file(conversion *c)
{
    hs_task *task = c->task;
    for (;;) {
        hs_read status = task->format == HS_XYZ_FILE ? hs_xyz_read(task->source, &c->snapshot)
                                                     : hs_dump_read(task->source, &c->snapshot);
        if (status == HS_READ_BAD || (status == HS_READ_WHOLE && !take_frame(c)) ||
            (status == HS_READ_CUT && !hs_task_salvage(task, "frames")))
            return false;
        if (status != HS_READ_WHOLE && !c->snapshot.unread)
            return true;
    }
}

bool hs_import_frames(hs_task *task)
{
    HS_SCOPED(conversion_free) conversion c = {.task = task};
    int status;
    do
        status = take_file(&c) ? hs_task_next_file(task) : -1;
    while (status > 0);
    if (status < 0)
        return false;
    if (c.frames == 0)
        return c.skipped
                   ? hs_fail("%s: --skip leaves none of the %ld frames", task->file, c.skipped)
                   : hs_fail("%s has no whole frame; check the run that wrote it", task->file);
    if (!end_run(&c))
        return false;
    hs_clock_report(&c.clock, "frames");
    hs_motion_report(&c.motion, c.temperature);
    return hs_writer_end(c.writer, task->salvaged ? HS_SALVAGED : HS_COMPLETE);
}
