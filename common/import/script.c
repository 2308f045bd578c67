#include "import/script.h"

#include "io/number.h"
#include "units/systems.h"

#include <stdio.h>
#include <string.h>

bool hs_has_word(const hs_cells *words, size_t index, const char *word)
{
    return index < words->count && strcmp(words->cell[index], word) == 0;
}

/* A command with a variable in it is echoed again with the value, so that echo does not count. */
static bool is_command(const hs_cells *w, const char *name, size_t arguments)
{
    size_t count = 0;
    while (count < w->count && *w->cell[count] != '#')
        count++;
    return hs_has_word(w, 0, name) && count == arguments + 1 && *w->cell[1] != '$';
}

static void take_positive(const hs_cells *words, size_t index, double *value)
{
    double number;
    if (index < words->count && hs_parse_number(words->cell[index], &number) && number > 0)
        *value = number;
}

static void take_command(hs_script *s, const hs_cells *w)
{
    static const double usual_timestep[HS_UNIT_SYSTEMS] = {0.005, 1, 0.001, 1e-8};
    if (is_command(w, "units", 1) && hs_word_set(&s->units, w->cell[1])) {
        int system = hs_units_find(s->units.text);
        s->timestep = system < 0 ? 0 : usual_timestep[system];
    }
    if (hs_has_word(w, 0, "read_restart"))
        s->timestep = 0;
    if (is_command(w, "timestep", 1))
        take_positive(w, 1, &s->timestep);
    if (is_command(w, "dimension", 1))
        s->flat = hs_has_word(w, 1, "2");
    s->minimizing |= is_command(w, "minimize", 4);
    if (hs_has_word(w, 0, "thermo_style"))
        s->norm = HS_NORM_DEFAULT;
    for (size_t i = 1; hs_has_word(w, 0, "thermo_modify") && i < w->count && *w->cell[i] != '#';
         i++)
        if (hs_has_word(w, i, "norm"))
            s->norm = hs_has_word(w, i + 1, "no") || hs_has_word(w, i + 1, "off") ||
                              hs_has_word(w, i + 1, "false")
                          ? HS_NORM_NO
                          : HS_NORM_YES;
}

static void take_report(hs_script *s, const hs_cells *w)
{
    if (hs_has_word(w, 0, "Unit") && hs_has_word(w, 1, "style") && w->count == 4)
        hs_word_set(&s->units, w->cell[3]);
    if (hs_has_word(w, 0, "Time") && hs_has_word(w, 1, "step") && hs_has_word(w, 2, ":"))
        take_positive(w, 3, &s->timestep);
    s->minimizing |= hs_has_word(w, 0, "Setting") && hs_has_word(w, 4, "minimization");
    if (hs_has_word(w, 0, "Loop") && hs_has_word(w, 12, "atoms")) {
        take_positive(w, 11, &s->atoms);
        s->minimizing = false;
    }
}

bool hs_script_take(hs_script *s, const hs_cells *w)
{
    bool printed = *s->printed.text && hs_has_word(w, 0, s->printed.text);
    *s->printed.text = '\0';
    if (printed)
        return false;
    if (hs_has_word(w, 0, "print") && w->count > 1 &&
        !(hs_has_word(w, w->count - 2, "screen") && hs_has_word(w, w->count - 1, "no"))) {
        const char *text = w->cell[1] + strspn(w->cell[1], "' ");
        snprintf(s->printed.text, HS_WORD_SIZE, "%.*s", (int)strcspn(text, "' "), text);
    }
    take_command(s, w);
    take_report(s, w);
    return true;
}
