#include "settle/clock.h"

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
    double spacing = clock->spacing,
           slack = by_steps(clock) ? 0 : fmin(TOLERANCE * spacing + 4 * stamp->blur, 0.4 * spacing);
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

double hs_clock_steps(const hs_clock *clock)
{
    return by_steps(clock) ? clock->spacing : 0;
}

double hs_clock_interval(const hs_clock *clock)
{
    return clock->elapsed > 0 ? clock->elapsed / clock->intervals : 0;
}

void hs_clock_report(const hs_clock *clock, const char *things)
{
    if (clock->dropped > 0)
        hs_note("%s: the %s repeats, as after a restart; repeated %s left out: %zu",
                hs_place_text(clock->first_drop).text, noun(clock), things, clock->dropped);
    if (clock->seams > 0)
        hs_note("%s: the restart does not go on from the %s before it, so a new run "
                "begins there (such places: %zu)",
                hs_place_text(clock->first_seam).text, things, clock->seams);
    if (clock->runs_from_top > 0)
        hs_note("%s: the %s starts over; taking %zu independent runs. If the first was "
                "equilibration, leave it out with --skip",
                hs_place_text(clock->first_top).text, noun(clock), clock->runs_from_top + 1);
}
