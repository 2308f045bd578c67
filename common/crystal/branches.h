/* The limit at q = 0 of each branch of a crystal: one column of the phonons, in one direction. */
#ifndef HS_CRYSTAL_BRANCHES_H
#define HS_CRYSTAL_BRANCHES_H

#include "extrap/limits.h"

/* What a branch measures. A shear strain causes no heating, so its modulus has the first two. */
enum { HS_ISOTHERMAL_MODULUS = 1, HS_ADIABATIC_MODULUS = 2, HS_VISCOUS = 4, HS_CONDUCTING = 8 };

typedef struct {
    int along[3], polarization; /* 0 is longitudinal */
    unsigned measures;
} hs_branch_label;

/* A label for each row. Zeroed, it is empty. */
typedef struct {
    hs_limit_rows rows;
    hs_branch_label *labels;
    size_t capacity;
} hs_branch_limits;

/* A row is named for its column and direction, as in M_T1_110. The boxes own the names. */
bool hs_find_branch_limits(const hs_limit_study *study, hs_boxes *boxes, hs_branch_limits *limits);
void hs_branch_limits_free(hs_branch_limits *limits);

#endif
