/* Which columns of a flux table hold what. */
#ifndef HS_IMPORT_COLUMNS_H
#define HS_IMPORT_COLUMNS_H

#include "stream/trajectory.h"
#include "table/cells.h"
#include "units/systems.h"

/* The values of a row: the fluxes, in the order of hs_moment, and then these. */
typedef enum { HS_STEP = HS_MOMENTS, HS_TIME, HS_TEMPERATURE, HS_VOLUME, HS_VALUES } hs_value;

enum { HS_MOST_SOURCES = 9 + 3 + HS_VALUES - HS_MOMENTS };

/* A column, and the value that it adds to. Two that give one stress, xy and yx, are averaged. */
typedef struct {
    const char *wanted; /* as the user named it; NULL for a column that is found by itself */
    size_t value, column;
    double factor;
    bool labelled; /* with its component, as in xy=COLUMN */
    bool variable; /* a LAMMPS variable, v_NAME, whose formula may hold anything */
} hs_column;

typedef struct {
    hs_cells stress, heat_flux;
    hs_column list[HS_MOST_SOURCES];
    size_t wanted, count; /* the fluxes come first */
} hs_columns;

/* Fills a zeroed set from the lists of the options, each of which may be NULL. */
bool hs_columns_parse(hs_columns *columns, const char *stress, const char *heat_flux);
void hs_columns_free(hs_columns *columns);

/* Finds the columns among a table's names, and those of step, time, temperature and volume where
 * it has them. The message lists the names. */
bool hs_columns_find(hs_columns *columns, const char *const *names, size_t count);

#endif
