/* The results of hs-eos. Each function fills a zeroed result. hs-eos(1) lists the columns. */
#ifndef HS_PRESSURES_TABLES_H
#define HS_PRESSURES_TABLES_H

#include "pressures/pressures.h"
#include "result/result.h"
#include "theory/eos.h"

/* A model at these densities. `particles`, which may be infinite, changes the pressure alone. */
bool hs_thermo_from_model(const hs_eos *eos, const double *densities, size_t count,
                          double particles, hs_result *result);

/* The fit to measured pressures at these densities; with none, one row for each pressure. */
bool hs_thermo_from_pressures(const hs_pressures *pressures, const double *densities, size_t count,
                              hs_result *result);

/* The Percus-Yevick S(q). */
bool hs_thermo_structure(double density, const double *q, size_t count, hs_result *result);

#endif
