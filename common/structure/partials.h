/* The species of each particle, and the pairs of species that partial functions are made for. */
#ifndef HS_STRUCTURE_PARTIALS_H
#define HS_STRUCTURE_PARTIALS_H

#include "result/table.h"
#include "stream/species.h"

enum { HS_MOST_PARTIAL_SPECIES = 16 };
enum { HS_MOST_PAIRS = HS_MOST_PARTIAL_SPECIES * (HS_MOST_PARTIAL_SPECIES + 1) / 2 };

/* Zeroed, it has no species and no pairs. */
typedef struct {
    hs_composition composition;
    size_t pairs;
    unsigned char *of; /* each particle's species */
} hs_partials;

/* Fails unless the particles have species. */
bool hs_partials_init(hs_partials *partials, const hs_system *system);
void hs_partials_free(hs_partials *partials);

/* Pairs are in the order AA, AB, ..., BB, BC and so on. */
size_t hs_pair_index(size_t species, size_t a, size_t b);
void hs_pair_species(size_t species, size_t pair, size_t *a, size_t *b);

/* The column of a pair, such as S_A_B for the letter S. Fails if the name is too long. */
bool hs_pair_name(hs_word *name, char letter, const hs_composition *composition, size_t pair);

/* Whether a result has that column for every pair of two or more species; if so, of what. */
bool hs_table_has_partials(const hs_table *table, const hs_header *header, char letter,
                           hs_composition *composition);

void hs_mole_fractions(const hs_composition *composition, double *fractions);

/* Of the density modes, one combination is uncorrelated with every concentration. Its amount of
 * each species is S^-1 x, scaled to be 1 for a particle that is added at the mean composition x.
 * Writes those, and returns its structure factor; NaN unless the S of the pairs are a positive
 * matrix. */
double hs_density_at_fixed_concentration(size_t species, const double *S, const double *x,
                                         double *amounts);

/* Of two species: x_A x_B / S_cc, which at q = 0 is the thermodynamic factor. */
double hs_concentration_factor(const double S[3], const double x[2]);

/* A larger factor at the smallest q is not that of a solution: something that the header does not
 * show, such as charges or bonds, keeps the two species together. */
#define HS_BOUND_FACTOR 50

/* Whether the composition fluctuates over long distances, and so has a slow mode. It does not among
 * the atoms of one molecule, nor between the two ions of a salt, where charge is screened. */
bool hs_concentration_is_free(const hs_header *header);

#endif
