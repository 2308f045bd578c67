/* A LAMMPS log that is named for what it tells of the run that wrote other files. */
#ifndef HS_FLUXES_WITNESS_H
#define HS_FLUXES_WITNESS_H

#include "formats/script.h"
#include "settle/files.h"
#include "settle/task.h"

/* Gives the task the facts and the state of the runs that wrote `written`, files of particles or of
 * rows, and fills a zeroed script with the definitions of the last. Those are the runs that
 * --log-run names; or else those in which a dump or a fix has one of the files; or else any file;
 * or else the last run. */
bool hs_witness_read(hs_script *script, hs_task *task, hs_files *logs, const hs_files *written);

#endif
