#include "formats/facts.h"

#include <stdio.h>

hs_where hs_place_text(hs_place place)
{
    hs_where where;
    snprintf(where.text, sizeof where.text, place.line > 0 ? "%s, line %ld" : "%s", place.file,
             place.line);
    return where;
}
