/* Usage: sequence KERNEL STEPS SEED, or with no arguments the list of sets and their kernels.
 * Writes a table of three independent fluxes, each with a Green-Kubo integral of exactly 1. */
#include "../support/kernels.h"
#include "base/memory.h"

#include <stdio.h>
#include <string.h>

/* The set "acid" is the ACID test of Toraman, Fauconnier and Verstraelen (molmod/acid). */
static const struct {
    const char *set, *name;
    term terms[4];
} kernels[] = {
    {"acid", "exp1p", {{DECAY, 1, 5, 0}}},
    {"acid", "exp1w", {{DECAY, 0.9, 5, 0}, {WHITE, 0.1, 0, 0}}},
    {"acid", "exp2", {{DECAY, 0.5, 2, 0}, {DECAY, 0.5, 5, 0}}},
    {"acid", "sho1pcrit", {{SWING, 1, 1 / 0.04, 0.5}}},
    {"acid", "sho1pover", {{SWING, 1, 1 / 0.15, 0.2}}},
    {"acid", "sho1punder", {{SWING, 1, 1 / 0.03, 1.4}}},
    {"acid", "sho1wcrit", {{SWING, 0.9, 1 / 0.04, 0.5}, {WHITE, 0.1, 0, 0}}},
    {"acid", "sho1wover", {{SWING, 0.9, 1 / 0.15, 0.2}, {WHITE, 0.1, 0, 0}}},
    {"acid", "sho1wunder", {{SWING, 0.9, 1 / 0.03, 1.4}, {WHITE, 0.1, 0, 0}}},
    {"acid", "sho2crit", {{SWING, 0.8, 1 / 0.04, 0.5}, {SWING, 0.2, 1 / 0.35, 0.1}}},
    {"acid", "sho2over", {{SWING, 0.8, 1 / 0.15, 0.3}, {SWING, 0.2, 1 / 0.35, 0.1}}},
    {"acid", "sho2under", {{SWING, 0.8, 1 / 0.03, 1.4}, {SWING, 0.2, 1 / 0.35, 0.1}}},
    {"power", "pow1p", {{POWER_LAW, 1, 2, 0}}},
    {"power", "pow1w", {{POWER_LAW, 0.9, 2, 0}, {WHITE, 0.1, 0, 0}}},
    {"power", "pow1exp", {{POWER_LAW, 0.2, 5, 0}, {DECAY, 0.8, 2, 0}}},
    {"slow", "fifth", {{DECAY, 0.8, 2, 0}, {DECAY, 0.2, 40, 0}}},
    {"glass", "peak", {{DECAY, 0.7, 10, 0}, {SWING, 0.3, 33, 12}}},
    {"glass", "peaks", {{DECAY, 0.5, 20, 0}, {SWING, 0.3, 67, 4}, {SWING, 0.2, 29, 15}}},
    {"stretched", "root", {{STRETCHED, 1, 2, 0}}},
    {"stretched", "rootswing", {{STRETCHED, 0.7, 5, 0}, {SWING, 0.3, 12.5, 1}}},
    {"negative", "cage", {{DECAY, 1.5, 2, 0}, {DECAY, -0.5, 10, 0}}},
    {"negative", "late", {{DECAY, 1.25, 2, 0}, {DECAY, -0.25, 30, 0}}},
    {"negative", "backflow", {{DECAY, 1.3, 2, 0}, {POWER_LAW, -0.3, 4, 0}}},
    {"oversampled", "long", {{DECAY, 1, 40, 0}}},
    {"oversampled", "bell", {{BELL, 0.6, 12, 0}, {DECAY, 0.4, 40, 0}}},
};

static int write_table(size_t k, size_t steps, unsigned long seed)
{
    HS_SCOPED(sequences_free) sequences *source = sequences_new(kernels[k].terms, steps);
    HS_AUTO double *fluxes = hs_alloc(3 * steps, sizeof *fluxes);
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(rng, (seed * 64 + k) * 31 + steps);
    for (size_t axis = 0; fluxes && axis < 3; axis++)
        memcpy(fluxes + axis * steps, sequences_draw(source, rng), steps * sizeof *fluxes);
    gsl_rng_free(rng);
    puts("Jx Jy Jz");
    for (size_t i = 0; fluxes && i < steps; i++)
        printf("%lde-7 %lde-7 %lde-7\n", (long)(1e7 * fluxes[i]), (long)(1e7 * fluxes[steps + i]),
               (long)(1e7 * fluxes[2 * steps + i]));
    return !fluxes || fflush(stdout) != 0;
}

int main(int count, char **words)
{
    size_t steps = count == 4 ? strtoul(words[2], NULL, 10) : 0;
    for (size_t k = 0; k < HS_COUNT(kernels); k++) {
        if (count == 1)
            printf("%s %s\n", kernels[k].set, kernels[k].name);
        else if (steps > 0 && strcmp(words[1], kernels[k].name) == 0)
            return write_table(k, steps, strtoul(words[3], NULL, 10));
    }
    if (count > 1)
        fputs("Usage: sequence [KERNEL STEPS SEED]\n", stderr);
    return count > 1 ? 2 : 0;
}
