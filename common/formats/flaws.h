/* Why a compute of LAMMPS does not give the whole flux. Each returns the reason, or NULL. */
#ifndef HS_FORMATS_FLAWS_H
#define HS_FORMATS_FLAWS_H

#include "formats/script.h"

/* For compute pressure or stress/atom. */
const char *hs_stress_flaw(const hs_script *script, const hs_cells *compute);

/* For that element of compute heat/flux. */
const char *hs_heat_flaw(const hs_script *script, const hs_cells *compute, long index);

/* For the compute whose temperature gives a pressure its kinetic part. */
const char *hs_thermometer_flaw(const hs_script *script, const char *id);

/* What spoils the stress and the heat flux, by whatever compute. */
const char *hs_run_flaw(const hs_script *script);

#endif
