/* Lists of words in one string, with spaces or commas between. */
#ifndef HS_BASE_WORDS_H
#define HS_BASE_WORDS_H

#include <stdbool.h>
#include <stddef.h>

/* Moves *list to its next word, and returns the length of that, or 0 at the end:
 *
 *     for (size_t length; (length = hs_words_next(&list)); list += length)
 */
size_t hs_words_next(const char **list);

/* Whether the list, which may be NULL, holds the word. */
bool hs_words_have(const char *list, const char *word);

/* Whether the word matches one of the list's patterns, which are those of the shell. */
bool hs_words_match(const char *list, const char *word);

/* Whether the lists share a word. */
bool hs_words_meet(const char *list, const char *other);

/* A new list of the words of both, each once, with spaces; or NULL. Either may be NULL. */
char *hs_words_join(const char *list, const char *other);

#endif
