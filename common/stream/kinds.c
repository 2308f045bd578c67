#include "stream/kinds.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name, *stage, *made_from;
} kind_entry;

static const kind_entry kinds[] = {
    {"trajectory", "hs-sim or hs-import", NULL},
    {"checkpoint", "hs-sim --checkpoint", NULL},
    {"correlation", "hs-corr -q", "trajectory"},
    {"spectrum", "hs-fft", "correlation"},
    {"sum-rules", "hs-fft --sums", "correlation"},
    {"pole-fit", "hs-polefit --curve", "spectrum"},
    {"poles", "hs-polefit", "spectrum"},
    {"memory", "hs-memory", "spectrum"},
    {"memory-curve", "hs-memory --curve", "spectrum"},
    {"phonons", "hs-polefit, after hs-corr -q --along", "spectrum"},
    {"size-limits", "hs-extrap --size", "transport"},
    {"limits", "hs-extrap", "poles"},
    {"structure", "hs-corr --static", "trajectory"},
    {"rdf", "hs-corr --rdf", "trajectory"},
    {"self-correlation", "hs-corr", "trajectory"},
    {"transport", "hs-helfand", "trajectory"},
    {"helfand-curve", "hs-helfand --curve", "trajectory"},
    {"thermodynamics", "hs-eos", "transport"},
};

/* The kind that the first word of the text names, or NULL. */
static const kind_entry *look_up(const char *text)
{
    for (size_t i = 0; text && i < HS_COUNT(kinds); i++) {
        size_t length = strlen(kinds[i].name);
        if (strcspn(text, " ") == length && strncmp(text, kinds[i].name, length) == 0)
            return &kinds[i];
    }
    return NULL;
}

static bool listed(const char *kind, const char *list)
{
    for (; *list; list += strspn(list, " ")) {
        size_t length = strcspn(list, " ");
        if (strlen(kind) == length && strncmp(kind, list, length) == 0)
            return true;
        list += length;
    }
    return false;
}

/* Writes the stages between two kinds, if the one leads to the other. */
static bool stages_between(const kind_entry *from, const kind_entry *to, char *text, size_t size)
{
    *text = 0;
    for (; to && to != from; to = look_up(to->made_from)) {
        char later[80];
        snprintf(later, sizeof later, "%.79s", text);
        snprintf(text, size, "%s%s%s", to->stage, *later ? " | " : "", later);
    }
    return to != NULL;
}

bool hs_kind_check(const char *kind, const char *wanted)
{
    if (!kind)
        return strcmp(wanted, "trajectory") != 0 ||
               hs_fail("this is not a trajectory stream; start with hs-sim, or put hs-import "
                       "before this stage to read another program's file");
    if (listed(kind, wanted))
        return true;
    const kind_entry *have = look_up(kind), *want = look_up(wanted);
    char stages[128];
    if (!have || !want)
        return hs_fail("a stream of kind '%.40s' is of no use here; it takes: %s", kind, wanted);
    if (stages_between(have, want, stages, sizeof stages))
        return hs_fail("this is a %s stream, not a %s stream: a stage is missing; put '%s' before "
                       "this one",
                       have->name, want->name, stages);
    return hs_fail("this is a %s stream, from %s; this stage takes a %s stream, from %s",
                   have->name, have->stage, want->name, want->stage);
}
