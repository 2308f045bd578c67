# The page of hs-run-report, from the folder of its work: NAME.tsv is a result, NAME.command made it,
# and NAME.notes is what that said.
# shellcheck shell=bash disable=SC2154 # the variables of hs-run-report

# In the order of their making. Each line: name, the route if its numbers are listed, and a title.
results='transport|Helfand moments|Helfand route
rdf||Pair distribution
self||Velocity autocorrelation and mean squared displacement
structure||Structure factor
structure-limits|S(q) at q = 0|Structure factor: the limit at q = 0
correlation||Collective modes against time
spectrum||Spectra of the collective modes
memory||Zero-frequency route: coefficients at each q
memory-curve||Viscoelastic response: coefficients against frequency
memory-limits|modes at zero frequency|Zero-frequency route: limits at q = 0
poles||Pole route: fits and poles
pole-limits|poles of the spectra|Pole route: limits at q = 0
phonons||Phonons: dispersion and lifetimes
crystal-limits|phonons|Crystal: limits at q = 0'

# each_result FUNCTION: calls FUNCTION NAME ROUTE TITLE for each.
each_result() {
    local name route title
    while IFS='|' read -r name route title; do "$1" "$name" "$route" "$title" </dev/null; done <<<"$results"
}

escape() { sed 's/&/\&amp;/g; s/</\&lt;/g; s/>/\&gt;/g; s/"/\&quot;/g'; }

# The words as one would type them.
shell_words() {
    local word typed=()
    for word; do
        if [[ $word == +([-A-Za-z0-9_.,:=/+@%]) ]]; then typed+=("$word"); else typed+=("${word@Q}"); fi
    done
    echo "${typed[*]}"
}

# Appends to `listed`: quantity, value, unit, status, meaning and route, with tabs between. The D of
# an only species is left out, as it is D.
list_result() {
    [[ $2 && -e $1.tsv ]] || return 0
    hs-cat --list "$1.tsv" | escape | awk -F'  +' -v OFS='\t' -v route="$2" -v twin="D_$(key species)" '
        NR > 1 && NF == 5 && $1 != twin && !/^(doubt |accepted:)/ {
            gsub(/\^[0-9]/, "<sup>&</sup>", $3); gsub(/\^/, "", $3); sub(/^1e-9/, "10<sup>\\&minus;9</sup>", $3)
            sub(/k_B/, "k<sub>B</sub>", $3); sub(/^-$/, "", $3); sub(/^-$/, "", $5)
            print $1, $2, $3, $4, $5, route
        }' >>listed
}

# numbers ok|other: a table of the measured numbers of that status. Fails if there are none.
numbers() {
    awk -F'\t' -v wanted="$1" '
        $4 == "-" || ($4 == "ok") != (wanted == "ok") || $2 == "nan" { next }
        !rows++ {
            printf "<table class=\"%s\"><thead><tr><th>quantity<th><th class=\"number\">value<th>unit", wanted
            print (wanted == "ok" ? "" : "<th>status") "<th>from</thead>"
        }
        {
            printf "<tr%s><td>%s<td><code>%s</code>", $6 == route ? "" : " class=\"start\"", $5, $1
            printf "<td class=\"number\">%s<td>%s%s<td>%s\n", $2, $3, wanted == "ok" ? "" : "<td>" $4, $6
            route = $6
        }
        END { if (rows) print "</table>"; exit !rows }' listed
}

state() {
    local i names count species=''
    read -ra count <<<"$(key species_particles)"
    read -ra names <<<"$(key species)"
    for i in "${!names[@]}"; do species+="${species:+, }${count[i]-} of species ${names[i]}"; done
    awk -F'\t' -v species="$(escape <<<"$species")" '
        $4 == "-" && !seen[$1]++ {
            printf "%s%s = %s %s%s", n++ ? "; " : "", $1, $2, $3, $1 == "particles" && species ? "(" species ")" : ""
        }' listed | sed 's/ ;/;/g'
    [[ $(key units) == si ]] || echo "; in reduced units"
}

doubts_of() {
    [[ ! -e $1.tsv ]] || hs-cat --list "$1.tsv" | sed -n '/^doubt /p; /^accepted: /p'
}

doubts() {
    each_result doubts_of | escape | awk '!seen[$1, $2]++' |
        sed -E 's|^doubt ([^ ]+) \(([^)]*)\): (.*)|<p class="doubt"><b>\1</b> touches \2: \3.|
            s|^accepted: (.*)|<p>Checked by you, and accepted: <b>\1</b>.|'
}

# Where a limit that is ok lies over three errors from the Helfand value, one of the two is wrong.
disagreement() {
    [[ $2 && -e $1.tsv ]] || return 0
    escape <"$1.tsv" | awk -F'\t' -v route="$2" '
        /^#/ { next }
        !width { width = NF; for (i = 1; i <= NF; i++) at[$i] = i; next }
        ("z" in at) && $at["status"] == "ok" && $at["z"] ~ /[0-9]/ && $at["z"] ^ 2 > 9 {
            printf "<p class=\"doubt\"><b>The routes disagree</b> on %s: the value from the %s is ", $1, route
            printf "%+.1f errors from that of the Helfand moments. Try a larger box.\n", $at["z"]
        }'
}

# What a stage said, but for the doubts. Only that of the importer and of hs-helfand is unfolded.
advice() {
    local said open=''
    [[ -e $1.notes && $1 != *-curve ]] || return 0
    said=$(sed -E '/^hs-[a-z]+: [a-z-]+ \([A-Za-z_0-9 ]+\): /d; s/^hs-[a-z]+: //' "$1.notes" |
        escape | sed 's/^/<li>/')
    [[ $1 != @(run|transport) ]] || open=' open'
    [[ -e $1.tsv || $1 == run ]] || set -- "$1" "$2" "$3 (not computed)"
    [[ ! $said ]] || echo "<details$open><summary>$3</summary><ul>$said</ul></details>"
}

figure() {
    [[ -e $1.tsv ]] || return 0
    if hs-plot "$1.tsv" -o "$1.svg" 2>plot.err; then
        echo "hs-plot $1.tsv -o $1.svg" >>drawn
        echo "<figure><figcaption>$3</figcaption>"
        echo "<img alt=\"$3\" src=\"data:image/svg+xml;base64,$(base64 -w 0 "$1.svg")\"></figure>"
    elif ! grep -q 'no numbers to draw' plot.err; then
        echo "<p class=\"doubt\">$3: $(escape <plot.err)"
    fi
}

command_of() { [[ ! -e $1.tsv ]] || cat "$1.command"; }

write_page() {
    local title others
    title=$(escape <<<"${sources:-standard input}")
    touch listed drawn
    each_result list_result
    cat <<END
<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>$title: transport coefficients</title>
<style>
body { font: 15px/1.5 sans-serif; color: #111; background: white; max-width: 72em; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.5em; margin-bottom: 0; overflow-wrap: anywhere }
h2 { font-size: 1.2em; margin-top: 2em; border-bottom: 1px solid #bbb }
p, li { max-width: 56em }
table { border-collapse: collapse; border-block: 2px solid; font-variant-numeric: tabular-nums }
th, td { padding: 0.15em 0.7em; text-align: left; font-weight: normal }
.start { border-top: 1px solid #bbb }
.number { text-align: right; padding-right: 0 }
.ok td.number { font-weight: bold }
.other, small { color: #555 }
.doubt { background: #fbdcb4; padding: 0.5em }
summary { cursor: pointer }
figure { margin: 2em 0 }
figcaption { font-weight: bold }
img { max-width: 100% }
pre { background: #f4f4f4; padding: 0.7em; white-space: pre-wrap; overflow-wrap: anywhere }
</style>
<h1>$title</h1>
<p>$(state)
<h2>Numbers that can be quoted</h2>
END
    if numbers ok; then
        echo "<p><small>In parentheses is one standard error: 0.630(60) is 0.630 &plusmn; 0.060."
        echo "The Helfand values are those of this box.</small>"
    else
        echo "<p>None so far. The next section says why."
    fi
    echo "<h2>Doubts, and what to change</h2>"
    { doubts && each_result disagreement; } | grep . || echo "<p>No stage doubts the input."
    advice run '' 'Reading the files'
    each_result advice
    [[ $(key positions) ]] || echo "<p>With a trajectory of the same run, diffusion and structure follow too."
    if others=$(numbers other); then echo "<h3>Numbers not to be quoted</h3>$others"; fi
    echo "<p><small><code>man hs-recipes</code> has the lines for the input of GROMACS, LAMMPS or ASE.</small>"
    echo "<h2>Figures</h2>"
    each_result figure
    echo "<h2>Commands</h2><pre>$({ cat commands && each_result command_of && cat drawn; } | escape)</pre>"
    echo "<details><summary>What was read: the header of run.hs</summary><pre>$(escape <header)</pre></details>"
    echo "<p><small>$(hs-cat --version | sed 's/^hs-cat (\(.*\))/\1/' | escape)</small></html>"
}
