#include "corr/self.h"

#include "base/memory.h"
#include "corr/modes.h"
#include "corr/single_origins.h"

#include <math.h>

/* Each costs as much as the collective modes. N particles make up for the few origins. */
enum { KEPT_ORIGINS = 8 };

struct hs_self {
    const hs_shells *shells;
    size_t particles;
    hs_mode_sums *modes;
    hs_origins origins;
    double *positions; /* all x, all y, all z */
    float *steps;
};

/* The sum is the density mode of the displacements. Whole cell vectors drop out of it, so wrapped
 * positions do as well as unwrapped ones. */
static void compare(void *context, const double *then, const double *now, double *sums)
{
    hs_self *self = context;
    size_t n = self->particles;
    for (size_t i = 0; i < 3 * n; i++)
        self->steps[i] = (float)(now[i] - then[i]);
    hs_frame moved = {.precision = HS_F32,
                      .position = {self->steps, self->steps + n, self->steps + 2 * n}};
    const float *modes = hs_mode_sums_of(self->modes, &moved);
    for (size_t shell = 0; shell < self->shells->count; shell++)
        for (size_t w = self->shells->first[shell]; w < self->shells->first[shell + 1]; w++)
            sums[shell] += modes[2 * w];
}

hs_self *hs_self_new(const hs_shells *shells, const hs_cell *cell, const hs_system *system,
                     size_t max_lag, size_t every)
{
    hs_self *self = hs_alloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->shells = shells;
    self->particles = system->particles;
    self->origins = (hs_origins){
        .size = 3 * system->particles,
        .quantities = shells->count,
        .max_lag = max_lag,
        .spacing = every ? every : hs_origins_spacing(max_lag, KEPT_ORIGINS),
        .compare = compare,
        .context = self,
    };
    if (!(self->modes = hs_mode_sums_new(shells, cell, system, 0)) ||
        !(self->positions = hs_alloc(self->origins.size, sizeof(double))) ||
        !(self->steps = hs_alloc(self->origins.size, sizeof(float))))
        hs_self_free(&self);
    return self;
}

void hs_self_free(hs_self **self)
{
    if (!*self)
        return;
    hs_mode_sums_free(&(*self)->modes);
    hs_origins_free(&(*self)->origins);
    free((*self)->positions);
    free((*self)->steps);
    hs_release(self);
}

size_t hs_self_width(const hs_self *self)
{
    return hs_origins_width(&self->origins);
}

bool hs_self_add(hs_self *self, const hs_run *run, const hs_frame *frame, double *sums)
{
    for (size_t k = 0; k < 3; k++)
        for (size_t i = 0; i < self->particles; i++)
            self->positions[k * self->particles + i] = hs_frame_item(frame, frame->position[k], i);
    return hs_origins_add(&self->origins, run, self->positions, sums);
}

double hs_self_mean(const hs_self *self, const hs_blocks *blocks, size_t shell, size_t lag,
                    size_t omit)
{
    const hs_origins *origins = &self->origins;
    size_t waves = self->shells->first[shell + 1] - self->shells->first[shell];
    double terms =
        hs_blocks_total(blocks, hs_origins_index(origins, lag, origins->quantities), omit) *
        (double)(waves * self->particles);
    return terms > 0 ? hs_blocks_total(blocks, hs_origins_index(origins, lag, shell), omit) / terms
                     : NAN;
}
