#include "helfand/basis.h"

#include <math.h>

static double product(const hs_basis *basis, const hs_mix *a, const hs_mix *b)
{
    return hs_walks_product(basis->walks, a, b, basis->lag, basis->sample);
}

hs_mix hs_basis_remove(const hs_basis *basis, const hs_mix *mix, double *parts)
{
    hs_mix left = *mix;
    for (size_t d = 0; d < basis->count; d++) {
        double part = product(basis, &basis->directions[d], &left);
        for (size_t m = 0; m < basis->walks->group->members; m++)
            left.of[m] -= part * basis->directions[d].of[m];
        if (parts)
            parts[d] = part;
    }
    return left;
}

void hs_basis_extend(hs_basis *basis, const hs_mix *mix, double least, double *parts)
{
    size_t members = basis->walks->group->members;
    hs_mix left = hs_basis_remove(basis, mix, parts);
    /* Against the terms of the sum, which may cancel before anything is removed. */
    double variance = product(basis, &left, &left), terms = 0;
    for (size_t m = 0; m < members; m++) {
        hs_mix term = {0};
        term.of[m] = mix->of[m];
        terms += product(basis, &term, &term);
    }
    if (basis->count == members || !(variance > least * terms))
        return;
    for (size_t m = 0; m < members; m++)
        left.of[m] /= sqrt(variance);
    if (parts)
        parts[basis->count] = sqrt(variance);
    basis->directions[basis->count++] = left;
}
