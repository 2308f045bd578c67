#!/usr/bin/env bats
# The lines of hs-recipes(7), run by the programs that they are for, and imported as the page says.
load helpers

page=$BATS_TEST_DIRNAME/../../man/hs-recipes.7

# recipe SECTION K: the Kth block of that section.
recipe() {
    awk -v section="$1" -v wanted="$2" '/^\.Sh/ { on = $2 == section } on && /^\.Ed/ { inside = 0 }
        inside && block == wanted { sub(/\\e$/, "\\"); print } on && /^\.Bd/ { inside = 1; block++ }' "$page"
}

# Imports with the options of the section's command, which must raise no doubt.
analyse() {
    eval "$(recipe "$1" 2 | sed 's/hs-run-report/hs-import/; s/-o report.html/>run.hs/')"
    hs-cat --header run.hs >header
    run -1 grep '^doubt' header
    hs-helfand run.hs >transport
}

mean() { awk -v at="$1" '$1 ~ /^[0-9.]+$/ && NF > 6 { sum += $at + $(at + 1) + $(at + 2); n += 3 } END { print sum / n }'; }

@test "LAMMPS gives a mixture's fluxes, currents, particles and energies" {
    command -v lmp >/dev/null || skip "lammps is not installed"
    printf '%s\n' 'units lj' 'lattice fcc 0.8' 'region box block 0 3 0 3 0 3' 'create_box 2 box' \
        'create_atoms 1 box' 'set type 1 type/ratio 2 0.5 7' 'mass 1 1' 'mass 2 2' 'pair_style lj/cut 2.5' \
        'pair_coeff * * 1 1' 'pair_modify shift yes' 'neigh_modify every 1 delay 0' 'timestep 0.004' \
        'velocity all create 3 1' 'fix move all nve' 'run 500' "$(recipe LAMMPS 1)" 'run 5000' >in.lammps
    OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_btl=self lmp -in in.lammps -screen none </dev/null
    analyse LAMMPS
    near "$(cell p 1 transport)" "$(sed -n '/^ *Step.*Pxx/,/^Loop/p' log.lammps | mean 4)" 0.01
    for name in eta kappa D_1 D_2 D_MS; do holds 'x > 0' "x=$(cell $name 1 transport)"; done
    holds 'x > 0' "x=$(hs-corr -q --energy --shells 1 run.hs | cell Fe 1)"
}

@test "ASE gives the pressure with its kinetic part, and the temperature" {
    /usr/bin/python3 -c 'import importlib.util as u; assert u.find_spec("ase")' || skip "ASE is not installed"
    /usr/bin/python3 - <<END
import numpy
from ase import Atoms, units
from ase.calculators.calculator import Calculator
from ase.md.verlet import VelocityVerlet

class IdealGas(Calculator):
    implemented_properties = ["energy", "forces", "stress"]
    def calculate(self, atoms, *_):
        Calculator.calculate(self, atoms)
        self.results = {"energy": 0.0, "forces": numpy.zeros((8, 3)), "stress": numpy.zeros(6)}

random = numpy.random.RandomState(1)
atoms = Atoms("Ar8", random.rand(8, 3) * 10, cell=[10] * 3, pbc=True, calculator=IdealGas())
momenta = random.randn(8, 3)
atoms.set_momenta(momenta - momenta.mean(axis=0))
dynamics = VelocityVerlet(atoms, 2 * units.fs)
$(recipe ASE 1)
dynamics.run(300)
print(2 / 3 * atoms.get_kinetic_energy() / atoms.get_volume() / units.Pascal, file=open("pressure", "w"))
END
    eval "$(recipe ASE 2 | sed 's/hs-run-report/hs-import/; s/-o report.html/>run.hs/')"
    hs-helfand run.hs >transport
    holds 'abs(p / exact - 1) < 1e-5' "p=$(cell p 1 transport)" "exact=$(<pressure)"
    holds 'abs(n * kT / exact - 1) < 0.15' "n=$(cell density 1 transport)" "kT=$(cell kT 1 transport)" \
        "exact=$(<pressure)" # ASE versions differ in counting the three degrees of the total momentum
}

@test "grompp takes the lines for GROMACS as they are" {
    command -v gmx >/dev/null || skip "gromacs is not installed"
    { recipe GROMACS 1 && printf '%s\n' 'rvdw = 0.8' 'rcoulomb = 0.8' 'coulombtype = PME'; } >run.mdp
    printf '%s\n' '#include "oplsaa.ff/forcefield.itp"' '#include "oplsaa.ff/spce.itp"' '[ system ]' water \
        '[ molecules ]' 'SOL 2' >topol.top
    cat >conf.gro <<'END'
water
    6
    1SOL     OW    1   0.500   0.500   0.500  0.3000  0.2000  0.1000
    1SOL    HW1    2   0.600   0.500   0.500  0.3000  0.2000  0.1000
    1SOL    HW2    3   0.467   0.594   0.500  0.3000  0.2000  0.1000
    2SOL     OW    4   1.000   1.000   1.000 -0.3000 -0.2000 -0.1000
    2SOL    HW1    5   1.100   1.000   1.000 -0.3000 -0.2000 -0.1000
    2SOL    HW2    6   0.967   1.094   1.000 -0.3000 -0.2000 -0.1000
   2.50000   2.50000   2.50000
END
    gmx grompp -f run.mdp -o run.tpr
    gmx dump -s run.tpr >settings
    [ "$(grep -Ec '^ *(nstenergy|nstcalcenergy) += 5$' settings)" = 2 ]
}
