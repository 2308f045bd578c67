/* The fluid and the box for which hydrodynamics is to predict. Each property comes from the first
 * of: what the user gives, the results in the input, and the theory of hard spheres. */
#ifndef HS_PREDICTION_MEDIUM_H
#define HS_PREDICTION_MEDIUM_H

#include "stream/reader.h"
#include "theory/hydro.h"

#define HS_HYDRO_DENSITY 0.471 /* as in hs-sim */
enum { HS_HYDRO_PARTICLES = 500 };

typedef enum {
    HS_P_DENSITY,
    HS_P_PARTICLES,
    HS_P_KT,
    HS_P_C_S,
    HS_P_C_P,
    HS_P_GAMMA,
    HS_P_ETA,
    HS_P_ETA_L,
    HS_P_KAPPA,
    HS_P_ZETA,
    HS_PROPERTIES
} hs_property;

typedef struct {
    hs_header header; /* the state, the properties and the commands, for a result to inherit */
    hs_hydro hydro;
    double box[3][3];
    double thermal_speed2; /* kT / m */
    double c_v;            /* of a particle, over Boltzmann's constant */
} hs_medium;

void hs_medium_free(hs_medium *medium);

/* Fills a zeroed medium. `given` is NaN where the user gave nothing; `reader` may be NULL. */
bool hs_medium_find(const double given[HS_PROPERTIES], hs_reader *reader, hs_medium *medium);

#endif
