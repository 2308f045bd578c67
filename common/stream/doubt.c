#include "stream/doubt.h"

#include "base/memory.h"
#include "base/words.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_ADVICE = 900 };

static void read_doubt(const char *word, const char *value, hs_doubt *doubt)
{
    size_t length = strcspn(value, ":");
    doubt->word = word;
    doubt->advice = value + length + strspn(value + length, ": ");
    /* One that cannot be read touches everything. */
    if (value[length] && length > 0 && length < sizeof doubt->quantities)
        snprintf(doubt->quantities, sizeof doubt->quantities, "%.*s", (int)length, value);
    else
        snprintf(doubt->quantities, sizeof doubt->quantities, "all");
}

bool hs_doubt_next(const hs_header *header, size_t *at, hs_doubt *doubt)
{
    size_t skip = strlen(HS_DOUBT_PREFIX);
    while (*at < header->count) {
        const hs_entry *entry = &header->entries[(*at)++];
        if (strncmp(entry->key, HS_DOUBT_PREFIX, skip) == 0 && entry->key[skip]) {
            read_doubt(entry->key + skip, entry->value, doubt);
            return true;
        }
    }
    return false;
}

static bool find(const hs_header *header, const char *word, hs_doubt *doubt)
{
    for (size_t at = 0; hs_doubt_next(header, &at, doubt);)
        if (strcmp(doubt->word, word) == 0)
            return true;
    return false;
}

/* Advice for quantities that have some already is left out: jobs of one kind give much the same. */
static bool insert(hs_header *header, const char *word, const char *quantities, const char *advice)
{
    hs_doubt old;
    if (!find(header, word, &old))
        old = (hs_doubt){word, "", ""};
    HS_AUTO char *key = hs_format(HS_DOUBT_PREFIX "%s", word);
    HS_AUTO char *touched = hs_words_join(old.quantities, quantities);
    if (!key || !touched)
        return false;
    bool more = strcmp(touched, old.quantities) != 0 && strlen(old.advice) < MOST_ADVICE &&
                !strstr(old.advice, advice);
    HS_AUTO char *value = hs_format("%s: %s%s%s", touched, old.advice,
                                    more && *old.advice ? ". Also, " : "", more ? advice : "");
    return value && hs_header_set(header, key, value);
}

bool hs_doubt_accepted(const hs_header *header, const char *word)
{
    return strcmp(word, HS_WRONG_UNIT) != 0 &&
           hs_words_have(hs_header_get(header, HS_ACCEPTED), word);
}

bool hs_doubt_add(hs_header *header, const char *word, const char *quantities, const char *advice)
{
    return hs_doubt_accepted(header, word) || insert(header, word, quantities, advice);
}

bool hs_doubt_raise(hs_header *header, const char *word, const char *quantities, const char *advice,
                    ...)
{
    char text[MOST_ADVICE];
    va_list args;
    va_start(args, advice);
    vsnprintf(text, sizeof text, advice, args);
    va_end(args);
    hs_doubt old;
    bool repeats = find(header, word, &old) && strstr(old.advice, text) &&
                   hs_words_meet(old.quantities, quantities);
    if (!repeats && !hs_doubt_accepted(header, word))
        hs_note("%s (%s): %s", word, quantities, text);
    return hs_doubt_add(header, word, quantities, text);
}

const char *hs_doubt_status(const hs_header *header, const char *quantities)
{
    const char *word = NULL;
    hs_doubt doubt;
    for (size_t at = 0; hs_doubt_next(header, &at, &doubt);)
        if ((hs_words_have(doubt.quantities, "all") || hs_words_have(quantities, "all") ||
             hs_words_meet(doubt.quantities, quantities)) &&
            (!word || strcmp(doubt.word, HS_WRONG_UNIT) == 0))
            word = doubt.word;
    return word;
}

bool hs_doubt_is(const hs_header *header, const char *status)
{
    hs_doubt doubt;
    return find(header, status, &doubt);
}

static bool record_accepted(hs_header *header, const char *words)
{
    HS_AUTO char *all = hs_words_join(hs_header_get(header, HS_ACCEPTED), words);
    return all && (!*all || hs_header_set(header, HS_ACCEPTED, all));
}

bool hs_doubts_merge(hs_header *to, const hs_header *from)
{
    hs_doubt doubt;
    for (size_t at = 0; hs_doubt_next(from, &at, &doubt);)
        if (!insert(to, doubt.word, doubt.quantities, doubt.advice))
            return false;
    return record_accepted(to, hs_header_get(from, HS_ACCEPTED));
}

bool hs_doubts_accept(hs_header *header, const char *words)
{
    if (hs_words_have(words, HS_WRONG_UNIT))
        return hs_fail(HS_WRONG_UNIT " cannot be accepted: import again with the right units");
    const char *list = words;
    for (size_t length; (length = hs_words_next(&list)); list += length) {
        HS_AUTO char *key = hs_format(HS_DOUBT_PREFIX "%.*s", (int)length, list);
        if (!key)
            return false;
        hs_header_remove(header, key);
    }
    return record_accepted(header, words);
}

bool hs_header_override(hs_header *header, const hs_header *overrides)
{
    for (size_t i = 0; i < overrides->count; i++) {
        const hs_entry *e = &overrides->entries[i];
        if (strcmp(e->key, HS_ACCEPTED) == 0 ? !hs_doubts_accept(header, e->value)
                                             : !hs_header_set(header, e->key, e->value))
            return false;
    }
    return true;
}
