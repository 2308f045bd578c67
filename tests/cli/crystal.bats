# From the phonons of a crystal to its constants.
load helpers

# agrees QUANTITY VALUE ERROR MOST: within 3.5 errors of a value that has that error, with a relative
# error of its own under MOST.
agrees() {
    holds "abs(value - ($2)) < 3.5 * sqrt(error^2 + $3^2) && error < $4 * abs(value)" \
        "value=$(of "$1" value)" "error=$(of "$1" value_err)"
}

# branches [FACTOR]: a crystal with B = 10, 4, 5 (adiabatic 12, 6), eta = 3, -1, 2 and D_heat = 7.
# FACTOR multiplies the transverse modulus along 1,1,1.
branches() {
    awk -v factor="${1:-1}" '
        function wave(a, b, c, p) {
            if (d == 1) return p ? c : a
            if (d == 2) return p == 0 ? (a + b) / 2 + c : p == 1 ? c : (a - b) / 2
            return p ? (a - b + c) / 3 : (a + 2 * b + 4 * c) / 3
        }
        function put(x) { printf " %.10g %.10g", x * (1 - 0.02 * d * q * q), x / 1000 }
        BEGIN {
            printf "q h k l"
            n = split("M_L_iso M_L M_T1 M_T2 eta_L eta_T1 eta_T2 D_heat", names, " ")
            for (i = 1; i <= n; i++) printf " %s %s_err", names[i], names[i]
            for (d = 1; d <= 3; d++) for (m = 1; m <= 5; m++) {
                q = 0.2 * m * sqrt(d)
                printf "\n%.10g 1 %d %d", q, (d > 1), (d > 2)
                put(wave(10, 4, 5, 0)); put(wave(12, 6, 5, 0))
                for (p = 1; p <= 2; p++) put(wave(10, 4, 5, p) * (d == 3 ? factor : 1))
                for (p = 0; p <= 2; p++) put(wave(3, -1, 2, p))
                put(7)
            }
            print ""
        }'
}

@test "a longitudinal wave between adiabatic and isothermal gives both moduli" {
    hs-hydro -n 0.5 --eta 0.5 --zeta 0.4 --kappa 3 -N 500 --shells 2 |
        awk '/^q/ { print $0 "\tCt1\tCt2\th\tk\tl" } /^[0-9]/ { print $0 "\tnan\tnan\t1\t0\t0" }' |
        hs-fft | hs-polefit -n 0.5 >phonons.tsv
    hs-eos --density 0.5 >eos.tsv
    for row in 1 2; do
        holds 'abs(M / (0.5 * c^2) - 1) < 0.005' "M=$(cell M_L $row phonons.tsv)" "c=$(cell c_s 1 eos.tsv)"
        holds 'abs(M * chi - 1) < 0.005' "M=$(cell M_L_iso $row phonons.tsv)" "chi=$(cell chi_T 1 eos.tsv)"
        near "$(cell eta_L $row phonons.tsv)" 1.0667 0.02
        near "$(cell D_heat $row phonons.tsv)" 4 0.04
    done
}

@test "seven branches give the three constants of each tensor" {
    branches | hs-extrap --set lattice=cubic --set model=hard-spheres --set density=2 >limits.tsv
    while read -r name value condition; do
        near "$(of "$name" value)" "$value" 0.002
        [ "$(of "$name" status) $(of "$name" condition)" = "ok $condition" ]
    done <<<'B11 10 isothermal
        B12 4 isothermal
        B44 5 both
        bulk 6 isothermal
        shear 3 both
        B11_s 12 adiabatic
        bulk_s 8 adiabatic
        eta11 3 -
        eta12 -1 -
        eta44 2 -
        kappa 21 -
        M_T2_110 3 both'
    [ -z "$(of M_T2_100 value)" ]
}

@test "branches that contradict each other, or leave a constant open, say so" {
    branches 1.1 | hs-extrap --set lattice=cubic >limits.tsv
    [ "$(of B44 status) $(of eta44 status) $(of kappa status)" = 'not-cubic ok no-data' ]
    branches | awk 'NR == 1 || $3 == 0' | hs-extrap --set lattice=cubic >limits.tsv
    [ "$(of B11 status) $(of B12 status) $(of B12 value)" = 'ok no-data nan' ]
    branches | hs-extrap >limits.tsv 2>notes
    [ "$(of B11 value) $(of M_T1_111 status)" = ' ok' ]
    grep -q 'not known to be cubic' notes
    branches | hs-extrap --set lattice=cubic --set 'doubt.phase-change=all: it melted' >limits.tsv
    [ "$(of bulk status)" = phase-change ]
}

# The other values are those of an independent engine with 500 spheres.
@test "the crystal of hard spheres has Speedy's bulk modulus, and one eta44 by both routes" {
    hs-run-crystal --boxes 500:1,1372:1 --time 250 >limits.tsv
    [ "$(column quantity limits.tsv | head -n 8 | xargs)" = 'B11 B12 B44 bulk eta11 eta12 eta44 kappa' ]
    agrees bulk 64.9 0 0.15
    agrees shear 28.83 0.11 0.05
    agrees eta44 5.437 0.098 0.1
    holds 'abs(z) < 3.5' "z=$(of eta44 z)"
    refuses 2 '--boxes' hs-run-crystal -N 500
    refuses 2 'spheres and runs' hs-run-crystal --boxes 500
}

# The sums over the three shells of neighbours give B11 = 59.00, B12 = 29.65 and B44 = 35.70.
@test "a cold Lennard-Jones crystal from LAMMPS has its static elastic constants" {
    command -v lmp >/dev/null || skip 'LAMMPS is not installed'
    # One process needs no network, but Open MPI would listen on every interface.
    OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_btl=self lmp -screen none <<'END'
units lj
lattice fcc 1.0
region box block 0 6 0 6 0 6
create_box 1 box
create_atoms 1 box
mass 1 1
pair_style lj/cut 2.1
pair_coeff 1 1 1 1
neighbor 0.1 bin
velocity all create 0.002 1 mom yes dist gaussian
timestep 0.008
fix 1 all nve
dump 1 all custom 10 cold.dump id type mass xu yu zu vx vy vz
dump_modify 1 time yes units yes
run 3000
END
    hs-import cold.dump | hs-corr -q --along 1,0,0 --along 1,1,0 --along 1,1,1 | hs-fft | hs-polefit | hs-extrap >limits.tsv
    agrees B11_s 59.00 0.1 0.02
    agrees B12_s 29.65 0.1 0.04
    agrees B44 35.70 0.05 0.02
    [ "$(of B44 status) $(of eta44 value)" = 'ok nan' ]
}
