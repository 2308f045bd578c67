#include "formats/flaws.h"

#include "base/words.h"

#define LEAST_REACH 2 /* sigma: there the energy of Lennard-Jones is 6% of its depth */

/* After its temperature, a pressure or a stress may list its parts. Without a list it has all. */
static bool has_kinetic_part(const hs_cells *compute)
{
    return compute->count <= 5 || hs_lists_word(compute, 5, "ke");
}

/* Whether a list of parts, from that word on, leaves out forces that the run has. */
static bool lacks_forces(const hs_script *script, const hs_cells *compute, size_t first)
{
    if (compute->count <= first || hs_lists_word(compute, first, "virial"))
        return false;
    for (hs_force_part part = 0; part < HS_FORCE_PARTS; part++)
        if (script->forces.has[part] && !hs_lists_word(compute, first, hs_force_parts[part]))
            return true;
    return !hs_lists_word(compute, first, "pair") ||
           (!hs_has_word(compute, 3, "pe/atom") && !hs_lists_word(compute, first, "fix") &&
            hs_script_facts(script).constrained);
}

const char *hs_run_flaw(const hs_script *script)
{
    return script->replay == HS_REPLAY_OF_POSITIONS ? "rerun does not read the velocities"
           : script->replay == HS_REPLAY && script->forces.bonded &&
                   !hs_script_facts(script).constrained
               ? "rerun lacks the forces of any constraints that the first run had"
           : script->unstressed && hs_script_facts(script).constrained
               ? "fix_modify virial leaves out the forces of the constraints"
               : NULL;
}

const char *hs_thermometer_flaw(const hs_script *script, const char *id)
{
    const hs_cells *temp = hs_script_find(script, HS_COMPUTE, id);
    bool whole = !temp || (hs_has_word(temp, 2, "all") &&
                           hs_words_have("temp temp/com temp/cs", temp->cell[3]));
    return whole ? NULL
                 : "its kinetic part is from the temperature of a group, or of other motions than "
                   "flight";
}

const char *hs_stress_flaw(const hs_script *script, const hs_cells *compute)
{
    return !has_kinetic_part(compute) ? "its compute leaves out the kinetic part of the stress"
           : lacks_forces(script, compute, 5) ? "its compute leaves out some of the forces"
           : compute->count > 4 && hs_has_word(compute, 3, "pressure")
               ? hs_thermometer_flaw(script, compute->cell[4])
               : NULL;
}

const char *hs_heat_flaw(const hs_script *script, const hs_cells *compute, long index)
{
    const hs_cells *parts[3] = {NULL, NULL, NULL}; /* kinetic energy, potential energy, stress */
    if (index > 3)
        return "the last three elements of compute heat/flux are only its convective part";
    for (size_t k = 0; k < 3 && 4 + k < compute->count; k++)
        if ((parts[k] = hs_script_find(script, HS_COMPUTE, compute->cell[4 + k])) &&
            !hs_has_word(parts[k], 2, "all"))
            return "one of its computes is for a group, not for all atoms";
    const hs_cells *stress = parts[2];
    if (stress && has_kinetic_part(stress))
        return "its compute stress/atom lacks the keyword virial, so the kinetic part counts twice";
    if ((stress && lacks_forces(script, stress, 5)) ||
        (parts[1] && lacks_forces(script, parts[1], 4)))
        return "one of its computes leaves out some of the forces";
    const bool *has = script->forces.has;
    bool plainly = stress && hs_has_word(stress, 3, "stress/atom");
    if (plainly && (has[HS_ANGLE] || has[HS_DIHEDRAL] || has[HS_IMPROPER]))
        return "with angles or dihedrals, compute heat/flux needs centroid/stress/atom";
    if (plainly && *script->forces.many_body.text)
        return "with a many-body pair style, compute heat/flux needs centroid/stress/atom; if the "
               "style lacks that, take kappa from the modes";
    const hs_forces *forces = &script->forces;
    if (forces->bare_coulomb)
        return "the energy of two charges jumps at the cutoff, and no force carries that; take "
               "coul/long or coul/dsf";
    double reach = forces->reach > 0 ? forces->reach : forces->cutoff; /* a data file has sigma */
    if (reach > 0 && reach < LEAST_REACH && !forces->shifted)
        return "the energy of a pair jumps at so short a cutoff, and no force carries that; add "
               "pair_modify shift yes";
    hs_facts facts = hs_script_facts(script);
    if (facts.spins)
        return "compute heat/flux leaves out the energy of rotation, and the work of torques";
    if (facts.rigid)
        return "under fix rigid, the stress of each atom can make it many times too large; use fix "
               "shake, or take kappa from the modes";
    return NULL;
}
