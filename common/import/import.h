/* Other programs' files as trajectories: particles, Helfand moments, or both of one run.
 * hs-import(1) describes the formats. */
#ifndef HS_IMPORT_IMPORT_H
#define HS_IMPORT_IMPORT_H

#include "io/source.h"
#include "settle/options.h"
#include "stream/writer.h"

/* Finds the faults of the options that show without a file. */
bool hs_import_check(const hs_import_options *options);

/* Writes one trajectory from the files; those of one kind are joined. No paths means standard
 * input. `extra` holds keys for the header, such as the command. */
bool hs_import_files(const char *const *paths, size_t count, const hs_import_options *options,
                     const hs_output *output, const hs_header *extra);

/* The same, and says whether a failure is one of the options. */
bool hs_import(const char *const *paths, size_t count, const hs_import_options *options,
               const hs_output *output, const hs_header *extra, bool *misused);

/* The same from one source, which stays the caller's. */
bool hs_import_source(hs_source *source, const hs_import_options *options, const hs_output *output,
                      const hs_header *extra);

#endif
