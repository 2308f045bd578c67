#include "helfand/states.h"

#include "base/memory.h"
#include "base/words.h"
#include "helfand/channels.h"
#include "helfand/measure.h"
#include "helfand/status.h"
#include "helfand/tally.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The keys of the header that the annex "states" holds, beside `moments` and the box. Older results
 * have only the first five. */
static const char *const state_keys[] = {
    "density",        "particles",      "kT", "volume", "dt", "mass", "packing",
    "mean_free_time", "relaxation_time"};
enum { NEEDED_KEYS = 5 };

#define OWN_PREFIX "state."

static bool is_doubt(const char *key)
{
    return strncmp(key, HS_DOUBT_PREFIX, strlen(HS_DOUBT_PREFIX)) == 0;
}

/* The other keys that an analysis reads. */
static bool is_own_key(const char *key)
{
    return is_doubt(key) ||
           hs_words_have(
               "model blend start symmetry box_changes selected components species "
               "species_particles species_mass species_charge currents flux_dt flux_moments "
               "flux_currents",
               key);
}

typedef struct {
    hs_result *states;
    size_t count, capacity;
} state_list;

static void free_list(state_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        hs_result_free(&list->states[i]);
    free(list->states);
}

static hs_result *add_state(state_list *list)
{
    if (!hs_reserve(&list->states, &list->capacity, list->count + 1, sizeof *list->states))
        return NULL;
    list->states[list->count] = (hs_result){0};
    return &list->states[list->count++];
}

/* Leaves an empty table of the same name behind. */
static bool move_annex(hs_result *to, hs_table *annex)
{
    hs_table *place = hs_result_add_annex(to, annex->name.text, 0, 0, NULL);
    if (!place)
        return false;
    hs_table empty = *place;
    *place = *annex;
    *annex = empty;
    return true;
}

/* Each state's annexes start with "moments". Those that an analysis makes are left behind. */
static bool move_data(hs_result *to, hs_result *from, size_t state)
{
    for (size_t i = 0, states = 0; i < from->annex_count; i++) {
        const char *name = from->annexes[i]->name.text;
        states += strcmp(name, "moments") == 0;
        if (states == state + 1 && hs_helfand_is_data(name) && !move_annex(to, from->annexes[i]))
            return false;
    }
    return true;
}

/* The header of all states has the doubts of all, but for those that were accepted since. */
static bool restore_own_keys(hs_header *header, const hs_header *all, size_t row)
{
    char own[HS_WORD_SIZE];
    size_t length = (size_t)snprintf(own, sizeof own, OWN_PREFIX "%zu.", row + 1);
    for (const hs_entry *e = all->entries; e < all->entries + all->count; e++)
        if (strncmp(e->key, OWN_PREFIX, strlen(OWN_PREFIX)) == 0) {
            const char *key = strchr(e->key + strlen(OWN_PREFIX), '.');
            hs_header_remove(header, e->key);
            if (key && is_doubt(key + 1))
                hs_header_remove(header, key + 1);
        }
    for (const hs_entry *e = all->entries; e < all->entries + all->count; e++) {
        const char *key = strncmp(e->key, own, length) == 0 ? e->key + length : NULL;
        if (key && is_doubt(key) == (hs_header_get(all, key) != NULL) &&
            !hs_header_set(header, key, e->value))
            return false;
    }
    return true;
}

static bool restore_header(hs_header *header, const hs_table *states, size_t row)
{
    const hs_column *moments = hs_table_find_words(states, "moments");
    const hs_column *side = hs_table_find(states, "side");
    if (!moments || !side)
        return hs_fail("the annex 'states' is damaged");
    for (size_t k = 0; k < HS_COUNT(state_keys); k++) {
        const hs_column *column = hs_table_need(states, state_keys[k]);
        if (!column && k < NEEDED_KEYS)
            return false;
        if (column && isfinite(column->values[row]) &&
            !hs_header_set_number(header, state_keys[k], column->values[row]))
            return false;
    }
    double L = side->values[row], box[9] = {L, 0, 0, 0, L, 0, 0, 0, L};
    return hs_header_set(header, "moments", moments->words[row].text) &&
           (!isfinite(L) || hs_header_set_numbers(header, "box", box, 9));
}

static void lengthen_blocks(hs_result *state, double last_lag)
{
    for (size_t i = 0; i < state->annex_count; i++) {
        hs_table *annex = state->annexes[i];
        size_t interval = strncmp(annex->name.text, "flux_", 5) == 0;
        double dt = hs_header_number(&state->header, hs_interval_name(interval, "dt").text);
        if (annex->blocks > 0 && dt > 0)
            hs_tally_coarsen(annex, HS_LAGS_IN_BLOCK * last_lag / dt);
    }
}

static bool split_result(hs_reader *reader, const hs_helfand_choices *choices, state_list *list)
{
    HS_SCOPED(hs_result_free) hs_result saved = {0};
    if (hs_result_read(reader, "transport helfand-curve", &saved) <= 0)
        return false;
    if (saved.table.edited)
        return hs_fail("%s: a filter changed this table, and a new analysis would undo that; "
                       "filter after hs-helfand",
                       hs_reader_name(reader));
    const hs_table *states = hs_result_annex(&saved, "states", 0);
    for (size_t row = 0; row < (states ? states->rows : 1); row++) {
        hs_result *state = add_state(list);
        if (!state ||
            !hs_result_inherit(state, &saved.header, row ? &(hs_origin){0} : &saved.origin,
                               "transport") ||
            (states && !(restore_own_keys(&state->header, &saved.header, row) &&
                         restore_header(&state->header, states, row))) ||
            !move_data(state, &saved, row))
            return false;
        if (choices->crystal && !hs_header_is(&state->header, "symmetry", "cubic"))
            return hs_fail("%s was saved without the components of a crystal; run hs-helfand "
                           "--crystal on the trajectory",
                           hs_reader_name(reader));
        if (choices->first_lag > 0)
            lengthen_blocks(state, hs_helfand_last_lag(choices));
    }
    return true;
}

static bool read_states(hs_reader *reader, const hs_helfand_choices *choices, state_list *list)
{
    int got;
    while ((got = hs_reader_next(reader)) > 0) {
        const hs_header *header = hs_reader_header(reader);
        bool saved = hs_header_is(header, "kind", "transport") ||
                     hs_header_is(header, "kind", "helfand-curve");
        hs_reader_again(reader);
        size_t done = list->count;
        hs_result *state = saved ? NULL : add_state(list);
        if (saved ? !split_result(reader, choices, list)
                  : !state || !hs_helfand_measure(reader, choices, state))
            return false;
        for (; done < list->count; done++)
            if (!hs_helfand_analyse(&list->states[done], choices))
                return false;
    }
    return got == 0;
}

static bool describe_states(const state_list *list, hs_result *result)
{
    hs_table *table = hs_result_add_annex(result, "states", list->count, 0, NULL);
    for (size_t k = 0; table && k < HS_COUNT(state_keys); k++) {
        hs_column *column = hs_table_add_number(table, state_keys[k]);
        if (!column)
            return false;
        for (size_t row = 0; row < list->count; row++)
            column->values[row] = hs_header_number(&list->states[row].header, state_keys[k]);
    }
    hs_column *side = table ? hs_table_add_number(table, "side") : NULL;
    hs_column *moments = side ? hs_table_add_words(table, "moments") : NULL;
    for (size_t row = 0; moments && row < list->count; row++) {
        const hs_header *header = &list->states[row].header;
        side->values[row] = hs_cube_side(header);
        if (!hs_word_set(&moments->words[row], hs_header_get(header, "moments")))
            return false;
    }
    return moments != NULL;
}

static hs_column *add_statuses(hs_table *table, const char *name)
{
    hs_column *column = hs_table_add_words(table, name);
    for (size_t row = 0; column && row < table->rows; row++)
        hs_word_set(&column->words[row], hs_status_name(HS_NO_DATA));
    return column;
}

/* Copies the rows of `from` to those of `to` from `first` on, and adds the columns that it lacks.
 */
static bool place_rows(hs_table *to, size_t first, const hs_table *from)
{
    for (size_t c = 0; c < from->width; c++) {
        const hs_column *source = from->columns[c];
        const char *name = source->name.text;
        hs_column *column = source->words ? hs_table_find_words(to, name) : hs_table_find(to, name);
        if (!column)
            column = source->words   ? add_statuses(to, name)
                     : source->error ? hs_table_add_measured(to, name)
                                     : hs_table_add_number(to, name);
        if (!column)
            return false;
        if (source->words)
            memcpy(column->words + first, source->words, from->rows * sizeof *source->words);
        else
            memcpy(column->values + first, source->values, from->rows * sizeof *source->values);
    }
    return true;
}

static bool join_header(hs_header *joined, const hs_header *next)
{
    if (hs_header_is(joined, "units", "si") != hs_header_is(next, "units", "si"))
        return hs_fail("the input mixes SI and reduced units; analyse the parts apart");
    hs_header_intersect(joined, next);
    return hs_header_add_commands(joined, next);
}

static bool keep_own_keys(const state_list *list, hs_header *joined)
{
    for (size_t i = 0; i < list->count; i++) {
        const hs_header *own = &list->states[i].header;
        for (const hs_entry *e = own->entries; e < own->entries + own->count; e++) {
            if (!is_own_key(e->key) || (!is_doubt(e->key) && hs_header_get(joined, e->key)))
                continue;
            HS_AUTO char *key = hs_format(OWN_PREFIX "%zu.%s", i + 1, e->key);
            if (!key || !hs_header_set(joined, key, e->value))
                return false;
        }
    }
    return true;
}

static bool join_states(state_list *list, hs_result *result)
{
    size_t rows = 0;
    for (size_t i = 0; i < list->count; i++)
        rows += list->states[i].table.rows;
    if (!hs_header_copy(&result->header, &list->states[0].header) ||
        !hs_table_init(&result->table, rows, 0, NULL) || !describe_states(list, result))
        return false;
    for (size_t i = 0, row = 0; i < list->count; row += list->states[i++].table.rows) {
        hs_result *state = &list->states[i];
        if (!join_header(&result->header, &state->header) ||
            !hs_origin_add(&result->origin, state->origin.spans, state->origin.count) ||
            !place_rows(&result->table, row, &state->table))
            return false;
        for (size_t a = 0; a < state->annex_count; a++)
            if (!move_annex(result, state->annexes[a]))
                return false;
    }
    return keep_own_keys(list, &result->header);
}

bool hs_helfand(hs_reader *reader, const hs_helfand_choices *choices, hs_result *result)
{
    HS_SCOPED(free_list) state_list list = {0};
    if (!read_states(reader, choices, &list))
        return false;
    if (list.count == 0)
        return hs_fail("there is no trajectory in the input; pipe one from hs-sim or hs-import");
    if (list.count > 1)
        return join_states(&list, result);
    *result = list.states[--list.count];
    return true;
}
