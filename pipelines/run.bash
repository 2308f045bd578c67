# What all hs-run scripts share. `make` puts this text in place of the line that sources it.
# shellcheck shell=bash disable=SC2034 # the scripts use these variables

set -euo pipefail
program=${0##*/}
PATH=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd):$PATH

# On Ctrl-C hs-sim ends its stream properly, and the later stages finish. So must the shell.
interrupted=
trap 'interrupted=yes' INT TERM

note() { echo "$program: $*" >&2; }
fail() { note "$@" && exit 1; }
misuse() { note "$* (see $program --help)" && exit 2; }

# The script's own options with their defaults, and the words that go on to hs-sim.
declare -A option=()
simulation=()

# The values of --analyse add up, one a line.
take_option() {
    local name=${1%%=*}
    name=${name#--}
    if [[ $1 != --?* || -z $name || ! ${option[$name]+known} ]]; then
        simulation+=("$1")
    elif [[ $name == @(detach|merge) ]]; then
        [[ $1 != *=* ]] || misuse "--$name takes no value"
        option[$name]=yes
    else
        [[ $1 == *=* ]] || taken=2
        [[ $1 == *=* ]] && set -- "$1" "${1#*=}"
        [[ ${2-} ]] || misuse "--$name needs a value"
        [[ $name != analyse ]] || set -- "$1" "${option[analyse]}$2"$'\n'
        option[$name]=$2
    fi
}

# The help is the comment at the top of the script.
read_options() {
    local taken
    while (($#)); do
        taken=1
        case $1 in
        -h | --help) sed -n '1d; /^#/!q; s/^# \{0,1\}//p' "$0" && exit ;;
        --version) hs-sim --version | sed "s/^hs-sim/$program/" && exit ;;
        *) take_option "$@" ;;
        esac
        shift $taken
    done
    check_simulation "${simulation[@]}"
}

# hs-sim checks its options before it answers, so a slip is caught before anything starts.
check_simulation() {
    local complaint
    complaint=$(hs-sim "$@" --version 2>&1) && return
    complaint=${complaint#hs-sim: }
    misuse "${complaint% (see hs-sim --help)}"
}

# need_count NAME LEAST: the option is a whole number.
need_count() {
    [[ ${option[$1]} ]] || misuse "--$1 is missing"
    if [[ ! ${option[$1]} =~ ^(0|[1-9][0-9]{0,5})$ ]] || ((option[$1] < $2)); then
        misuse "--$1 takes a whole number from $2 to 999999, not '${option[$1]}'"
    fi
}

# refuse REASON OPTION...: none of these may go on to hs-sim.
refuse() {
    local word name
    for word in "${simulation[@]}"; do
        for name in "${@:2}"; do
            [[ $word != "$name"?([=0-9.]*) ]] || misuse "$name cannot be given: $1"
        done
    done
}

# Sets the array `partial` to the option of hs-corr that a mixture needs.
choose_partial() {
    partial=()
    [[ " ${simulation[*]}" != *\ --species*\ --species* ]] || partial=(--partial)
}

# branch COMMAND...: each reads all of standard input. It fails if any of them does.
branch() {
    trap : INT TERM
    if (($# == 1)); then
        eval "$1"
    else
        {
            trap : INT TERM
            (trap '' INT TERM && exec tee /dev/fd/3) | branch "$1" 3>&-
        } 3>&1 | branch "${@:2}"
    fi
}

# Sets `dir` to --dir, or to a new folder that goes at the end unless it holds the only results.
use_folder() {
    dir=${option[dir]}
    if [[ $dir ]]; then
        mkdir -p -- "$dir"
    else
        dir=$(mktemp -d)
        trap 'leave_folder $?' EXIT
    fi
    dir=$(CDPATH='' cd -- "$dir" && pwd)
}

leave_folder() {
    if (($1)) && [[ $(find "$dir" -name '*.tsv' -size +0) ]]; then
        note "the results so far are kept in $dir"
    else
        rm -rf "$dir"
    fi
}
