#include "import/clock.h"

#include "io/number.h"

#include <math.h>

#define TOLERANCE 0.02 /* of the spacing, for times that were rounded */
#define SIX_DIGITS 1e-5

enum { MOST_REPEATS = 1000 };

static bool by_steps(const hs_clock *clock)
{
    return !isnan(clock->first.step);
}

static double reading(const hs_clock *clock, const hs_stamp *stamp)
{
    return by_steps(clock) ? stamp->step : stamp->time;
}

static const char *noun(const hs_clock *clock)
{
    return by_steps(clock) ? "step" : "time";
}

/* Even steps are uneven times if the time step changes. One jump alone is a reset of the time. */
static bool add_interval(hs_clock *clock, const hs_stamp *stamp)
{
    double gap = stamp->time - clock->latest.time;
    if (isnan(gap))
        return true;
    double mean = clock->intervals > 0 ? clock->elapsed / clock->intervals : gap;
    bool jumped = fabs(gap - mean) > TOLERANCE * mean + SIX_DIGITS * fabs(stamp->time);
    if (jumped && clock->time_jumped)
        return hs_place_fail(stamp->place,
                             "uneven time steps: the time advances by %g here, and by %g before; "
                             "keep a part with one time step (--skip leaves out the start)",
                             gap, mean);
    clock->time_jumped = jumped;
    if (!jumped) {
        clock->elapsed += gap;
        clock->intervals++;
    }
    return true;
}

static hs_tick take(hs_clock *clock, const hs_stamp *stamp, hs_tick tick)
{
    clock->latest = *stamp;
    clock->behind = false;
    clock->repeats = 0;
    clock->taken++;
    clock->in_run = tick == HS_NEXT ? clock->in_run + 1 : 1;
    if (tick == HS_FROM_TOP && clock->runs_from_top++ == 0)
        clock->first_top = stamp->place;
    return tick;
}

static hs_tick drop(hs_clock *clock, const hs_stamp *stamp, hs_tick tick)
{
    if (tick == HS_SAME && ++clock->repeats == MOST_REPEATS) {
        hs_place_error(stamp->place, "%s %.12g has come %d times; remove the repeats", noun(clock),
                       reading(clock, stamp), MOST_REPEATS);
        return HS_UNEVEN;
    }
    if (tick == HS_SAME)
        clock->latest = *stamp;
    clock->behind = tick == HS_PAST;
    if (clock->dropped++ == 0)
        clock->first_drop = stamp->place;
    return tick;
}

static hs_tick refuse(const hs_clock *clock, const hs_stamp *stamp)
{
    double now = reading(clock, stamp), before = reading(clock, &clock->latest);
    if (isnan(now))
        hs_place_error(stamp->place, "there is no %s here, as there was before; mend the file",
                       noun(clock));
    else if (now < before || clock->behind)
        hs_place_error(stamp->place,
                       "uneven time steps: %s %.12g is out of order, after %.12g; give the files "
                       "in the order of time (ls -v), and import separate runs apart",
                       noun(clock), now, before);
    else
        hs_place_error(stamp->place,
                       "uneven time steps: %s %.12g follows %.12g, but the spacing was %.12g; keep "
                       "an evenly spaced part (--skip leaves out the start)%s",
                       noun(clock), now, before, clock->spacing,
                       by_steps(clock) ? "" : ". If they are only rounded: --ignore-times");
    return HS_UNEVEN;
}

hs_tick hs_clock_tick(hs_clock *clock, const hs_stamp *stamp)
{
    if (clock->taken == 0)
        clock->first = *stamp;
    if (isnan(reading(clock, &clock->first)) && !(isnan(stamp->step) && isnan(stamp->time))) {
        hs_place_error(clock->first.place,
                       "there is no step or time here, as there is later; mend the file");
        return HS_UNEVEN;
    }
    if (clock->taken == 0 || isnan(reading(clock, &clock->first)))
        return take(clock, stamp, HS_NEXT);
    double spacing = clock->spacing, slack = by_steps(clock) ? 0 : TOLERANCE * spacing;
    double gap = reading(clock, stamp) - reading(clock, &clock->latest);
    double since_first = reading(clock, stamp) - reading(clock, &clock->first);
    if (fabs(gap) <= slack)
        return drop(clock, stamp, HS_SAME);
    if (fabs(since_first) <= slack)
        return take(clock, stamp, HS_FROM_TOP);
    if (gap < 0 && since_first > 0 && fabs(remainder(gap, spacing)) <= slack)
        return drop(clock, stamp, HS_PAST);
    if (!(gap > 0 && isfinite(gap)) || clock->behind ||
        (spacing > 0 && fabs(gap - spacing) > slack))
        return refuse(clock, stamp);
    if (!add_interval(clock, stamp))
        return HS_UNEVEN;
    clock->spacing = by_steps(clock) ? gap : clock->elapsed / clock->intervals;
    return take(clock, stamp, HS_NEXT);
}

bool hs_clock_seam(hs_clock *clock)
{
    enum { SHORTEST_RUN = 3 }; /* rounded or constant times would make a run of every few */
    if (clock->in_run < SHORTEST_RUN)
        return hs_place_fail(clock->latest.place,
                             "%s %.12g comes again with other data; if the file's times mean "
                             "nothing or are rounded, give --ignore-times and --dt",
                             noun(clock), reading(clock, &clock->latest));
    clock->in_run = 1;
    clock->dropped--;
    if (clock->seams++ == 0)
        clock->first_seam = clock->latest.place;
    return true;
}

bool hs_clock_dt(const hs_clock *clock, const hs_import_options *options, double timestep,
                 double *dt)
{
    double steps = by_steps(clock) ? clock->spacing : 0;
    double stated = clock->elapsed > 0 ? clock->elapsed / clock->intervals : steps * timestep;
    double given = options->dt > 0 ? options->dt : steps * options->timestep;
    *dt = hs_round_digits(given > 0 ? given : stated, 10);
    if (!(*dt > 0 && isfinite(*dt)))
        return steps > 0 ? hs_place_fail(clock->latest.place,
                                         "no time step is known: the file counts steps, %g at a "
                                         "time; give the integrator's --timestep, or --dt",
                                         steps)
                         : hs_place_fail(clock->latest.place,
                                         "no time step is known: the file has no steps or times; "
                                         "give --dt, the time between frames or rows");
    if (given > 0 && stated > 0 && fabs(given - stated) > TOLERANCE * stated)
        hs_note("%s: by the file the spacing is %g, but by the option it is %g, which is used; "
                "check the option and --units",
                clock->first.place.file, stated, given);
    if (options->timestep > 0 && steps == 0)
        hs_note("%s counts no steps, so --timestep is not used", clock->first.place.file);
    return true;
}

void hs_clock_report(const hs_clock *clock, const char *things)
{
    if (clock->dropped > 0)
        hs_note("%s, line %ld: the %s repeats, as after a restart; repeated %s left out: %zu",
                clock->first_drop.file, clock->first_drop.line, noun(clock), things,
                clock->dropped);
    if (clock->seams > 0)
        hs_note("%s, line %ld: the restart does not go on from the %s before it, so a new run "
                "begins there (such places: %zu)",
                clock->first_seam.file, clock->first_seam.line, things, clock->seams);
    if (clock->runs_from_top > 0)
        hs_note("%s, line %ld: the %s starts over; taking %zu independent runs. If the first was "
                "equilibration, leave it out with --skip",
                clock->first_top.file, clock->first_top.line, noun(clock),
                clock->runs_from_top + 1);
}
