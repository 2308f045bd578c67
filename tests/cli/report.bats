#!/usr/bin/env bats
# hs-run-report.
load helpers

# The text of a section of the page, a line for each row or paragraph.
section() { sed -n "/<h[23]>$1/,/<h[23]>$2/p" "${3:-page.html}" | sed 's/<img[^>]*>//; s/<[^>]*>/ /g' | tr -s ' '; }

# Three columns of noise with the viscosity 6.5e-4 Pa s at 300 K in 27 nm^3: each is an
# Ornstein-Uhlenbeck process of 0.1 ps, whose variance is eta kT / (V tau).
stress() {
    awk 'BEGIN {
        print "time (ps),Pxy (MPa),Pxz (MPa),Pyz (MPa)"; OFS = ","
        a = exp(-0.1); size = sqrt(6.5e-4 * 4.141947e-21 / 27e-27 / 1e-13 * (1 - a * a)) / 1e6; seed = 1
        for (i = 0; i < 40000; i++) {
            for (k = 0; k < 3; k++) {
                seed = seed * 16807 % 2147483647
                x[k] = a * x[k] + size * sqrt(12) * (seed / 2147483647 - 0.5)
            }
            print i / 100, x[0], x[1], x[2]
        } }'
}
water=(--units metal --volume 27000 --temperature 300 --stress 'Pxy,Pxz,Pyz')

@test "it leads with what can be quoted, in the field's units, and a doubt takes a number out of that" {
    # shellcheck disable=SC2016 # the dollar is the point
    odd='<b>a & "b" $(touch ran).dat'
    stress >"$odd"
    hs-run-report "${water[@]}" "$odd" -o page.html
    [[ $(section 'Numbers that' Doubts) =~ shear\ viscosity\ eta\ (0\.[0-9]+)\([0-9]+\)\ mPa\ s ]]
    near "${BASH_REMATCH[1]}" 0.65 0.1
    [ "$(grep -o '<h2>[A-Z][a-z]*' page.html | cut -c 5- | xargs)" = 'Numbers Doubts Figures Commands' ]
    grep -qF '&lt;b&gt;a &amp; &quot;b&quot;' page.html
    [ ! -e ran ]

    hs-run-report "${water[@]}" --set 'doubt.thermostat=eta: take it away' <"$odd" >page.html
    section 'Numbers that' Doubts | grep 'None so far'
    section Doubts Figures | grep 'thermostat touches eta: take it away'
    section 'Numbers not' Figures | grep 'eta 0.* mPa s thermostat'
}

@test "a mixture's page has every route, needs no other file, and its commands give its results" {
    hs-sim -N 32 --species 0.5:1:1 --species 0.5:0.8:2 --packing 0.3 --runs 1 --time 40 --dt 0.1 --gzip >sim.gz
    hs-run-report sim.gz --dir kept -o page.html
    for name in transport rdf self structure correlation memory poles; do [ -s "kept/$name.svg" ]; done
    column g_A_B kept/rdf.tsv >/dev/null
    section 'Numbers that' Figures | grep ' D_B '
    [ "$(grep -c '<img alt="[^"]*" src="data:image/svg+xml;base64,' page.html)" = "$(find kept -name '*.svg' | wc -l)" ]
    run -1 grep -E 'href=|src="[^d]|url\(|<script|/tmp/' page.html
    section Commands none | sed -n 's/&gt;/>/; s/^ *Commands *//; /^hs-.*>/p' | bash -e 2>notes
    for file in kept/*.tsv; do cmp "$file" "${file#kept/}"; done
}

@test "a crystal is known by its positions, and gets its phonons" {
    hs-sim -N 32 -n 1.2 --runs 1 --time 10 | hs-cat --to xyz | hs-run-report --dir kept -o page.html
    holds 'omega > 0' "omega=$(cell omega_L 1 kept/phonons.tsv)"
    grep -q 'alt="Phonons' page.html
    [ ! -e kept/poles.tsv ]
}

@test "bad input, bad usage and a failed write leave no page, and the old one as it was" {
    echo old >page.html
    hs-sim -N 32 --runs 1 --time 1 --fields moments >sim.hs
    head -c -40 sim.hs >cut.hs
    hs-eos >result
    refuses 1 'cut short' hs-run-report cut.hs -o page.html
    refuses 1 missing.dump hs-run-report missing.dump -o page.html
    refuses 1 'not a run' hs-run-report result -o page.html
    refuses 2 'see hs-run-report --help' hs-run-report --units none sim.hs -o page.html
    refuses 2 'needs a value' hs-run-report sim.hs -o
    [ "$(cat page.html)" = old ]
    refuses 1 'is not a page' hs-run-report -o sim.hs cut.hs
    refuses 1 'cannot write' hs-run-report sim.hs -o no/page.html
    refuses 1 'No space' hs-run-report sim.hs -o /dev/full
}
