#include "formats/outputs.h"

#include "base/memory.h"
#include "base/words.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

/* The file may have been packed since, and a dump's name may have a * for the step. */
static bool ends_in(const char *path, const char *end)
{
    char pattern[512];
    snprintf(pattern, sizeof pattern, "?(*/)%.490s?(.gz)", end);
    return fnmatch(pattern, path, FNM_EXTMATCH) == 0;
}

/* Two for each part from the end that agrees, less one if a folder before them differs. */
static int match_of(const char *named, const char *path)
{
    int match = 0;
    for (const char *part = named + strlen(named); part-- > named;) {
        if (part > named && part[-1] != '/')
            continue;
        if (strncmp(part, "./", 2) == 0 || strncmp(part, "../", 3) == 0)
            break;
        if (!ends_in(match ? path : basename(path), part))
            return HS_MAX(match - 1, 0);
        match += 2;
    }
    return match;
}

hs_script_output hs_script_output_like(const hs_script *s, hs_defined kind, const char *path)
{
    HS_AUTO char *whole = realpath(path, NULL);
    hs_script_output best = {0};
    for (size_t i = 0; i < s->count; i++) {
        const hs_cells *w = &s->definitions[i].words;
        for (size_t k = 5; s->definitions[i].kind == kind && k < w->count; k++) {
            if (kind == HS_DUMP ? k != 5 : !hs_words_have("file append", w->cell[k - 1]))
                continue;
            int match = HS_MAX(match_of(w->cell[k], path), whole ? match_of(w->cell[k], whole) : 0);
            if (!best.command || match > best.match)
                best = (hs_script_output){w, w->cell[k], match};
        }
    }
    return best;
}
