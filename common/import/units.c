#include "import/units.h"

#include "base/memory.h"

#include <math.h>
#include <strings.h>

#define BOLTZMANN 1.380649e-23
#define AVOGADRO 6.02214076e23
#define ELECTRONVOLT 1.602176634e-19
#define BAR 1e5
#define ATMOSPHERE 101325.0

const char *const hs_unit_names[] = {"lj", "real", "metal", "si", "gromacs", NULL};

const hs_units hs_unit_systems[] = {
    [HS_LJ] = {true, 1, 1, 1, 1, 1, 1},
    [HS_REAL] = {false, HS_ANGSTROM, 1e-15, HS_DALTON, 4184 / AVOGADRO, ATMOSPHERE, BOLTZMANN},
    [HS_METAL] = {false, HS_ANGSTROM, 1e-12, HS_DALTON, ELECTRONVOLT, BAR, BOLTZMANN},
    [HS_SI] = {false, 1, 1, 1, 1, 1, BOLTZMANN},
    [HS_GROMACS] = {false, 1e-9, 1e-12, HS_DALTON, 1000 / AVOGADRO, BAR, BOLTZMANN}};

typedef struct {
    const char *name;
    double size;
} unit;

int hs_units_find(const char *name)
{
    for (int i = 0; hs_unit_names[i]; i++)
        if (strcasecmp(name, hs_unit_names[i]) == 0)
            return i;
    return -1;
}

static double size_of(const char *name, const unit *known)
{
    for (; known->name; known++)
        if (strcasecmp(name, known->name) == 0)
            return known->size;
    return NAN;
}

double hs_units_of_time(const hs_units *units, const char *name)
{
    static const unit known[] = {{"fs", 1e-15}, {"ps", 1e-12}, {"ns", 1e-9},
                                 {"us", 1e-6},  {"s", 1},      {0}};
    return units->reduced || !*name ? 1 : size_of(name, known) / units->time;
}

double hs_units_of_pressure(const hs_units *units, const char *name)
{
    static const unit known[] = {
        {"Pa", 1},    {"kPa", 1e3},         {"MPa", 1e6},        {"GPa", 1e9},
        {"bar", BAR}, {"kbar", 1000 * BAR}, {"atm", ATMOSPHERE}, {"eV/A^3", ELECTRONVOLT * 1e30},
        {0}};
    return units->reduced || !*name ? 1 : size_of(name, known) / units->pressure;
}
