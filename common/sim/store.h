/* The file that holds a checkpoint. It is replaced whole, by write, sync and rename, so that it is
 * usable whenever the program dies; and it is locked, so that two programs cannot share it. */
#ifndef HS_SIM_STORE_H
#define HS_SIM_STORE_H

#include "sim/checkpoint.h"

/* A zeroed one is closed. */
typedef struct {
    const char *name; /* as the user gave it */
    char *path;       /* with links followed */
    int lock;         /* a descriptor of the file, once that exists */
    bool exists;
} hs_store;

/* Locks the file and reads it into the empty checkpoint, if there is such a file. */
bool hs_store_open(hs_store *store, const char *name, hs_checkpoint *checkpoint);

/* If this fails, the file is as it was. */
bool hs_store_save(hs_store *store, const hs_checkpoint *checkpoint);

void hs_store_close(hs_store *store);

#endif
