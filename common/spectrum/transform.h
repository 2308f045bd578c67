/* The sums over both signs of time of a function that is known at 0, 1, ..., n: of the function
 * times cos(pi i k / n) if it is even, or times the sine if it is odd. The two ends count half.
 * Done twice, a transform gives 2 n times the function; an odd one loses its two ends. */
#ifndef HS_SPECTRUM_TRANSFORM_H
#define HS_SPECTRUM_TRANSFORM_H

#include <fftw3.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t count; /* n + 1, at least 2 */
    double *values;
    fftw_plan cosine, sine;
} hs_transform;

bool hs_transform_init(hs_transform *transform, size_t count);
void hs_transform_free(hs_transform *transform);

/* Of `values`, in place. */
void hs_transform_run(const hs_transform *transform, bool odd);

#endif
