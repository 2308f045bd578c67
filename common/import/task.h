/* What the importers share: the files in turn, their units, and the start of the output. */
#ifndef HS_IMPORT_TASK_H
#define HS_IMPORT_TASK_H

#include "import/import.h"
#include "stream/trajectory.h"
#include "units/systems.h"

typedef enum {
    HS_TABLE_FILE,
    HS_LOG_FILE,
    HS_DUMP_FILE,
    HS_XYZ_FILE,
    HS_VECTOR_FILE
} hs_file_format;

typedef struct {
    const hs_import_options *options;
    const hs_output *output;
    const hs_header *extra;
    const char *const *paths; /* those not yet opened */
    size_t paths_left;
    hs_source *source, *owned;
    const char *file; /* the source's name; lasts as long as the task */
    hs_file_format format;
    const hs_units *units; /* NULL until settled */
    bool units_assumed, salvaged;
} hs_task;

typedef struct {
    const char *file;
    long line;
} hs_place;

/* For `return hs_place_fail(place, "...");`: puts "FILE, line N: " in front. */
#define hs_place_error(place, ...) hs_line_error((place).file, (place).line, __VA_ARGS__)
#define hs_place_fail(...) (hs_place_error(__VA_ARGS__), false)

/* Tells the format of the current source by its content. */
bool hs_task_detect(hs_task *task);

/* Opens the next file: 1, 0 if none is left, or -1. */
int hs_task_next_file(hs_task *task);

/* Settles the units: those that the file states (or NULL), else the option, else `usual`. */
bool hs_task_settle_units(hs_task *task, hs_place place, const char *stated, hs_unit_system usual);

/* For input that broke off, with the message set: passes with a note if the user allows it. */
bool hs_task_salvage(hs_task *task, const char *things);

/* Starts the trajectory. The temperature and the common mass are in the file's units, or 0. */
hs_writer *hs_task_start(const hs_task *task, hs_system *system, double temperature, double mass);

/* Folds numbers into the identifier of a run, which starts from 0. */
int64_t hs_fold_run_id(int64_t run_id, const double *values, size_t count);

bool hs_import_frames(hs_task *task);
bool hs_import_fluxes(hs_task *task);

#endif
