#include "memory/matrix.h"

hs_matrix hs_matrix_sum(double complex x, hs_matrix a, double complex y, hs_matrix b)
{
    for (int i = 0; i < a.size; i++)
        for (int j = 0; j < a.size; j++)
            a.at[i][j] = x * a.at[i][j] + y * b.at[i][j];
    return a;
}

hs_matrix hs_matrix_shift(double complex x, hs_matrix a, double complex y)
{
    return hs_matrix_sum(x, a, y, (hs_matrix){a.size, {{1}, {0, 1}, {0, 0, 1}}});
}

hs_matrix hs_matrix_product(hs_matrix a, hs_matrix b)
{
    hs_matrix product = {.size = a.size};
    for (int i = 0; i < a.size; i++)
        for (int j = 0; j < a.size; j++)
            for (int k = 0; k < a.size; k++)
                product.at[i][j] += a.at[i][k] * b.at[k][j];
    return product;
}

hs_matrix hs_matrix_inverse(hs_matrix a)
{
    if (a.size == 1)
        return (hs_matrix){1, {{1 / a.at[0][0]}}};
    hs_matrix adjugate = {.size = 3};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            const double complex *next = a.at[(i + 1) % 3], *last = a.at[(i + 2) % 3];
            adjugate.at[j][i] =
                next[(j + 1) % 3] * last[(j + 2) % 3] - next[(j + 2) % 3] * last[(j + 1) % 3];
        }
    double complex determinant = 0;
    for (int j = 0; j < 3; j++)
        determinant += a.at[0][j] * adjugate.at[j][0];
    return hs_matrix_shift(1 / determinant, adjugate, 0);
}
