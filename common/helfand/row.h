/* The table of a result of kind "transport", which both estimators fill. */
#ifndef HS_HELFAND_ROW_H
#define HS_HELFAND_ROW_H

#include "result/result.h"

/* The measured columns, in order. */
typedef enum {
    HS_PRESSURE,
    HS_ETA,
    HS_ZETA,
    HS_ETA_L,
    HS_KAPPA,
    HS_DIFFUSION,
    HS_DIFFUSION_INFINITE,
    HS_COEFFICIENTS
} hs_coefficient;

/* Starts the one-row table with the state from the header, and returns its measured columns. */
bool hs_transport_row(hs_result *result, size_t blocks, const double *weights, const char *status,
                      hs_column *columns[HS_COEFFICIENTS]);

/* Adds a column that holds one number in every row, or returns NULL. */
hs_column *hs_table_add_constant(hs_table *table, const char *name, double value);

#endif
