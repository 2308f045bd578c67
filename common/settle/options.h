/* What the user says of the files. hs-import(1) describes each option. */
#ifndef HS_SETTLE_OPTIONS_H
#define HS_SETTLE_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { HS_WRAPPED, HS_UNWRAPPED } hs_wrapping;
typedef enum { HS_PER_VOLUME, HS_TOTAL, HS_PER_ATOM } hs_flux_form;

/* Numbers are in the file's units, or in SI where their flag says so. 0, NULL, and -1 for a choice,
 * mean "not given". */
typedef struct {
    int units; /* an hs_unit_system */
    double dt, timestep, temperature;
    bool dt_si, timestep_si, temperature_si, volume_si;
    const char *mass, *charge;
    long skip;
    bool salvage, ignore_times, keep_drift;

    int positions; /* an hs_wrapping */
    const char *topology, *select, *energy;
    bool molecules, breathing;

    const char *stress, *heat_flux, *charge_current;
    const char *const *currents; /* each NAME=A,B,C */
    size_t current_count;
    const char *stress_unit, *heat_flux_unit;
    int stress_form, heat_flux_form; /* each an hs_flux_form */
    double volume;
    long particles;
    const char *log_run;
} hs_import_options;

#define HS_IMPORT_DEFAULTS                                                                         \
    {                                                                                              \
        .units = -1, .positions = -1, .stress_form = -1, .heat_flux_form = -1                      \
    }

static inline bool hs_options_name_fluxes(const hs_import_options *o)
{
    return o->stress || o->heat_flux || o->charge_current || o->current_count > 0;
}

#endif
