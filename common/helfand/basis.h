/* Sums of a group's members whose steps over one lag are uncorrelated and of unit variance, by the
 * method of Gram and Schmidt. A member that is given twice, is a sum of others, or does not move
 * adds nothing to them, and no result depends on how the members are normalized. */
#ifndef HS_HELFAND_BASIS_H
#define HS_HELFAND_BASIS_H

#include "helfand/sampling.h"

/* It starts empty, from the first three. */
typedef struct {
    const hs_walks *walks;
    size_t lag, sample;
    size_t count;
    hs_mix directions[HS_MOST_MEMBERS];
} hs_basis;

/* What is left of a sum without its parts along the basis. `parts`, unless NULL, gets those. */
hs_mix hs_basis_remove(const hs_basis *basis, const hs_mix *mix, double *parts);

/* Adds what is left as a direction, unless that is under `least` of the sum's variance. `parts`,
 * unless NULL, gets the sum's part along each direction, the new one included. */
void hs_basis_extend(hs_basis *basis, const hs_mix *mix, double least, double *parts);

/* For `least`. Below the first, a current is the rounding of others in a file. Below the second,
 * what is left of anything is the rounding of the tally. */
#define HS_DEPENDENT 1e-7
#define HS_ROUNDING 1e-13

#endif
