/* What a LAMMPS log tells of the settings, by the commands that it echoes and by its reports. */
#ifndef HS_IMPORT_SCRIPT_H
#define HS_IMPORT_SCRIPT_H

#include "stream/record.h"
#include "table/cells.h"

/* thermo_modify norm. It is unknown where no command is echoed, as on the screen. */
typedef enum { HS_NORM_UNKNOWN, HS_NORM_DEFAULT, HS_NORM_YES, HS_NORM_NO } hs_norm;

/* A zeroed one knows nothing. */
typedef struct {
    hs_word units;
    double timestep, atoms;
    hs_norm norm;
    bool flat, minimizing;
    hs_word printed; /* how the next line starts, if it is the output of a print command */
} hs_script;

/* Takes a line from outside the rows of a run. Returns false for one that the script printed. */
bool hs_script_take(hs_script *script, const hs_cells *words);

/* Whether that word of the line is there, and is `word`. */
bool hs_has_word(const hs_cells *words, size_t index, const char *word);

#endif
