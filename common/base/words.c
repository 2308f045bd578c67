#include "base/words.h"

#include "base/memory.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

size_t hs_words_next(const char **list)
{
    if (!*list)
        return 0;
    *list += strspn(*list, " ,");
    return strcspn(*list, " ,");
}

static bool holds(const char *list, const char *word, size_t letters)
{
    for (size_t length; (length = hs_words_next(&list)); list += length)
        if (length == letters && strncmp(list, word, length) == 0)
            return true;
    return false;
}

bool hs_words_have(const char *list, const char *word)
{
    return holds(list, word, strlen(word));
}

bool hs_words_match(const char *list, const char *word)
{
    for (size_t length; (length = hs_words_next(&list)); list += length) {
        char pattern[64];
        snprintf(pattern, sizeof pattern, "%.*s", (int)length, list);
        if (fnmatch(pattern, word, 0) == 0)
            return true;
    }
    return false;
}

bool hs_words_meet(const char *list, const char *other)
{
    for (size_t length; (length = hs_words_next(&other)); other += length)
        if (holds(list, other, length))
            return true;
    return false;
}

char *hs_words_join(const char *list, const char *other)
{
    const char *both[] = {list ? list : "", other ? other : ""};
    char *joined = hs_alloc(strlen(both[0]) + strlen(both[1]) + 2, 1), *end = joined;
    for (size_t i = 0; joined && i < 2; i++)
        for (size_t length; (length = hs_words_next(&both[i])); both[i] += length) {
            if (holds(joined, both[i], length))
                continue;
            if (end > joined)
                *end++ = ' ';
            end = mempcpy(end, both[i], length);
        }
    return joined;
}
