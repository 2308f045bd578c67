#include "stream/forms.h"

#include <string.h>

bool hs_check_version(int64_t version)
{
    if (version > HS_FORMAT_VERSION)
        return hs_fail("the stream is in format version %lld, and this release reads up to version "
                       "%d; install a newer release",
                       (long long)version, HS_FORMAT_VERSION);
    return version >= 1 || hs_fail("the stream's format version is damaged");
}

hs_ending hs_parse_ending(const char *text)
{
    for (int ending = 0; ending < HS_ENDINGS; ending++)
        if (strcmp(text, hs_ending_name((hs_ending)ending)) == 0)
            return (hs_ending)ending;
    return HS_STOPPED;
}

bool hs_parse_entry(char *line, hs_header *header)
{
    char *value = line + strcspn(line, "\t ");
    if (*value)
        *value++ = 0;
    return hs_header_set(header, line, value);
}
