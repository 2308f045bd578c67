#include "spectrum/transform.h"

#include "base/memory.h"

bool hs_transform_init(hs_transform *t, size_t count)
{
    *t = (hs_transform){count, .values = hs_alloc_aligned(count, sizeof(double))};
    if (!t->values)
        return false;
    double *inner = t->values + 1;
    t->cosine = fftw_plan_r2r_1d((int)count, t->values, t->values, FFTW_REDFT00, FFTW_ESTIMATE);
    if (count > 2)
        t->sine = fftw_plan_r2r_1d((int)count - 2, inner, inner, FFTW_RODFT00, FFTW_ESTIMATE);
    return (t->cosine && (t->sine || count == 2)) ||
           hs_fail("FFTW has no transform of %zu points", count);
}

void hs_transform_free(hs_transform *t)
{
    if (t->cosine)
        fftw_destroy_plan(t->cosine);
    if (t->sine)
        fftw_destroy_plan(t->sine);
    free(t->values);
    *t = (hs_transform){0};
}

void hs_transform_run(const hs_transform *t, bool odd)
{
    if (odd)
        t->values[0] = t->values[t->count - 1] = 0;
    if (!odd || t->sine)
        fftw_execute(odd ? t->sine : t->cosine);
}
