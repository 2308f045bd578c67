# Bash completion for the hs programs. Options and their choices come from the program's --help.
# shellcheck shell=bash

# The entries of the help, each on one line, with a tab between its heading and its text.
_hs_entries() {
    "$1" --help 2>/dev/null | awk '
        /^Options:/ { on = 1; next }
        !on { next }
        !/^ / { exit }
        /^  -|^      --/ { sub(/^ +/, ""); sub(/  +|$/, "\t"); printf "\n%s", $0; next }
        { sub(/^ +/, " "); printf "%s", $0 }'
}

_hs_complete() {
    local current=$2 previous=$3 heading text words=
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    while IFS=$'\t' read -r heading text || [[ $heading ]]; do
        heading=${heading//,/}
        if [[ $previous == -* && " $heading" == *" $previous "*[A-Z]* ]]; then
            # Choices are listed as ": a, b or c", and the default may follow.
            [[ ${text% (default*} =~ :\ (([a-z0-9-]+,?\ )+or\ [a-z0-9-]+)$ ]] || return 0
            words=${BASH_REMATCH[1]//,/}
            words=${words/ or / }
            break
        fi
        if [[ $current == -* && $heading =~ --[a-z0-9-]+ ]]; then words+=" ${BASH_REMATCH[0]}"; fi
    done < <(_hs_entries "$1")
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _hs_complete @PROGRAMS@
