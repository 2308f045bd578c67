#include "formats/keywords.h"

#include "base/memory.h"
#include "formats/outputs.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_VECTOR = 18, PRINTED_TEXT = 5 };

/* The range of c_ID[*], c_ID[2*] or c_ID[2*4]; `last` stays as it is where the end is open. */
static bool wildcard(const char *word, long *first, long *last)
{
    const char *open = strrchr(word, '['), *star = open ? strchr(open, '*') : NULL;
    if (!star || *word == '$')
        return false;
    *first = star > open + 1 ? strtol(open + 1, NULL, 10) : 1;
    *last = star[1] != ']' ? strtol(star + 1, NULL, 10) : *last;
    return *first >= 1 && *first <= HS_MAX_COLUMNS;
}

/* ${NAME} and $N are variables, and $(FORMULA:FORMAT) keeps its parentheses. */
static void set_keyword(hs_word *keyword, const char *word)
{
    if (*word != '$')
        snprintf(keyword->text, HS_WORD_SIZE, "%s", word);
    else if (word[1] == '(')
        snprintf(keyword->text, HS_WORD_SIZE, "%.*s%s", (int)HS_MIN(strcspn(word + 1, ":"), 60),
                 word + 1, strchr(word, ':') ? ")" : "");
    else
        snprintf(keyword->text, HS_WORD_SIZE, "v_%.*s",
                 (int)HS_MIN(strcspn(word + 1 + (word[1] == '{'), "}"), 60),
                 word + 1 + (word[1] == '{'));
}

static void set_element(hs_word *keyword, const char *vector, long index)
{
    snprintf(keyword->text, HS_WORD_SIZE, "%.*s[%d]",
             (int)HS_MIN(strrchr(vector, '[') - vector, 48), vector, (int)(index % 10000));
}

/* The last element of a vector that the headings name, from column `at` on. */
static long last_named(const hs_listing *listing, size_t at, const char *vector, long first)
{
    for (hs_word element; at < listing->width; at++, first++) {
        set_element(&element, vector, first);
        if (strcmp(listing->labels[at].name, element.text) != 0)
            break;
    }
    return first - 1;
}

/* Lists the words from column `at` on, and tells whether they fill the row. A vector without an end
 * has the elements that the headings name; one that they do not name may end at `length`. */
static bool expand(hs_listing *listing, size_t at, char *const *words, size_t count, long length)
{
    size_t unnamed = 0;
    for (size_t i = 0; i < count && at <= listing->width; i++) {
        long first = 0, last = -1;
        if (!wildcard(words[i], &first, &last)) {
            set_keyword(&listing->keywords[at++], words[i]);
            continue;
        }
        if (last < 0 && (last = last_named(listing, at, words[i], first)) < first) {
            last = length;
            unnamed++;
        }
        for (long k = first; k <= last && at <= listing->width; k++)
            set_element(&listing->keywords[at++], words[i], k);
    }
    return at == listing->width && unnamed <= 1;
}

static bool assign(hs_listing *listing, size_t first, char *const *words, size_t count)
{
    free(listing->keywords);
    listing->unfollowed = true;
    if (!(listing->keywords = hs_alloc(listing->width + 1, sizeof *listing->keywords)))
        return false;
    for (long length = 1; length <= LONGEST_VECTOR; length++)
        if (expand(listing, first, words, count, length)) {
            for (size_t i = first; i < listing->width; i++)
                listing->labels[i].keyword = listing->keywords[i].text;
            listing->unfollowed = false;
            break;
        }
    return true;
}

bool hs_keywords_of_thermo(hs_listing *listing, const hs_script *script)
{
    const hs_cells *style = &script->thermo;
    return script->silent || !hs_has_word(style, 1, "custom") ||
           assign(listing, 0, style->cell + 2, style->count - 2);
}

bool hs_keywords_of_fix(hs_listing *listing, const hs_script *script, const char *path)
{
    hs_script_output output = hs_script_output_like(script, HS_FIX, path);
    const hs_cells *fix = output.match > 0 ? output.command : NULL;
    HS_SCOPED(hs_cells_free) hs_cells printed = {0};
    if (fix && hs_has_word(fix, 3, "ave/time")) {
        size_t end = hs_inputs_end(fix);
        listing->averager = fix;
        return end > fix->count ||
               assign(listing, 1, fix->cell + HS_FIRST_AVERAGED, end - HS_FIRST_AVERAGED);
    }
    if (!fix || !hs_has_word(fix, 3, "print") || fix->count <= PRINTED_TEXT)
        return true;
    const char *text = fix->cell[PRINTED_TEXT];
    return hs_cells_split(&printed, text, strchr(text, ',') ? ',' : ' ') &&
           assign(listing, 0, printed.cell, printed.count);
}
