/* Other programs' files as trajectories: LAMMPS dumps and extended XYZ give particles; tables and
 * LAMMPS logs give Helfand moments. hs-import(1) describes the formats. */
#ifndef HS_IMPORT_IMPORT_H
#define HS_IMPORT_IMPORT_H

#include "io/source.h"
#include "stream/writer.h"

typedef enum { HS_WRAPPED, HS_UNWRAPPED } hs_wrapping;
typedef enum { HS_PER_VOLUME, HS_TOTAL, HS_PER_ATOM } hs_flux_form;

/* Numbers are in the file's units. 0, NULL, and -1 for a choice, mean "not given". */
typedef struct {
    int units; /* an hs_unit_system */
    double dt, timestep, temperature;
    const char *mass;
    long skip;
    bool salvage, ignore_times, keep_drift;

    int positions; /* an hs_wrapping */

    const char *stress, *heat_flux;
    int stress_form, heat_flux_form; /* each an hs_flux_form */
    double volume;
    long particles;
    const char *log_run;
} hs_import_options;

#define HS_IMPORT_DEFAULTS                                                                         \
    {                                                                                              \
        .units = -1, .positions = -1, .stress_form = -1, .heat_flux_form = -1                      \
    }

/* Finds the faults of the options that show without a file. */
bool hs_import_check(const hs_import_options *options);

/* Writes one trajectory from the files, taken as if joined. No paths means standard input.
 * `extra` holds keys for the header, such as the command. */
bool hs_import_files(const char *const *paths, size_t count, const hs_import_options *options,
                     const hs_output *output, const hs_header *extra);

/* The same from one source, which stays the caller's. */
bool hs_import_source(hs_source *source, const hs_import_options *options, const hs_output *output,
                      const hs_header *extra);

#endif
