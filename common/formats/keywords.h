/* What LAMMPS was asked to write in each column, whatever names the columns were given. */
#ifndef HS_FORMATS_KEYWORDS_H
#define HS_FORMATS_KEYWORDS_H

#include "formats/listing.h"

/* Each sets the labels' keywords, if the script accounts for just that many columns. They fail only
 * for want of memory. The first goes by thermo_style; the second by the fix ave/time or fix print
 * that wrote the file. */
bool hs_keywords_of_thermo(hs_listing *listing, const hs_script *script);
bool hs_keywords_of_fix(hs_listing *listing, const hs_script *script, const char *path);

#endif
