/* Which columns of a listing hold what. */
#ifndef HS_FLUXES_COLUMNS_H
#define HS_FLUXES_COLUMNS_H

#include "formats/listing.h"
#include "settle/options.h"
#include "stream/trajectory.h"

enum { HS_MOST_NAMED_CURRENTS = 17 };

/* The values of a row: the moments' fluxes, three for each current, and what describes the state.
 */
typedef enum {
    HS_FIRST_CURRENT = HS_MOMENTS,
    HS_STEP = HS_FIRST_CURRENT + 3 * HS_MOST_NAMED_CURRENTS,
    HS_TIME_VALUE,
    HS_TEMPERATURE_VALUE,
    HS_VOLUME_VALUE,
    HS_TOTAL_ENERGY,
    HS_KINETIC_ENERGY,
    HS_POTENTIAL_ENERGY,
    HS_VALUES
} hs_value;

enum { HS_STATE_VALUES = HS_VALUES - HS_STEP, HS_MOST_SOURCES = 3 + HS_STEP + 3 };

#define HS_ABSENT SIZE_MAX

/* A column, and the value that it adds to. Two that give one stress, xy and yx, are averaged. */
typedef struct {
    size_t column, value;
    double share;
} hs_source_column;

typedef struct {
    hs_source_column fluxes[HS_MOST_SOURCES];
    size_t count;
    size_t state[HS_STATE_VALUES]; /* from HS_STEP on; each a column or HS_ABSENT */
    size_t box[9];                 /* the cell vectors, where there is no volume */
    hs_word currents[HS_MOST_NAMED_CURRENTS];
    size_t current_count;
    hs_word unused_current; /* a column that looks like one, and was not asked for; or empty */
    bool summed;            /* the heat flux has two parts */
} hs_columns;

/* Finds the faults of the options' lists that show without a file. */
bool hs_columns_check(const hs_import_options *options);

/* Finds the fluxes among the listing's labels, and the state where it has that. The message lists
 * the names. */
bool hs_columns_find(hs_columns *columns, const hs_import_options *options,
                     const hs_listing *listing);

/* Only those of the state. Returns whether there is a temperature, a volume or an energy. */
bool hs_columns_find_state(hs_columns *columns, const hs_listing *listing);

/* Whether the listing has such a column, and lacks the fluxes: those named, or else any. */
bool hs_columns_are_of_state(const hs_import_options *options, const hs_listing *listing);

#endif
