/* What a column's numbers are: their unit, and for a flux its form. One rule serves every format.
 * In order of rank, the witnesses are the column's definition in a log, the unit beside its name or
 * in an option, the form in an option, and the habit of LAMMPS and GROMACS. */
#ifndef HS_FLUXES_SCALE_H
#define HS_FLUXES_SCALE_H

#include "fluxes/columns.h"
#include "fluxes/unit_names.h"
#include "formats/meaning.h"
#include "settle/task.h"

/* What the file shows of a column. */
typedef struct {
    hs_word name; /* empty if there is no such column */
    size_t value;
    double share;
    hs_stated_unit unit;
    hs_meaning meaning;
    char origin;           /* c, f or v for LAMMPS's computes, fixes and variables; or 0 */
    bool defined;          /* a log has its formula, whether that was understood or not */
    bool tension, charged; /* the second for the charge current */
    int power;             /* 3 for the side of a box that gives the volume; else 1 */
} hs_evidence;

hs_evidence hs_evidence_of(const hs_listing *listing, size_t column, size_t value);

/* A cell times `factor` is in the settled units. A flux times V^volume N^atoms is then the total.
 */
typedef struct {
    double factor;
    int volume, atoms;
    bool guessed; /* nothing but habit gave its form */
} hs_scale;

/* A factor of NaN means that the column is passed over. `title` is the text above the rows. */
bool hs_scale_settle(hs_scale *scale, hs_task *task, const hs_evidence *evidence,
                     const hs_facts *facts, const char *title, hs_place place);

/* The quantities that come from a value of a row. */
const char *hs_quantities_of(size_t value, bool charge);

/* Checks --stress-unit and --heat-flux-unit. */
bool hs_scale_check(const hs_import_options *options);

#endif
