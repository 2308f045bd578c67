#!/usr/bin/env bats
# The manual against the programs. An example that starts with "$ " is run; the others, which need
# a cluster or a user's own files, have their options checked.
load helpers

root=$BATS_TEST_DIRNAME/../..

# The lines of a page's examples, with roff undone and continued lines joined.
examples() {
    sed -n '/^\.Bd.*-literal/,/^\.Ed/{/^\./!p}; s/^\.Dl //p' "$1" |
        sed 's/\\&//g; s/\\-/-/g; s/\\(aq/'\''/g; s/\\e/\\/g' | join_lines
}
join_lines() { sed -E ':more; /(\\|\|)$/ { N; s/\\?\n */ /; b more }'; }

# The options in the headings of a program's help, and in those of a page's lists; one a line.
in_help() { "$1" --help | sed -nE 's/^ {2,6}((-[A-Za-z], )?--?[a-z0-9-]+).*/\1/p' | tr -s ', ' '\n' | sort -u; }
in_page() { grep -oE '\bFl [-A-Za-z0-9]+' | sed 's/Fl /-/' | sort -u; }

# briefly: runs the commands on standard input in a new folder, with long simulations shortened.
briefly() {
    if [ ! -d bin ]; then
        mkdir bin
        cp "$HS_BUILD"/bin/hs-run-* bin # a script calls the hs-sim beside it
        cp "$root/tests/support/brief-sim" bin/hs-sim
    fi
    PATH=$PWD/bin:$PATH env -C "$(mktemp -d -p .)" bash -exo pipefail -c "$(cat)" </dev/null >out 2>log && return
    tail -n 8 log
    return 1
}

@test "a tool's page lists the options of its --help, and no others" {
    for source in "$root"/tools/*.c; do
        name=$(basename "$source" .c)
        in_help "$name" >help
        grep -qx -- --version help
        grep '^\.It Fl' "$root/man/$name.1" | in_page | diff -u --label "$name --help" --label "$name.1" help -
    done
}

@test "a tool's page gives the numeric defaults of its --help" {
    for source in "$root"/tools/*.c; do
        name=$(basename "$source" .c)
        "$name" --help | tr -s ' \n' ' ' | sed 's/ --/\n--/g' |
            sed -n 's/^--\([a-z-]*\) [A-Z].*(default \([0-9.]*[1-9][0-9]*\)).*/\1 \2/p' >defaults
        while read -r option value; do
            echo "$name --$option $value"
            awk -v flag="Fl -$option " '/^\.(It|El)/ { on = index($0 " ", flag) } on' "$root/man/$name.1" |
                grep -wF -- "$value" >/dev/null
        done <defaults
    done
}

@test "every command in the manual, the README and the help uses options that exist" {
    for path in "$HS_BUILD"/bin/*; do
        name=${path##*/}
        { in_help "$name" && if [[ $name == hs-run-* ]]; then in_help hs-sim; fi; } | sed "s/^/$name /"
        "$name" --help | sed -n '/^Example:/,/^$/p' | join_lines >>commands
    done | sort -u - <(echo 'hs-lennard-jones -var') >known # which goes on to LAMMPS
    for page in "$root"/man/*.[157]; do examples "$page"; done >>commands
    # shellcheck disable=SC2016
    sed -n '/^```/,/^```/p; /^    /p' "$root/README.md" | join_lines >>commands
    sed -E "s/'[^']*'//g; s/[|;()]/\n/g" commands | awk '
        NR == FNR { program[$1]; next }
        { for (i = 1; i <= NF && !($i in program); i++) continue; name = $i }
        { while (++i <= NF) if ($i ~ /^--?[A-Za-z]/) { sub(/=.*/, "", $i); print name, $i } }' known - |
        sort -u >used
    grep -qx 'hs-corr --static' used
    comm -13 known used | diff /dev/null -
}

@test "the examples in the manual run" {
    for page in "$root"/man/*.[157]; do
        echo "$page"
        examples "$page" | sed -n 's/^\$ //p' >commands
        [[ $page != *.1 || -s commands ]]
        briefly <commands
    done
}

@test "the examples in the tools' help run" {
    for name in hs-sim hs-corr hs-extrap hs-helfand hs-eos hs-hydro hs-cat hs-plot; do
        "$name" --help | sed -n '/^Example:/ { n; s/ | less$//; p }' | briefly
    done
}

@test "a script's page names it, and every option of its --help" {
    for path in "$root"/pipelines/hs-*; do
        name=${path##*/}
        page=$root/man/$("$name" --help | sed -n "s/^See 'man [7 ]*\([a-z-]*\)'.*/\1/p").7
        echo "$name in $page"
        sed -n '/^\.Sh NAME/,/^\.Nd/p' "$page" | grep -w -- "$name" >/dev/null
        [ -z "$(comm -23 <(in_help "$name" | grep -vx -e -h -e --help -e --version) <(in_page <"$page"))" ]
    done
}

@test "the pages are well formed, and those that they refer to exist" {
    mandoc -Tlint -Wwarning "$root"/man/*.[157]
    grep -ho '\bXr hs[a-z-]* [0-9]' "$root"/man/*.[157] | sort -u | while read -r _ name section; do
        [ -f "$root/man/$name.$section" ] || grep -qx "\.Nm $name *,\?" "$root"/man/*."$section" ||
            echo "$name($section) is missing"
    done | diff /dev/null -
}
