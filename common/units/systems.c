#include "units/systems.h"

#include <stddef.h>
#include <strings.h>

const char *const hs_unit_names[] = {"lj", "real", "metal", "si", "gromacs", NULL};

const hs_units hs_unit_systems[] = {
    [HS_LJ] = {true, 1, 1, 1, 1, 1, 1},
    [HS_REAL] = {false, HS_ANGSTROM, 1e-15, HS_DALTON, HS_KILOCALORIE / HS_AVOGADRO, HS_ATMOSPHERE,
                 HS_BOLTZMANN},
    [HS_METAL] = {false, HS_ANGSTROM, 1e-12, HS_DALTON, HS_ELECTRONVOLT, HS_BAR, HS_BOLTZMANN},
    [HS_SI] = {false, 1, 1, 1, 1, 1, HS_BOLTZMANN},
    [HS_GROMACS] = {false, 1e-9, 1e-12, HS_DALTON, 1000 / HS_AVOGADRO, HS_BAR, HS_BOLTZMANN}};

int hs_units_find(const char *name)
{
    for (int i = 0; hs_unit_names[i]; i++)
        if (strcasecmp(name, hs_unit_names[i]) == 0)
            return i;
    return -1;
}

double hs_charge_unit(const hs_units *units)
{
    return units->reduced || units == &hs_unit_systems[HS_SI] ? 1 : HS_ELEMENTARY_CHARGE;
}
