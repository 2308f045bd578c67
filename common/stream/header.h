/* The header of a stream: keys and their values as text, in order. Only `command` repeats.
 * hs-stream(5) lists the keys. A zeroed header is empty; it owns its strings. */
#ifndef HS_STREAM_HEADER_H
#define HS_STREAM_HEADER_H

#include <stdbool.h>
#include <stddef.h>

enum { HS_MAX_HEADER = 1 << 20, HS_MAX_ENTRIES = 4096 }; /* bytes, and lines */

typedef struct {
    char *key, *value;
} hs_entry;

typedef struct {
    hs_entry *entries;
    size_t count, capacity, bytes;
} hs_header;

void hs_header_free(hs_header *header);

/* Sets every key of `from` in `to`, and appends its commands. */
bool hs_header_copy(hs_header *to, const hs_header *from);

/* For joined streams: appends the commands of `from` that are new, while there is ample room. */
bool hs_header_add_commands(hs_header *header, const hs_header *from);

/* For pooling: drops the keys that `other` lacks or gives another value. Commands stay, and so do
 * the doubts of both. */
void hs_header_intersect(hs_header *header, const hs_header *other);

/* Replaces a key's value or adds the key; a `command` is always added. */
bool hs_header_set(hs_header *header, const char *key, const char *value);
bool hs_header_set_number(hs_header *header, const char *key, double value);
bool hs_header_set_numbers(hs_header *header, const char *key, const double *values, size_t count);
void hs_header_remove(hs_header *header, const char *key);

/* The value, or NULL. */
const char *hs_header_get(const hs_header *header, const char *key);
bool hs_header_is(const hs_header *header, const char *key, const char *value);

/* The value, or NaN if the key is absent or not one finite number. */
double hs_header_number(const hs_header *header, const char *key);

/* Whether the value is `count` finite numbers. Sets no error message. */
bool hs_header_numbers(const hs_header *header, const char *key, double *values, size_t count);

/* A positive number that the caller cannot do without. The message says how to supply it. */
bool hs_header_need(const hs_header *header, const char *key, double *value);

/* Mass per volume: `density` times the mean `mass`, which is 1 unless given or in SI. Or NaN. */
double hs_header_mass_density(const hs_header *header);

/* kT / m, the square of the thermal speed, or NaN. */
double hs_header_thermal_speed2(const hs_header *header);

/* The first key of the state in which they differ, or NULL. The state is model, units, particles,
 * density, box, volume, mass and kT, and the composition where both give it. Boxes that change may
 * differ by 5% in volume. */
const char *hs_header_state_differs(const hs_header *a, const hs_header *b);

/* From now on, sets read[i] whenever the key of entry i is looked up, in any header. So a program
 * can tell the user of a key that it had no use for. Both must last until a call with NULL. */
void hs_header_watch(const hs_header *keys, bool *read);

#endif
