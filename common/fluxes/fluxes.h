/* From rows of fluxes to Helfand moments, by the trapezoidal rule. The rows are gone through twice:
 * to survey them for the header, and to integrate them. The calls come in the order below. */
#ifndef HS_FLUXES_FLUXES_H
#define HS_FLUXES_FLUXES_H

#include "fluxes/company.h"
#include "fluxes/survey.h"

typedef struct hs_fluxes hs_fluxes;

/* Reads all the files. `script` is that of a log of the same run, or NULL. */
hs_fluxes *hs_fluxes_read(hs_task *task, hs_files *files, const hs_script *script);
void hs_fluxes_free(hs_fluxes **fluxes);

/* For hs_task_settle_units(). */
bool hs_fluxes_name_units(const hs_fluxes *fluxes);

/* Once the units are settled. Beside particles, --skip counts frames, and `from` is the first that
 * is left; else it is NULL. */
bool hs_fluxes_survey(hs_fluxes *fluxes, const hs_stamp *from);

/* Completes the state, raises the doubts, and enters the fluxes in the system: as its frames, or
 * beside those of particles. `mixed` says that these are a mixture. Where they have currents and
 * the fluxes none, and both stamps fall on rows, *shares is set: the frames can take the heat
 * moment. */
bool hs_fluxes_describe(hs_fluxes *fluxes, hs_state *state, hs_system *system,
                        const hs_company *company, bool *shares);

double hs_fluxes_span(const hs_fluxes *fluxes); /* of time, in the stream's units */
bool hs_fluxes_are_per_atom(const hs_fluxes *fluxes);

/* Writes the rows up to that stamp, and gives the heat moment there: 1, 0 if no row has it, or -1.
 */
int hs_fluxes_until(hs_fluxes *fluxes, const hs_stamp *stamp, double heat[3]);

/* Writes the rest. */
bool hs_fluxes_finish(hs_fluxes *fluxes);

#endif
