#include "fluxes/scale.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define SAME_UNIT 0.02 /* bar and atm count as one */

typedef enum { STRESS, HEAT, CURRENT, STATE } flux_kind;

typedef struct {
    hs_task *task;
    const hs_evidence *e;
    const hs_facts *facts;
    const char *title;
    hs_place place;
    flux_kind kind;
    const char *quantities;
    int given_form; /* by the option, or -1 */
} inquiry;

static const char *const nouns[] = {"stress", "heat flux", "current"};
static const char *const options[] = {"--stress", "--heat-flux"};
static const char *const form_keys[] = {"stress_form", "heat_flux_form", "current_form"};
static const char *const unit_keys[] = {"stress_unit", "heat_flux_unit", "current_unit"};

static flux_kind kind_of(size_t value)
{
    return value < HS_G_X ? STRESS : value < HS_MOMENTS ? HEAT : value < HS_STEP ? CURRENT : STATE;
}

const char *hs_quantities_of(size_t value, bool charge)
{
    static const char *const lists[] = {"p eta zeta", "kappa", "D_MS sigma", HS_OF_FLUXES};
    return charge ? "sigma" : lists[kind_of(value)];
}

hs_evidence hs_evidence_of(const hs_listing *listing, size_t column, size_t value)
{
    const hs_label *label = &listing->labels[column];
    hs_word behind = hs_keyword_behind(listing->script, label->keyword);
    const char *keyword = behind.text;
    hs_evidence e = {.value = value,
                     .share = 1,
                     .power = 1,
                     .meaning = hs_meaning_of(listing->script, label->keyword)};
    if (listing->averager)
        e.meaning = hs_meaning_averaged(e.meaning, listing->averager);
    strncpy(e.name.text, label->name, HS_WORD_SIZE - 1);
    hs_unit_split(label->name, &e.unit);
    if (*label->unit && e.unit.kind != HS_STRANGE_UNIT)
        e.unit = hs_unit_stated(label->unit, strlen(label->unit));
    e.origin = (char)(*keyword && keyword[1] == '_' && strchr("cfv", *keyword) ? *keyword
                      : *keyword == '('                                        ? 'v'
                                                                               : 0);
    hs_word id;
    snprintf(id.text, HS_WORD_SIZE, "%.*s", e.origin ? (int)strcspn(keyword + 2, "[") : 0,
             keyword + 2);
    hs_defined kind = e.origin == 'c' ? HS_COMPUTE : e.origin == 'f' ? HS_FIX : HS_VARIABLE;
    e.defined = e.origin && listing->script &&
                (*keyword == '(' || hs_script_find(listing->script, kind, id.text));
    if (listing->unfollowed && !listing->has_runs && !e.origin && value < HS_STEP) {
        e.defined = true;
        e.meaning.base = HS_UNKNOWN_BASE;
    }
    e.defined |= value == HS_TEMPERATURE_VALUE && listing->script && listing->script->forces.shells;
    e.tension = label->tension;
    return e;
}

/* The settled system's own unit of that dimension for the value, or NaN if it cannot have that.
 * For a flux, the dimension tells whether it is per volume. */
static double own_unit(const hs_units *u, size_t value, int power, hs_unit unit, int *volume)
{
    flux_kind kind = kind_of(value);
    double cube = pow(u->length, 3), speed = u->length / u->time;
    const struct {
        bool applies;
        hs_dimension dimension;
        double size;
        int volume;
    } kinds[] = {
        {value == HS_TIME_VALUE, {.time = 1}, u->time, 0},
        {value == HS_TEMPERATURE_VALUE, {.temperature = 1}, 1, 0},
        {value == HS_VOLUME_VALUE, {.length = 3 / power}, pow(u->length, 3.0 / power), 0},
        {value > HS_VOLUME_VALUE, {.energy = 1}, u->energy, 0},
        {kind == STRESS, {.energy = 1, .length = -3}, u->pressure, 1},
        {kind == STRESS, {.energy = 1}, u->pressure * cube, 0},
        {kind == HEAT, {.energy = 1, .length = -2, .time = -1}, u->energy * speed / cube, 1},
        {kind == HEAT, {.energy = 1, .length = 1, .time = -1}, u->energy * speed, 0},
        {kind == CURRENT, {.length = 1, .time = -1}, speed, 0},
        {kind == CURRENT, {.length = 1, .time = -1, .charge = 1}, hs_charge_unit(u) * speed, 0}};
    for (size_t k = 0; k < HS_COUNT(kinds); k++)
        if (kinds[k].applies && hs_unit_is(unit, kinds[k].dimension)) {
            *volume = kinds[k].volume;
            return kinds[k].size;
        }
    return NAN;
}

/* Hartree's, for a stress per volume and a total heat flux. */
static hs_unit atomic_unit(const hs_evidence *e)
{
    switch (kind_of(e->value)) {
    case STRESS:
        return (hs_unit){HS_HARTREE / pow(HS_BOHR, 3), {.energy = 1, .length = -3}};
    case HEAT:
        return (hs_unit){HS_HARTREE * HS_BOHR / HS_ATOMIC_TIME,
                         {.energy = 1, .length = 1, .time = -1}};
    case CURRENT:
        return (hs_unit){HS_BOHR / HS_ATOMIC_TIME, {.length = 1, .time = -1}};
    default:
        return e->value == HS_TIME_VALUE    ? (hs_unit){HS_ATOMIC_TIME, {.time = 1}}
               : e->value > HS_VOLUME_VALUE ? (hs_unit){HS_HARTREE, {.energy = 1}}
               : e->value == HS_VOLUME_VALUE
                   ? (hs_unit){pow(HS_BOHR, 3.0 / e->power), {.length = 3 / e->power}}
                   : (hs_unit){HS_HARTREE / HS_BOLTZMANN, {.temperature = 1}};
    }
}

/* What a unit that is stated for a column stands for. Its size is NaN if it is none, or strange. */
static hs_unit unit_meant(const hs_evidence *e, hs_stated_unit stated)
{
    return stated.kind == HS_ATOMIC_UNIT  ? atomic_unit(e)
           : stated.kind == HS_KNOWN_UNIT ? stated.unit
                                          : (hs_unit){.size = NAN};
}

static hs_stated_unit option_unit(const hs_import_options *o, flux_kind kind)
{
    const char *text = kind == STRESS ? o->stress_unit : kind == HEAT ? o->heat_flux_unit : NULL;
    return hs_unit_stated(text ? text : "", text ? strlen(text) : 0);
}

bool hs_scale_check(const hs_import_options *o)
{
    for (flux_kind kind = STRESS; kind <= HEAT; kind++) {
        hs_stated_unit given = option_unit(o, kind);
        int volume;
        if (given.kind == HS_STRANGE_UNIT ||
            (given.kind == HS_KNOWN_UNIT &&
             isnan(own_unit(&hs_unit_systems[HS_SI], kind == STRESS ? HS_G_XY : HS_G_X, 1,
                            given.unit, &volume))))
            return hs_fail(
                "%s-unit takes a unit such as %s, with its prefix in the right case, not '%.40s'",
                options[kind], kind == STRESS ? "GPa, kbar, eV/A^3 or eV" : "W/m^2 or eV*A/ps",
                kind == STRESS ? o->stress_unit : o->heat_flux_unit);
    }
    return true;
}

/* The factor by the unit of the option or the name: 0 if there is none, or NaN on failure. */
static double by_unit(const inquiry *q, int *volume, const char **source)
{
    const hs_evidence *e = q->e;
    hs_stated_unit both[] = {e->unit, option_unit(q->task->options, q->kind)};
    double factor[2] = {0, 0};
    int volumes[2] = {0, 0};
    for (size_t k = 0; k < 2; k++) {
        hs_unit unit = unit_meant(e, both[k]);
        if (both[k].kind != HS_NO_UNIT)
            factor[k] = unit.size / own_unit(q->task->units, e->value, e->power, unit, &volumes[k]);
    }
    size_t chosen = factor[1] > 0;
    *volume = volumes[chosen];
    *source = chosen ? "option" : "file";
    if (q->task->units->reduced && chosen)
        hs_set_error("%s-unit gives a unit, but the units are reduced; leave it out",
                     options[q->kind == HEAT]);
    else if (q->task->units->reduced)
        return 0; /* every name of a unit stands for 1 */
    else if (chosen && factor[0] > 0 &&
             (fabs(factor[0] / factor[1] - 1) > 1e-6 || volumes[0] != volumes[1]))
        hs_place_error(q->place, "column %s names another unit than %s-unit; leave that out",
                       e->name.text, options[q->kind == HEAT]);
    else if (isnan(factor[chosen]))
        hs_place_error(
            q->place, "the unit of column %s is not known here, or is none of that quantity; %s%s",
            e->name.text,
            q->kind <= HEAT
                ? options[q->kind]
                : "convert the column to the unit of --units, and take the unit out of its name",
            q->kind <= HEAT ? "-unit says which it is. The case of a prefix counts" : "");
    else
        return pow(factor[chosen], e->power);
    return NAN;
}

/* Whether thermo output divides a total by N: 1 or 0. `shown` says whether the file tells. */
static bool divides(const inquiry *q, bool *shown)
{
    hs_norm norm = q->facts->norm;
    *shown = norm != HS_NORM_UNKNOWN;
    return norm == HS_NORM_YES || ((norm == HS_NORM_DEFAULT || !*shown) && q->task->units->reduced);
}

static bool record_form(const inquiry *q, const hs_scale *scale, const char *source)
{
    return hs_task_from(q->task, form_keys[q->kind], "%s: %s", source,
                        scale->volume == 1  ? "per-volume"
                        : scale->atoms == 1 ? "per-atom"
                                            : "total");
}

static bool is_defined(const inquiry *q)
{
    const hs_meaning *m = &q->e->meaning;
    bool fits = q->kind == STRESS ? m->base == HS_PRESSURE_BASE || m->base == HS_STRESS_SUM
                                  : m->base == (q->kind == HEAT ? HS_HEAT_SUM : HS_VELOCITY_SUM);
    /* The velocities of cations less those of anions are a charge current too. */
    fits &= m->charges == q->e->charged || (m->charges == 0 && m->combined);
    /* Half the difference of two normal stresses is a shear stress. */
    double size = fabs(m->scale);
    return fits && !m->unsized && m->length % 3 == 0 &&
           (!m->combined || size == (q->kind == STRESS ? 0.5 : 1));
}

static bool by_definition(hs_scale *scale, const inquiry *q)
{
    const hs_meaning *m = &q->e->meaning;
    bool shown, divided = q->e->origin == 'c' && m->base != HS_PRESSURE_BASE && m->atoms == 0 &&
                          divides(q, &shown);
    /* Only the pressure shows the sign of a stress. */
    double sign = q->kind == CURRENT || q->e->value <= HS_G_ZZ
                      ? copysign(1, m->base == HS_STRESS_SUM ? -m->scale : m->scale)
                      : 1;
    scale->factor = m->combined ? 1 : sign / fabs(m->scale);
    scale->volume = (m->base == HS_PRESSURE_BASE) - m->length / 3;
    scale->atoms = divided - m->atoms;
    if (q->e->charged && m->partial &&
        !hs_task_doubt(q->task, "charges", "sigma",
                       "the charge current is summed over a group; if all other atoms stand still "
                       "or are in neutral molecules, give --accept charges"))
        return false;
    return hs_task_need_units(q->task, q->facts, q->e->name.text, q->quantities) &&
           hs_task_from(q->task, unit_keys[q->kind], "file: by its definition") &&
           record_form(q, scale, "file");
}

/* With norm, thermo divides an extensive compute by the number of atoms, and leaves a variable as
 * it is. What it does to a fix depends on what that averages, and a new name hides which it is. */
static bool undo_norm(hs_scale *scale, const inquiry *q, const char **source)
{
    bool shown, divided = divides(q, &shown);
    if (q->facts->norm == HS_NORM_NEVER || scale->volume == 1 || scale->atoms == 1 ||
        q->e->origin == 'v')
        return true;
    if (divided && shown && q->e->origin == 'c') {
        scale->atoms = 1;
        *source = "file";
    } else if (divided && q->kind == HEAT && q->given_form < 0) {
        return hs_place_fail(q->place,
                             "LAMMPS may have divided the heat flux by the number of atoms "
                             "(thermo_modify norm); give --heat-flux-form per-atom or total");
    } else if ((divided || !shown) && !(q->kind == HEAT && q->given_form == HS_TOTAL)) {
        hs_set_error(
            "the log does not show whether LAMMPS divided the %s by the number of atoms "
            "(thermo_modify norm); taking it as the total. If it did, give the form per-atom",
            nouns[q->kind]);
        scale->guessed = true;
        if (divided)
            return hs_task_doubt(q->task, "form", q->quantities, "%s", hs_error());
        hs_note("%s", hs_error());
    }
    return true;
}

/* `volume` is what a unit shows of the form, or -1. */
static bool by_form(hs_scale *scale, const inquiry *q, int volume)
{
    const hs_evidence *e = q->e;
    int form = q->given_form;
    const char *source = form >= 0 ? "option" : volume >= 0 ? "file" : "default";
    if (form >= 0 && volume >= 0 && (form == HS_PER_VOLUME) != volume)
        return hs_place_fail(q->place, "by its unit, column %s is %sper volume; leave its form out",
                             e->name.text, volume ? "" : "not ");
    scale->volume = form >= 0 ? form == HS_PER_VOLUME : volume >= 0 ? volume : q->kind == STRESS;
    scale->atoms = form == HS_PER_ATOM;
    bool unsaid = form < 0 && volume < 0;
    scale->guessed = q->kind == HEAT && unsaid && e->origin != 'c';
    if (unsaid && (e->origin == 'v' || e->defined) && q->kind == HEAT &&
        !hs_task_doubt(q->task, "form", "kappa",
                       "the definition of the heat flux is not known or not understood; it is "
                       "taken as the whole flux times the volume, "
                       "like compute heat/flux. If that is so, give --heat-flux-form total, or if "
                       "it was divided by vol, per-volume"))
        return false;
    if (unsaid && e->defined && q->kind == STRESS &&
        !hs_task_doubt(
            q->task, "form", q->quantities,
            "the definition of a column in --stress is not understood, and it is taken as a "
            "pressure in the units of the run; give --stress-unit, or --stress-form"))
        return false;
    bool scaled = q->task->options->charge || q->task->options->charge_current || q->task->joint;
    if (q->kind == CURRENT && scaled && (e->defined || strcasestr(e->name.text, "vcm")) &&
        !hs_task_doubt(q->task, "form", q->quantities,
                       "a current may not be the plain sum over the atoms, as that of their centre "
                       "of mass is not; write it with compute reduce sum, of vx or of q*vx"))
        return false;
    return undo_norm(scale, q, &source) && record_form(q, scale, source);
}

/* For a column that names no unit. An energy in the title is hardly that of a stress. */
static bool check_title(const inquiry *q)
{
    const hs_evidence *e = q->e;
    const char *text = q->title;
    int volume = 0;
    for (hs_unit unit; !q->task->units->reduced && (unit = hs_unit_next_in(&text)).size > 0;)
        if (fabs(unit.size / own_unit(q->task->units, e->value, e->power, unit, &volume) - 1) >
                SAME_UNIT &&
            (q->kind != STRESS || volume == 1))
            return hs_task_doubt(
                q->task, "units", q->quantities,
                "the text above the rows names another unit for %s than that of the system, "
                "which is used; say which holds, with %s",
                e->name.text,
                q->kind == STRESS ? "--stress-unit"
                : q->kind == HEAT ? "--heat-flux-unit"
                                  : "a unit in the column's name");
    return true;
}

/* A column of the state that cannot be used is passed over where an option stands for it. */
static bool settle_state(hs_scale *scale, const inquiry *q)
{
    const hs_evidence *e = q->e;
    const hs_task *task = q->task;
    const hs_meaning *m = &e->meaning;
    int volume;
    const char *source;
    if (e->value == HS_STEP)
        return true;
    double factor = by_unit(q, &volume, &source);
    if (e->value > HS_VOLUME_VALUE) { /* the energies only witness each other */
        scale->factor = factor > 0 ? factor : 1;
        return true;
    }
    bool replaced = (e->value == HS_TIME_VALUE     ? task->dt
                     : e->value == HS_VOLUME_VALUE ? task->volume
                                                   : task->temperature) > 0;
    if (e->defined && m->base != HS_UNKNOWN_BASE) {
        bool fits = m->base == (e->value == HS_TIME_VALUE     ? HS_TIME_BASE
                                : e->value == HS_VOLUME_VALUE ? HS_NO_BASE
                                                              : HS_TEMPERATURE_BASE) &&
                    m->length == (e->value == HS_VOLUME_VALUE ? 3 / e->power : 0) && m->atoms == 0;
        scale->factor = fits ? pow(m->scale, -e->power) : NAN;
        return true;
    }
    if (e->defined && factor == 0) {
        scale->factor = NAN;
        return true;
    }
    scale->factor = factor == 0 ? 1 : factor;
    if (factor == 0 && replaced && task->certainty == HS_UNITS_LACKING)
        scale->factor = NAN;
    if (isnan(scale->factor))
        return replaced;
    return factor > 0 || e->value == HS_TEMPERATURE_VALUE || replaced ||
           (hs_task_need_units(q->task, q->facts, e->name.text, q->quantities) && check_title(q));
}

/* Even of any scale, a current must be that of some of the atoms against the others. */
static bool check_current(const inquiry *q)
{
    const hs_meaning *m = &q->e->meaning;
    bool of_all = !m->combined && !m->unsized && m->charges == 0 &&
                  (!m->partial || (m->members > 0 && m->members == q->task->facts.atoms));
    const char *flaw = m->base != HS_VELOCITY_SUM ? "not understood as a sum of velocities"
                       : of_all                   ? "the sum over all atoms"
                       : m->by_chance             ? "over a group that may not be a species"
                                                  : NULL;
    return !q->e->defined || !flaw ||
           hs_task_doubt(
               q->task, "form", q->e->charged ? "kappa sigma" : "kappa D_MS sigma",
               "the current %s is %s; write it with compute reduce sum, over a group by type",
               q->e->name.text, flaw);
}

bool hs_scale_settle(hs_scale *scale, hs_task *task, const hs_evidence *e, const hs_facts *facts,
                     const char *title, hs_place place)
{
    flux_kind kind = kind_of(e->value);
    const hs_import_options *o = task->options;
    inquiry q = {task,
                 e,
                 facts,
                 title,
                 place,
                 kind,
                 hs_quantities_of(e->value, e->charged),
                 kind == STRESS ? o->stress_form
                 : kind == HEAT ? o->heat_flux_form
                                : -1};
    *scale = (hs_scale){.factor = 1};
    if (kind == STATE)
        return settle_state(scale, &q);
    if (e->meaning.flaw && !hs_task_doubt(task, "form", q.quantities,
                                          "the %s is not whole: %s; mend the input, and run again",
                                          nouns[kind], e->meaning.flaw))
        return false;
    if (kind == CURRENT && !check_current(&q))
        return false;
    /* The name c_thermo_press alone is no reason to overrule an option. */
    if (is_defined(&q) &&
        (facts->norm != HS_NORM_NEVER || e->defined || e->meaning.base != HS_PRESSURE_BASE))
        return by_definition(scale, &q);
    int volume;
    const char *source;
    double factor = by_unit(&q, &volume, &source);
    /* A current of any scale serves to take interdiffusion out of the heat flux. */
    if (isnan(factor) && !(kind == CURRENT && e->unit.kind == HS_KNOWN_UNIT))
        return false;
    if (isnan(factor))
        return hs_task_doubt(task, "units", q.quantities,
                             "the unit of a current is no speed; give the sum of the velocities") &&
               by_form(scale, &q, -1);
    scale->factor = (factor > 0 ? factor : 1) * (e->tension ? -1 : 1);
    return hs_task_from(task, unit_keys[kind], "%s",
                        factor > 0 ? source : "default: that of the units") &&
           (factor > 0 ||
            (hs_task_need_units(task, facts, e->name.text, q.quantities) && check_title(&q))) &&
           by_form(scale, &q, factor > 0 ? volume : -1);
}
