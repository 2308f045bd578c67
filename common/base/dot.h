/* The scalar product in three dimensions, for inner loops. */
#ifndef HS_BASE_DOT_H
#define HS_BASE_DOT_H

static inline double hs_dot3(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

#endif
