#!/usr/bin/env bats
# hs-plot. The numbers are checked in its script, and the text in the SVG that gnuplot makes of it.
# shellcheck disable=SC2016 # the dollars and backticks are the point
load helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    hs-sim -N 108 -n 0.4 --runs 1 --time 600 >run
    {
        hs-helfand run >transport
        hs-corr -q --shells 4 run >correlation
        hs-corr --static --nmax 5 run >structure
        hs-corr --rdf --every 50 run >rdf
        hs-corr --max-lag 3 run >self
        hs-fft correlation >spectra
        hs-polefit spectra >poles
        hs-extrap --compare transport poles >limits
    } 2>/dev/null
}

setup() {
    cd "$BATS_TEST_TMPDIR" && ln -s "$BATS_FILE_TMPDIR"/* .
}

# block K: the points of series K of a script with one panel.
block() { sed -n "/^\\\$s$1 << END/,/^END/p" | sed '1d; $d'; }
field() { sed -n "$1p" | cut -d ' ' -f "$2"; }

# The texts of a picture, one a line. The parser fails on an SVG that is not well formed.
texts() {
    /usr/bin/python3 -S -c 'import sys, xml.etree.ElementTree as tree
for text in tree.parse(sys.argv[1]).iter("{http://www.w3.org/2000/svg}text"):
    sys.stdout.buffer.write("".join(part.strip("\n\t") for part in text.itertext()).encode() + b"\n")' "$1"
}

# shows 'INPUT...' TEXT...
shows() {
    local text inputs
    read -ra inputs <<<"$1"
    hs-plot "${inputs[@]}" -o out.svg 2>notes
    [ ! -s notes ]
    texts out.svg >shown
    for text in "${@:2}"; do
        grep -qF -- "$text" shown || { echo "no '$text' in: $(cat shown)" && return 1; }
    done
}

@test "every kind of result is drawn with no option, with its symbols and units" {
    shows correlation 'F(q, t)' 'Ct(q, t) [σ2/τ2]' 't [τ]' 'q = 0.972' 'n = 0.4, N = 108'
    shows spectra 'S(q, ω) [τ]' 'Jt(q, ω) [σ2/τ]' 'ω [1/τ]'
    shows poles 'Re ω [1/τ]' 'Im ω [1/τ]' fit 'Γ [σ2/τ]' 'q2 [1/σ2]'
    shows limits 'cs [σ/τ]' 'η [m/στ]' 'Helfand route'
    shows transport 'ζ [m/στ]' 'κ [kB/στ]' result
    shows 'rdf self' 'g(r)' '⟨Δr2⟩ [σ2]'
    hs-eos --structure -n 0.4 >py
    shows 'structure py' 'S(q)' Percus-Yevick
    hs-eos --model virial -n 0.1:0.5:0.1 >series
    shows 'transport series' 'n [1/σ3]' 'Enskog, virial'
}

@test "the zero-frequency route is drawn, and so are limits in the size of the box" {
    hs-hydro -n 0.5 -N 4000 --shells 4 2>/dev/null | hs-fft >exact
    hs-memory exact >memory
    hs-memory --curve exact >curve
    hs-extrap memory >zero
    shows memory 'κ [kB/στ]' 'q2 [1/σ2]'
    shows curve 'Im η [' 'ω [1/τ]'
    shows zero 'ηℓ [m/στ]' fit
    printf 'density\tparticles\tD\tD_err\n1\t125\t0.8\t0.01\n1\t1000\t0.9\t0.01\n1\t8000\t0.95\t0.01\n' |
        hs-extrap --size >size 2>/dev/null
    shows size 1/L
    [ "$(hs-plot --script --y D size | block 0 | cut -d ' ' -f 1,2 | xargs)" = '0.05 0.95 0.1 0.9 0.2 0.8' ]
}

@test "the side results of the stages are drawn too" {
    hs-helfand --curve transport >curve 2>/dev/null
    hs-polefit --curve spectra >fits 2>/dev/null
    hs-fft --sums correlation >sums 2>/dev/null
    hs-extrap structure >s0 2>/dev/null
    shows 'curve fits sums s0' 'κ [kB/στ]' 'S(q, ω) [τ]' '∫S dω/2π' 'S(q)'
}

@test "a band is the value plus and minus its error, and theory is a line beside points" {
    hs-hydro -n 0.4 -N 108 --shells 1 >theory 2>/dev/null
    hs-plot --script --y Ct --shells 1 correlation theory -o a.png >script
    [ ! -e a.png ]
    read -r x y _ _ low high _ < <(block 0 <script | sed -n 3p)
    near "$x" "$(cell t 3 correlation)" 1e-9
    near "$y" "$(cell Ct 3 correlation)" 1e-9
    holds 'abs(high - y - e) + abs(y - low - e) < 1e-9' "high=$high" "low=$low" "y=$y" \
        "e=$(cell Ct_err 3 correlation)"
    grep -q 's0 using 1:5:6 with filledcurves' script
    grep -q 's0 using 1:2 with points' script
    grep -q 's1 using 1:2 with lines' script
    run ! grep -q 's1 using 1:2 with points' script
}

@test "poles lie at plus and minus c_s q + i Gamma q^2, and at i D_T q^2" {
    hs-plot --script --y S_poles poles | block 0 >plane
    [ "$(wc -l <plane)" = 3 ]
    q=$(cell q 1 poles)
    holds 'abs(x + c * q) < 1e-8' "x=$(field 1 1 <plane)" "c=$(cell c_s 1 poles)" "q=$q"
    holds 'abs(y - g * q * q) < 1e-8' "y=$(field 3 2 <plane)" "g=$(cell Gamma 1 poles)" "q=$q"
    holds 'abs(y - d * q * q) < 1e-8' "y=$(field 2 2 <plane)" "d=$(cell D_T 1 poles)" "q=$q"
}

@test "overdamped sound has two poles on the imaginary axis" {
    printf 'q\tD_T\tsound_re\tsound_im\tsound_im2\theat_im\n1\t1\t0\t2\t3\t1\n' >overdamped
    [ "$(hs-plot --script --y S_poles overdamped | block 0 | cut -d ' ' -f 1,2 | sort | xargs)" = \
        '0 1 0 2 0 3' ]
}

@test "the window and the Helfand level are those of the result" {
    near "$(hs-plot --script --y eta transport | block 1 | field 2 2)" "$(cell eta 1 transport)" 1e-9
    hs-plot --script --y eta limits >script
    last=$(($(grep -c '<< END' script) - 1))
    near "$(block $last <script | field 1 2)" "$(cell eta 1 transport)" 1e-9
}

@test "each slope has its spectrum beside it, whose fit ends at the result" {
    hs-plot --script transport -o a.svg | grep -oE '^set label "\{/:Italic (η|ζ|κ|D)}' | cut -d ' ' -f 4 >order
    [ "$(xargs <order)" = 'η} η} ζ} ζ} κ} κ} D}' ]
    near "$(hs-plot --script --y eta_spectrum transport | block 1 | field 1 2)" "$(cell eta 1 transport)" \
        "$(cell eta_err 1 transport)"
    hs-helfand --method plateau transport >windows 2>notes
    shows windows window
}

@test "partials share the panel of their total, and phonons have panels for each direction" {
    printf 'r\tg\tg_O_H\tg_O_O\n1\t1\t2\t3\n2\t1\t2\t4\n' >partials
    shows partials all O,H O,O
    [ "$(grep -cF 'g(r)' shown)" = 1 ]
    tr ' ' '\t' >table <<<$'q h k l omega_L omega_T1 lifetime_L\n1 1 0 0 5 3 1\n1.4 1 1 0 8 4 2\n2 1 0 0 9 6 0.3'
    hs-cat --set kind=phonons table >phonons 2>notes
    shows phonons 'along 1,0,0' 'along 1,1,0' lifetime T1
    [ "$(hs-plot --script --y omega phonons | block 0 | grep '^[0-9]' | cut -d ' ' -f 1,2 | xargs)" = '1 5 2 9 1.4 8' ]
}

@test "many boxes are listed by size, each in its own colour" {
    for size in 500 32000 108 4000 864 256 2048; do
        printf 'q\teta\tparticles\n1\t1\t%s\n' $size >box$size
    done
    hs-plot --script box* -o a.svg >script
    [ "$(grep -o 'N = [0-9]*' script | cut -c 5- | xargs)" = '32000 4000 2048 864 500 256 108' ]
    [ "$(grep '^set label.* point ' script | grep -o '#[0-9a-f]*' | sort -u | wc -l)" = 7 ]
}

@test "rows that a filter dropped are not drawn" {
    awk -F'\t' '/^#/ || $1 == "q" || $1 > 1' poles >fewer
    [ "$(hs-plot --script --y eta fewer 2>/dev/null | block 0 | wc -l)" = 3 ]
}

@test "SI data are drawn in the field's units, in axes, legends and footers" {
    printf 'q\tt\tCt\n3e9\t0\t2e5\n3e9\t1e-12\t1e5\n3e9\t4e-12\t5e4\n' >argon
    hs-cat --set units=si --set density=2.1e28 --set temperature=90 argon >si
    shows si 't [ps]' 'Ct(q, t) [nm2/ps2]' 'q = 3/nm' 'n = 21/nm³, T = 90 K'
    [ "$(hs-plot --script si | block 0 | field 3 1,2)" = '4 0.05' ]
    refuses 1 'draw them apart' hs-plot si correlation
    printf '6e9\t0\t1\n' >>argon
    shows '--set units=si --q 0.55/A argon' 'q = 6/nm'
    refuses 1 'not in SI' hs-plot --q 3/nm correlation
}

@test "like quantities share a unit and a power of ten" {
    printf 'density\teta\tzeta\tD\n1e27\t2e-5\t4e-6\t3e-7\n2e27\t3e-5\t6e-6\t1e-7\n' >gas
    shows '--set units=si gas' 'η [mPa s]' 'ζ [mPa s]' 'D [10-9 m2/s]' 'n [1/nm3]'
    shows '--set units=si --y zeta gas' 'ζ [10-3 mPa s]'
}

@test "a range may have a unit, and a bare one that looks meant in ps gets a note" {
    printf 't\tmsd\n0\t0\n4e-12\t1e-20\n' | hs-cat --set units=si >si
    hs-plot --script --x-range 1ps:3000fs si | grep -xF 'set xrange [1:3]'
    hs-plot --script --x-range 1e-12:3e-12 si 2>notes | grep -xF 'set xrange [1:3]'
    [ ! -s notes ]
    hs-plot --script --x-range 1:3 si 2>notes >script
    grep -q 'write the unit after the number' notes
    refuses 1 'is not one of t' hs-plot --x-range 0:2nm si
    refuses 1 'is not one of t' hs-plot --x-range 0:2ps self
    refuses 2 'FROM:TO' hs-plot --x-range 1nm:2ps si
}

@test "tables that state their units are brought to one" {
    printf 'r\tg\n1e-10\t0\n3e-10\t2\n' | hs-cat --set units=si >si
    printf '@ xaxis label "r (nm)"\n@ yaxis label "g(r)"\n@ s0 legend "OW"\n0.1 0\n0.3 2\n' >rdf.xvg
    printf 'r [Angstrom],g\n1,0\n3,2\n' >rdf.csv
    for inputs in 'si rdf.xvg' 'rdf.csv si' 'rdf.xvg rdf.csv'; do
        shows "$inputs" 'r [nm]'
        [ "$(grep -cF 'r [nm]' shown)" = 1 ]
        # shellcheck disable=SC2086
        [ "$(hs-plot --script $inputs | grep -c '^0.3 2 ')" = 2 ]
    done
    refuses 1 "has r in 'nm'" hs-plot rdf rdf.xvg
    sed 's/Angstrom/ps/' rdf.csv >wrong.csv
    refuses 1 "has r in 'ps'" hs-plot si wrong.csv
    printf 'r (nm),g\nabout 1,0\n3,2\n' >dirty.csv
    refuses 1 'about 1' hs-plot si dirty.csv
    printf 't (ps),MSD (A^2)\n1,1\n2,3\n' >upper.csv
    shows '--y msd upper.csv' 'MSD [A^2]'

    printf 'Time (ps),Stress (bar)\n1,20\n2,30\n' >one.csv
    printf 'Time (fs),Stress (MPa)\n1000,2\n2000,3\n' >two.csv
    shows 'one.csv two.csv' 'Time [ps]' 'Stress [bar]'
    [ "$(hs-plot --script one.csv two.csv | grep -c '^2 30 ')" = 2 ]
}

@test "a picture has the doubts on what it shows, with their advice, and no others" {
    doubt=(--set 'doubt.thermostat=zeta: run without it')
    hs-helfand "${doubt[@]}" transport >doubted 2>notes
    shows doubted 'doubt thermostat (zeta): run without it' ', thermostat'
    hs-plot doubted | grep -F 'run without it'
    hs-plot --script "${doubt[@]}" rdf >script
    run -1 grep thermostat script
}

@test "the formats are what their names say, and come out the same twice" {
    for format in png svg pdf; do hs-plot --y eta limits -o a.$format; done
    [ "$(head -c 4 a.png | tail -c 3) $(head -c 4 a.pdf)" = 'PNG %PDF' ]
    for format in png svg; do
        hs-plot --y eta -o b.$format <limits
        cmp a.$format b.$format
    done
}

@test "the user's settings for gnuplot change nothing" {
    hs-plot --y eta limits -o plain.png
    echo 'exit error "read"' >.gnuplot
    for terminal in qt 'wxt size 1,1' none-such; do
        HOME=$PWD GNUTERM=$terminal hs-plot --y eta limits -o set.png
        cmp plain.png set.png
    done
}

@test "with no -o it draws in characters, within 80 columns" {
    hs-plot --y Gamma,eta limits >screen
    grep -qF 'Gamma [sigma^2/tau]' screen
    grep -qx ' *o *measured' screen
    [ "$(grep -c '|.*o.*|' screen)" -ge 2 ]
    run ! grep -qP '.{81}|[^ -~]' screen
}

@test "names of files and columns, labels and titles stay text" {
    odd='a `touch ran` "b" '\''c'\'' $(touch ran); @m \n x_1^{2} <&>'
    printf 'x `touch ran`\t%s\n1\t2\n2\t3\n' "$odd" >"$odd.tsv"
    cp -- "$odd.tsv" '<touch ran'
    hs-plot "$odd.tsv" '<touch ran' --title "title $odd" -o '|touch ran; `touch ran`.svg'
    texts '|touch ran; `touch ran`.svg' >shown
    grep -qxF -- "${odd// /_}" shown
    grep -qxF -- "title $odd" shown
    grep -qxF 'x_`touch_ran`' shown
    grep -qxF '<touch ran' shown
    hs-plot "$odd.tsv" --x 'x `touch ran`' --y "$odd" --labels $'one\n!touch ran' >screen
    grep -qF -- "${odd// /_}" screen
    grep -qF 'one?!touch ran' screen
    [ ! -e ran ]
}

@test "one point, equal values, nan and huge values are drawn" {
    printf 'x\ty\n1\t1\n' >one
    printf 'x\ty\ty_err\n0\t0\tnan\n1\t0\tinf\n2\tnan\t1\n3\t1e300\t1\n' >odd
    shows one y
    shows odd y
    shows '--log-x --log-y one odd' y
}

@test "a failure names its cause, and leaves the old picture" {
    echo old >old.png
    head -n 40 correlation >cut.tsv
    refuses 1 cut.tsv hs-plot cut.tsv -o old.png
    refuses 1 hs-corr hs-plot run -o old.png
    refuses 1 'no numbers to draw for zeta' hs-plot --y zeta poles -o old.png
    refuses 1 'install it' env PATH="$HS_BUILD/bin" hs-plot poles -o old.png
    mkdir broken
    printf '#!/bin/sh\ngrep -q GPVAL && echo 5.4 && exit\necho half\necho no cairo >&2\nexit 1\n' \
        >broken/gnuplot
    chmod +x broken/gnuplot
    refuses 1 'gnuplot failed: no cairo' env PATH="$PWD/broken:$PATH" hs-plot poles -o old.png
    [ "$(cat old.png)" = old ]
    refuses 1 'cannot write no/a.png' hs-plot poles -o no/a.png
    ln -s /dev/full full.svg
    refuses 1 'No space left' hs-plot --y eta poles -o full.svg
    refuses 2 '.png, .svg or .pdf' hs-plot poles -o a.jpg
    refuses 2 'FROM:TO' hs-plot poles --x-range 2:1
    refuses 2 'not both' hs-plot correlation --q 1 --shells 2
}
