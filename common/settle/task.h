/* One import: the one place where the options and what the files state become units, times and
 * doubts. Whatever scales a result gets a key `from.NAME` that says where it came from. */
#ifndef HS_SETTLE_TASK_H
#define HS_SETTLE_TASK_H

#include "formats/foreign.h"
#include "formats/script.h"
#include "settle/clock.h"
#include "settle/course.h"
#include "settle/options.h"
#include "stream/trajectory.h"
#include "units/systems.h"

/* For doubts. */
#define HS_OF_FLUXES "eta zeta kappa sigma"
#define HS_OF_MOTION "D D_species D_MS sigma shear_modes sound_modes"
#define HS_OF_TRANSPORT "eta zeta kappa " HS_OF_MOTION

#define HS_SAME_STATE 0.03   /* between an option and the mean that a file gives */
#define HS_SAME_VOLUME 2e-3  /* between files of one run, one of which may have few digits */
#define HS_WELL_LOGGED 0.005 /* the relative error of a mean that a log may stand in with */

/* Zero it, and set the first three. */
typedef struct {
    const hs_import_options *options;
    const hs_output *output;
    const hs_header *extra;

    const char *file; /* the first, for messages */
    bool joint;       /* there are particles and fluxes */
    hs_facts facts;   /* of all files so far */
    hs_topology topology;
    hs_course logged_temperature, logged_volume,
        logged_pressure; /* of a log that only tells of the run */
    int dump_matches[2]; /* of the frames' name with a log's dumps: in the runs taken, and in any */
    bool log_unproven;   /* it does not name the other files */
    bool logged_states;  /* its runs went over the same steps in different states */
    double logged_times[2]; /* the seconds that tables of the state go from and to, or 0 */
    double kinetic_energy;  /* the mean in a table, or 0 */
    bool run_chosen;        /* --log-run was for a file that only tells of the run */

    /* NULL until settled. Where only single numbers have physical units, these are SI, and a number
     * without a unit is refused. */
    const hs_units *units;
    enum { HS_UNITS_KNOWN, HS_UNITS_ASSUMED, HS_UNITS_LACKING } certainty;
    double dt, timestep, volume, temperature; /* the options, in those units */
    bool dt_used;

    hs_header header;
    hs_writer *writer;
    bool salvaged;
    bool partial; /* a log shows that the frames have only some of the atoms */
} hs_task;

void hs_task_free(hs_task *task);

/* Adds what a file states, and fails if another, or an option, contradicts it. */
bool hs_task_learn(hs_task *task, const hs_facts *facts, hs_place place);

/* Once all kinds of file have been looked at. `hinted` says that a column names a physical unit. */
bool hs_task_settle_units(hs_task *task, bool hinted);

/* For `what`, a number without a unit from a file with these facts: fails if the units are lacking,
 * and puts the quantities in doubt if they are physical and assumed. */
bool hs_task_need_units(hs_task *task, const hs_facts *facts, const char *what,
                        const char *quantities);

/* The integrator's time step by these facts, with the report of speed as a witness; or 0. */
double hs_task_timestep(const hs_task *task, const hs_facts *facts);

/* Lets the steps and times of one file give the time step of another that only counts steps. */
void hs_task_learn_clock(hs_task *task, const hs_clock *clock, const hs_facts *facts);

/* The time between the frames or rows of a clock, in the settled units. `key` is its name in the
 * header, and `quantities` are those that it scales. */
bool hs_task_interval(hs_task *task, const hs_clock *clock, const hs_facts *facts, const char *key,
                      const char *quantities, double *dt);

/* For each run of a log, which is among those taken or not: notes how well its dumps suit the
 * frames. */
void hs_task_match_dump(hs_task *task, const hs_script *script, bool taken);

/* Whether a temperature or a volume is that of a log, or the log has none. */
bool hs_log_agrees(hs_level logged, double value);

/* Between two steps: by a log's column, or else by the box that it printed, if that has stayed. */
hs_level hs_task_logged_volume(const hs_task *task, double first, double last);

/* Once a clock has seen all its frames or rows: a log speaks only for the steps that it covers,
 * and over those its state must be steady, and that of the options. */
bool hs_task_check_log(hs_task *task, const hs_clock *clock, const char *quantities);

/* Where --dt or the head of a file gives the interval, only the length of the run is a witness.
 * `ratio` is that of the `things` to that of a table, which may be off by the factor `most`. */
bool hs_task_check_span(hs_task *task, double ratio, double most, const char *things);

/* The same against the tables of the state, if they have times, for so many intervals in SI. */
bool hs_task_check_logged_span(hs_task *task, double intervals, double dt, const char *things);

/* Raises a doubt: in the header, or once that is written, in a record. */
bool hs_task_doubt(hs_task *task, const char *word, const char *quantities, const char *advice, ...)
    HS_PRINTF(4, 5);

/* Sets `from.NAME`. The text starts with "file", "option" or "default". */
bool hs_task_from(hs_task *task, const char *name, const char *source, ...) HS_PRINTF(3, 4);

/* For input that broke off, with the message set: passes with a note if the user allows it. */
bool hs_task_salvage(hs_task *task, const char *things);

/* Starts the trajectory. The temperature and the common mass are in the settled units, or 0. */
bool hs_task_start(hs_task *task, hs_system *system, double temperature, double mass);
bool hs_task_end(hs_task *task);

/* Folds numbers into the identifier of a run, which starts from 0. */
int64_t hs_fold_run_id(int64_t run_id, const double *values, size_t count);

#endif
