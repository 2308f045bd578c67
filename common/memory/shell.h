/* The coefficients of one shell of wave vectors, from the rows of its spectra. */
#ifndef HS_MEMORY_SHELL_H
#define HS_MEMORY_SHELL_H

#include "memory/kernel.h"
#include "result/result.h"

typedef enum { HS_MEMORY_ETA, HS_MEMORY_ETA_L, HS_MEMORY_KAPPA, HS_MEMORY_COUNT } hs_coefficient;

enum { HS_SHELL_SERIES = 7, HS_LEAST_MEMORY_LAGS = 6 };

typedef struct {
    double q, dt;
    size_t count, blocks;            /* lags in each series, and replicates of it */
    double *series[HS_SHELL_SERIES]; /* [sample * count + lag], or NULL where there is none */
    hs_kernel shear, sound;

    /* Of the sample that was solved last. */
    double variance[HS_MEMORY_COUNT], density_variance;
} hs_shell;

/* `rows` are those of one q, in order of omega. */
bool hs_shell_init(hs_shell *shell, const hs_result *spectrum, const size_t *rows, size_t count);
void hs_shell_free(hs_shell *shell);

bool hs_shell_has(const hs_shell *shell, hs_coefficient coefficient);

/* Ct(0), which should be kT / m. NaN if there is none. */
double hs_shell_thermal_speed2(const hs_shell *shell, size_t sample);

/* Finds the kernels of a sample, as hs_table_get() numbers them. The rest are about that sample. */
void hs_shell_solve(hs_shell *shell, size_t sample);

/* The most that one of the coefficient's modes changes in a frame, in decay times or in radians of
 * isothermal sound. NaN if it is beyond measuring. */
double hs_shell_step(const hs_shell *shell, hs_coefficient coefficient);

/* The variance of the mode, times its memory function at omega, over q^2; with the kernel ended at
 * the lag `last`. Times rho m / kT it is a viscosity, and times n / (k T^2) the conductivity. The
 * imaginary part is the sine transform, which a relaxation makes positive. */
double complex hs_shell_response(const hs_shell *shell, hs_coefficient coefficient, size_t last,
                                 double omega);

#endif
