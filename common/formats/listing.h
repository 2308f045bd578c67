/* A listing is a file of rows: a table, a LAMMPS log, a GROMACS energy file. It has one section, or
 * in a log one a run. hs_listing_next() gives for each HS_READ_HEADING, HS_READ_WHOLE for every
 * row, and HS_READ_CLOSED, by when its facts are complete. After HS_READ_CUT only the closing of
 * the section and the end follow. */
#ifndef HS_FORMATS_LISTING_H
#define HS_FORMATS_LISTING_H

#include "formats/detect.h"
#include "formats/facts.h"
#include "formats/script.h"

typedef struct {
    const char *name;
    const char *unit;    /* as it stands apart from the name, or as the format has it; or "" */
    const char *keyword; /* what LAMMPS was asked for, where a log shows it; else the name */
    bool tension;        /* a stress with the sign opposite to that of a pressure */
} hs_label;

typedef struct hs_listing hs_listing;
struct hs_listing {
    hs_source *source; /* borrowed */
    hs_place place;    /* of the heading or the row read last */
    hs_facts facts;
    const hs_script *script; /* the commands so far, if this is a log */

    bool has_runs; /* its sections are runs, of which some are chosen */

    /* These last until the next heading. */
    hs_label *labels;
    size_t width;
    const char *refusal; /* why the section cannot be used, or NULL */
    bool minimization, unnamed;
    bool unfollowed; /* a log has the command that wrote it, but that does not fit its columns */
    const hs_cells *averager; /* the fix ave/time that wrote it, where a log shows that */
    const char *stress;       /* the columns of the pressure tensor, where the format fixes them */
    char *title;              /* all text above the rows but the names, or NULL */

    /* For the readers. */
    hs_read (*next)(hs_listing *listing);
    hs_read (*cell)(hs_listing *listing, size_t column, double *value);
    void (*release)(hs_listing *listing);
    const double *values; /* the row, if there is no `cell` */
    hs_word *keywords;
    size_t capacity;
    bool open, ended;
};

hs_listing *hs_listing_open(hs_source *source, hs_file_format format);
void hs_listing_close(hs_listing **listing);

hs_read hs_listing_next(hs_listing *listing);

/* A cell of the current row: HS_READ_WHOLE, with NaN if it is empty; or a failure. */
hs_read hs_listing_cell(hs_listing *listing, size_t column, double *value);

/* Starts a log that is yet unread with the settings that another ended with, if that goes on. */
bool hs_log_continue(hs_listing *log, const hs_script *script);

/* For the readers. Each returns a zeroed block of its own that starts with the listing. */
hs_listing *hs_table_listing(void);
hs_listing *hs_log_listing(void);
hs_listing *hs_vector_listing(void);
hs_listing *hs_edr_listing(void);

/* Adds a label. The texts stay the reader's. */
bool hs_listing_label(hs_listing *listing, const char *name, const char *unit);

#endif
