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
