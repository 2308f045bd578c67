/* Which command of a LAMMPS log wrote a file. */
#ifndef HS_FORMATS_OUTPUTS_H
#define HS_FORMATS_OUTPUTS_H

#include "formats/script.h"

/* It borrows from the script. */
typedef struct {
    const hs_cells *command; /* NULL if none writes a file */
    const char *file;        /* as the command names it */
    int match;               /* 0 for another name; else the higher, the more folders agree */
} hs_script_output;

/* Of the dumps or the fixes in force, the one whose file is most like `path`. */
hs_script_output hs_script_output_like(const hs_script *script, hs_defined kind, const char *path);

#endif
