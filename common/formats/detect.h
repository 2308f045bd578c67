/* Tells the format of a file by its content, and failing that by its name. */
#ifndef HS_FORMATS_DETECT_H
#define HS_FORMATS_DETECT_H

#include "io/source.h"

/* The first three hold particles, and the others rows. */
typedef enum {
    HS_DUMP_FILE,
    HS_XYZ_FILE,
    HS_FOREIGN_FILE, /* for MDAnalysis */
    HS_TABLE_FILE,
    HS_LOG_FILE,
    HS_VECTOR_FILE,
    HS_EDR_FILE
} hs_file_format;

/* Takes nothing from the source. */
bool hs_format_detect(hs_source *source, hs_file_format *format);

#endif
