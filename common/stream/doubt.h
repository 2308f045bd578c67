/* Doubts: reasons not to quote a quantity, which travel with the data. Each is a key of the header,
 * `doubt.WORD`, whose value is "QUANTITY...: ADVICE". So every later stage inherits it, and writes
 * WORD where it would have written the status `ok`. The quantities are:
 *
 *     p eta zeta kappa sigma   from the moments; eta_l depends on "eta zeta"
 *     D, D_species, D_MS       the mean over all particles; that of each species; mutual diffusion
 *     shear_modes              all that comes from Ct
 *     sound_modes              all that comes from F, Cl and the energy mode
 *     structure                S(q), g(r) and what comes from them
 *     all                      every one of these
 *
 * A stage may add names of its own, such as that of a row. */
#ifndef HS_STREAM_DOUBT_H
#define HS_STREAM_DOUBT_H

#include "base/error.h"
#include "stream/header.h"

#define HS_DOUBT_PREFIX "doubt."
#define HS_ACCEPTED "accepted"     /* the key that lists the words given to --accept */
#define HS_WRONG_UNIT "wrong-unit" /* a number that no matter can have; it cannot be accepted */

/* The strings are the header's own. */
typedef struct {
    const char *word, *advice;
    char quantities[256];
} hs_doubt;

/* Adds a doubt and notes it on standard error, unless its word was accepted. A second one of that
 * word adds its quantities and advice. The advice says what is wrong and what to do. */
bool hs_doubt_raise(hs_header *header, const char *word, const char *quantities, const char *advice,
                    ...) HS_PRINTF(4, 5);

/* The same without the note. */
bool hs_doubt_add(hs_header *header, const char *word, const char *quantities, const char *advice);

/* `hs_doubt doubt; for (size_t at = 0; hs_doubt_next(header, &at, &doubt);)` visits them all. */
bool hs_doubt_next(const hs_header *header, size_t *at, hs_doubt *doubt);

/* The word of the first doubt on any of the quantities, or NULL. A wrong unit comes first. */
const char *hs_doubt_status(const hs_header *header, const char *quantities);

/* Whether a status is the word of one of the header's doubts. */
bool hs_doubt_is(const hs_header *header, const char *status);

/* Whether that word was given to --accept. */
bool hs_doubt_accepted(const hs_header *header, const char *word);

/* For pooling: adds the doubts of `from`, and what it accepted. */
bool hs_doubts_merge(hs_header *to, const hs_header *from);

/* Clears the doubts of these words, now and in later stages, and records that. */
bool hs_doubts_accept(hs_header *header, const char *words);

/* Sets the keys that the user gave, as hs_header_copy() does, and accepts what they accepted. */
bool hs_header_override(hs_header *header, const hs_header *overrides);

#endif
