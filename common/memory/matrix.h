/* Complex matrices of one row or of three, passed by value. A kernel needs millions of them, each
 * of which would cost a general routine more in calls than in arithmetic. */
#ifndef HS_MEMORY_MATRIX_H
#define HS_MEMORY_MATRIX_H

#include <complex.h>

typedef struct {
    int size;
    double complex at[3][3];
} hs_matrix;

/* x A + y B, and x A + y times the unit matrix. */
hs_matrix hs_matrix_sum(double complex x, hs_matrix a, double complex y, hs_matrix b);
hs_matrix hs_matrix_shift(double complex x, hs_matrix a, double complex y);

hs_matrix hs_matrix_product(hs_matrix a, hs_matrix b);

/* Not finite if there is none. */
hs_matrix hs_matrix_inverse(hs_matrix a);

#endif
