/* A file for data that must wait their turn, so that memory does not grow with them. */
#ifndef HS_IO_SCRATCH_H
#define HS_IO_SCRATCH_H

/* A new file in $TMPDIR or /tmp, which has no name and goes when it is closed; or -1. */
int hs_scratch_open(void);

#endif
