/* Whether the currents of the fluxes suit the species that other files show. */
#ifndef HS_FLUXES_COMPANY_H
#define HS_FLUXES_COMPANY_H

#include "fluxes/rows.h"

/* The particles or the topology beside the fluxes. */
typedef struct {
    bool known, partial, mixed, has_currents; /* the second: some atoms may be left out */
    hs_stamp first, second;
} hs_company;

/* For a heat flux that may lack currents. */
bool hs_doubt_mixture(hs_task *task, const hs_rows *rows, const hs_company *company);

/* A compute over a group must take in the whole species that its current is named after. */
bool hs_check_members(hs_task *task, const hs_rows *rows, const hs_system *system);

/* For --charge without particles: there is one for each current, and they must balance. */
bool hs_check_charges(hs_task *task, const hs_rows *rows, const double *charges);

#endif
