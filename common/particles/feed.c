#include "particles/feed.h"

#include "base/dot.h"
#include "base/memory.h"
#include "units/elements.h"

#include <math.h>
#include <stddef.h>

#define LONGEST_TIMESTEP 0.05 /* ps */

enum { COLDEST_KELVIN = 30 }; /* under it, a temperature may be reduced */

void hs_feed_free(hs_feed *f)
{
    hs_foreign_close(&f->foreign);
    hs_snapshot_free(&f->snapshot);
}

static hs_read read_text(hs_file *file, hs_snapshot *s)
{
    if (!hs_file_open(file))
        return HS_READ_BAD;
    hs_read status = (file->format == HS_XYZ_FILE ? hs_xyz_read : hs_dump_read)(file->source, s);
    s->stamp.place.file = file->name;
    return status;
}

/* A fault in a first frame is met again in its turn. */
static bool put_in_order(hs_files *files)
{
    for (size_t i = 0; files->count > 1 && i < files->count; i++) {
        hs_file *file = &files->list[i];
        HS_SCOPED(hs_snapshot_free) hs_snapshot first = {.head_only = true};
        if (file->reopens && read_text(file, &first) == HS_READ_WHOLE)
            file->start = isnan(first.stamp.step) ? first.stamp.time : first.stamp.step;
        hs_file_close(file);
    }
    return hs_sort_by_start(files->list, files->count, sizeof *files->list,
                            offsetof(hs_file, start));
}

static bool start(hs_feed *f)
{
    f->started = true;
    f->snapshot.energy_name = f->task->options->energy;
    if (f->files->list->format != HS_FOREIGN_FILE)
        return f->task->options->ignore_times || put_in_order(f->files);
    HS_AUTO const char **paths = hs_alloc(f->files->count, sizeof *paths);
    for (size_t i = 0; paths && i < f->files->count; i++)
        paths[i] = f->files->list[i].path;
    return paths && (f->foreign = hs_foreign_open(paths, f->files->count, &f->task->topology));
}

int hs_feed_next(hs_feed *f)
{
    if (!f->started && !start(f))
        return -1;
    while (f->at < f->files->count) {
        hs_file *file = &f->files->list[f->at];
        hs_read status =
            f->foreign ? hs_foreign_read(f->foreign, &f->snapshot) : read_text(file, &f->snapshot);
        if (status == HS_READ_WHOLE)
            return 1;
        if (status == HS_READ_BAD || (status == HS_READ_CUT && !hs_task_salvage(f->task, "frames")))
            return -1;
        if (f->foreign ? status == HS_READ_END : !f->snapshot.unread) {
            hs_file_close(file);
            f->at = f->foreign ? f->files->count : f->at + 1;
        }
    }
    return 0;
}

/* LAMMPS's extended XYZ names no units, but has the temperature of its velocities, which is a
 * million times higher if they are in Angstrom/fs than if they are in Angstrom/ps. */
static void read_thermometer(hs_snapshot *s)
{
    double twice_energy = 0;
    if (s->thermometer < COLDEST_KELVIN || s->momenta || s->energy_unit > 0 || *s->facts.units.text)
        return;
    for (const hs_atom *atom = s->atoms; atom < s->atoms + s->count; atom++)
        twice_energy +=
            (atom->mass > 0 ? atom->mass : hs_element_mass(s->kinds[atom->kind].element.text)) *
            hs_dot3(atom->velocity, atom->velocity);
    for (hs_unit_system system = HS_REAL; system <= HS_METAL; system++) {
        const hs_units *u = &hs_unit_systems[system];
        double temperature = twice_energy * u->mass * pow(u->length / u->time, 2) /
                             (3 * (double)s->count * u->boltzmann);
        if (fabs(log(temperature / s->thermometer)) < log(3))
            hs_word_set(&s->facts.units, hs_unit_names[system]);
    }
}

bool hs_feed_settle(hs_feed *f, bool hinted, hs_stamp *stamp)
{
    hs_task *task = f->task;
    hs_snapshot *s = &f->snapshot;
    if (!task->units)
        read_thermometer(s);
    if (!hs_task_learn(task, &s->facts, s->stamp.place) ||
        (!task->units && !hs_task_settle_units(task, hinted)))
        return false;
    const hs_units *u = task->units;
    if (s->time_unit_guessed && task->certainty == HS_UNITS_KNOWN)
        s->time_unit = s->speed_unit = 0;
    /* In reduced units a binary file's numbers are as they were, and ASE's time has its own unit.
     */
    double scale = s->time_unit == 0 || (u->reduced && f->foreign)
                       ? 1
                       : s->time_unit / (u->reduced ? HS_ASE_TIME : u->time);
    if (u->reduced && f->foreign)
        s->facts.interval = s->own_interval;
    *stamp = s->stamp;
    stamp->time *= scale;
    stamp->blur *= scale;
    if (task->options->ignore_times)
        stamp->step = stamp->time = NAN;
    return true;
}

bool hs_feed_doubt_units(hs_feed *f, const hs_clock *clock)
{
    hs_task *task = f->task;
    const hs_snapshot *s = &f->snapshot;
    const hs_units *u = task->units;
    bool xyz = f->files->list->format == HS_XYZ_FILE, timed = task->dt == 0 && task->timestep == 0;
    if (!xyz && s->length_unit == 0 && !hs_task_need_units(task, &s->facts, "a position", "all"))
        return false;
    if (timed && s->time_unit_guessed && task->certainty == HS_UNITS_KNOWN && !u->reduced &&
        u->time != HS_FEMTOSECOND)
        return hs_task_doubt(task, "units", HS_OF_MOTION,
                             "the file looks like GPUMD's, whose times are in fs, but they are "
                             "taken in those of --units; for fs, give --units real");
    if (timed && f->foreign && s->own_interval == 1 && hs_clock_steps(clock) == 1)
        return hs_task_doubt(task, "timestep", HS_OF_MOTION,
                             "the frames are one step and 1 ps apart, as programs that "
                             "convert files make up; give --dt with --ignore-times");
    /* Outside LAMMPS, eV and Angstrom go with fs at least as often as with ps. */
    double steps = hs_clock_steps(clock), interval = hs_clock_interval(clock);
    if (xyz && timed && s->time_unit == 0 && s->energy_unit > 0 &&
        u == &hs_unit_systems[HS_METAL] &&
        (steps > 1 ? interval / steps > LONGEST_TIMESTEP : interval >= 2))
        return hs_task_doubt(task, "units", HS_OF_MOTION,
                             "the times have no unit, and are taken in ps, which puts the frames "
                             "%g ps apart; for fs, give --units real",
                             interval);
    bool borrowed = isnan(s->stamp.time) && (task->joint || task->logged_times[1] > 0) &&
                    !hs_header_get(&task->header, "doubt.units");
    if (xyz && timed && !borrowed && (s->time_unit == 0 || s->time_unit_guessed))
        return hs_task_need_units(task, &s->facts, "the time", HS_OF_MOTION);
    return !xyz || !s->column[HS_ROLE_VELOCITY] || s->momenta || s->speed_unit > 0 ||
           hs_task_need_units(task, &s->facts, "the velocities", "shear_modes sound_modes");
}
