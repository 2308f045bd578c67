#include "fluxes/company.h"

#include <math.h>
#include <string.h>

bool hs_doubt_mixture(hs_task *task, const hs_rows *rows, const hs_company *company)
{
    static const char need[] =
        "the heat flux of a mixture carries the enthalpy of interdiffusion, and gives "
        "too high a kappa; name the sum of the velocities of each species but one, with --current";
    const hs_facts *facts = &task->facts;
    const char *unused = rows->columns.unused_current.text;
    double kinds = facts->bonded ? facts->components : facts->types;
    bool typed = kinds > (double)rows->columns.current_count + 1 && !company->known;
    if (rows->columns.current_count > 0)
        return !typed ||
               hs_task_doubt(task, "mixture", "kappa",
                             "the log shows %.0f kinds of atom or molecule; %s. If some are "
                             "one species, give --accept mixture",
                             kinds, need);
    if (company->mixed || typed || (*unused && !company->known))
        return hs_task_doubt(task, "mixture", "kappa",
                             "%s%s shows several species; %s. For a solid or a "
                             "glass, give --accept mixture",
                             company->mixed || typed ? "the run" : "the column ",
                             company->mixed || typed ? "" : unused, need);
    if (company->partial && facts->types != 1)
        return hs_task_doubt(task, "mixture", "kappa",
                             "the frames may leave out other species; %s. If there is only one, "
                             "give --accept mixture",
                             need);
    if (!company->known && facts->types != 1)
        hs_note("if this fluid has several species: %s", need);
    return true;
}

bool hs_check_members(hs_task *task, const hs_rows *rows, const hs_system *system)
{
    const hs_evidence *first = rows->parts->evidence;
    for (const hs_evidence *e = first; system->species && e < first + rows->fluxes; e++) {
        if (e->value < HS_FIRST_CURRENT || e->meaning.members == 0)
            continue;
        const char *name = rows->columns.currents[(e->value - HS_FIRST_CURRENT) / 3].text;
        double count = 0;
        for (size_t i = 0; i < system->particles; i++)
            count += strcmp(system->species[i].text, name) == 0;
        if (count > 0 && !task->partial && fmod(e->meaning.members, count) != 0)
            return hs_task_doubt(task, "form", "kappa D_MS sigma",
                                 "the current of %s is summed over %.0f atoms, but the frames have "
                                 "%.0f of that species; check its group",
                                 name, e->meaning.members, count);
    }
    return true;
}

/* A current is a sum over atoms, so a molecule's charge counts once for each of its own. */
bool hs_check_charges(hs_task *task, const hs_rows *rows, const double *charges)
{
    const hs_evidence *first = rows->parts->evidence;
    double sums[2] = {0, 0}; /* of the positive charges, and of the negative ones */
    bool counted = true;
    for (const hs_evidence *e = first; e < first + rows->fluxes; e++) {
        double charge =
            e->value < HS_FIRST_CURRENT ? 0 : charges[(e->value - HS_FIRST_CURRENT) / 3];
        counted &= charge == 0 || e->meaning.members > 0;
        sums[charge < 0] += fabs(charge) * fmax(e->meaning.members, 1);
    }
    if (sums[0] == 0 || sums[1] == 0)
        return hs_task_doubt(task, "charges", "sigma",
                             "the currents are of one sign of charge alone; give those of the "
                             "counter-ions too, unless they stand still");
    return !counted || fabs(sums[0] / sums[1] - 1) < HS_SAME_STATE ||
           hs_task_doubt(task, "charges", "sigma",
                         "the groups of the currents are not neutral together; --charge is that of "
                         "each atom, so for molecular ions give --charge-current");
}
