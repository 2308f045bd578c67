/* Trajectories for other programs, as extended XYZ or as a LAMMPS text dump. */
#ifndef HS_EXPORT_EXPORT_H
#define HS_EXPORT_EXPORT_H

#include "stream/reader.h"
#include "stream/writer.h"

typedef enum { HS_TO_XYZ, HS_TO_LAMMPS } hs_export_format;

/* Writes the runs of one state, each whole and from time 0. Reduced units stay as they are; SI
 * becomes ASE's units for XYZ, and `metal` for LAMMPS. */
bool hs_export(hs_reader *reader, hs_export_format format, const hs_output *output);

#endif
