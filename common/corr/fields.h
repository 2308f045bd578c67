/* Which modes of a frame are correlated with which, and the columns that they make:
 *   F Cl Ct                 always; the currents are NaN without velocities
 *   Fm Fe Fme Clm Cle       with `energy`: m is the mass over its mean, e the energy, l the current
 *                           along q. Clm and Cle are imaginary parts, and odd in time
 *   F_A_B                   with `partial`, for each pair of species
 *   Ct1 Ct2                 with `polarized`: the two parts of Ct */
#ifndef HS_CORR_FIELDS_H
#define HS_CORR_FIELDS_H

#include "corr/correlator.h"
#include "corr/modes.h"
#include "structure/partials.h"

enum { HS_COLUMN_F, HS_COLUMN_CL, HS_COLUMN_CT, HS_USUAL_COLUMNS };

typedef struct {
    bool energy, partial, polarized;
} hs_field_choices;

/* A weighted sum of products; with none, NaN. */
typedef struct {
    hs_word name;
    size_t count, products[3];
    double weights[3];
    bool polarized; /* it is Ct in a degenerate shell */
} hs_field_column;

/* Zeroed, it is empty. */
typedef struct {
    const hs_system *system;
    bool moving;    /* the frames have velocities */
    size_t own;     /* the fields that come before the loads */
    size_t loads;   /* see corr/modes.h */
    bool energetic; /* load 0 is the energy, less `level` times the mass, over `unit` */
    bool weighted;  /* and load 1 the mass */
    double mean_mass, level, unit;
    hs_partials partials; /* the last loads are 1 for the particles of each species */
    const hs_shells *shells;
    hs_field_column *columns;
    hs_field_product *products;
    size_t column_count, column_capacity, product_capacity;
    hs_correlator_plan plan;
    hs_mode_sums *modes;
} hs_fields;

/* Lists the columns and the products. The system is borrowed. */
bool hs_fields_init(hs_fields *fields, hs_field_choices choices, const hs_header *header,
                    const hs_system *system, const hs_frame *first);
void hs_fields_free(hs_fields *fields);

/* Completes the plan for these waves, which are borrowed. */
bool hs_fields_start(hs_fields *fields, const hs_shells *shells, const hs_cell *cell);

/* A frame for the correlator. It lasts until the next call. */
const float *hs_fields_of(hs_fields *fields, const hs_frame *frame);

/* A column's mean for the whole box, from the finished correlator. */
double hs_fields_mean(const hs_fields *fields, const hs_correlator *correlator, size_t shell,
                      size_t column, size_t lag, size_t omit);

#endif
