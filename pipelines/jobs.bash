# What the scripts that split a simulation into jobs share: the folder that holds the jobs.
#
#   simulation          the options of hs-sim
#   jobs/NAME/command   the analysis
#   jobs/NAME/K.hs      its result for job K. It appears, by a rename, only when it is complete
#   stopped/K/          the checkpoint and results of a job that was interrupted
#   cluster             the Slurm cluster that took the jobs; empty for the local one
#   logs/K.log          what the stages of a job said
#   NAME.tsv            all jobs, pooled; NAME.partial.tsv while some are missing
# shellcheck shell=bash disable=SC2154 # the variables of run.bash

option+=([dir]='' [analyse]='' [runs]=1 [threads]=1)
declare -A analysis=()
declare -A usual_analysis=([transport]='hs-helfand' [correlation]='hs-corr -q'
    [structure]='hs-corr --static' [rdf]='hs-corr --rdf' [self-correlation]='hs-corr')

# Fills `analysis` by name, and `job_options` with the words that repeat all this to hs-run-job.
read_analyses() {
    local line name
    job_options=(--runs "${option[runs]}" --threads "${option[threads]}" "${simulation[@]}")
    while read -r line; do
        [[ $line ]] || continue
        name=${line%%=*}
        [[ $name =~ ^[A-Za-z0-9][A-Za-z0-9_.-]*$ && ($line == *=?* || ${usual_analysis[$name]-}) ]] ||
            misuse "--analyse takes transport, correlation, structure, rdf, self-correlation or" \
                "NAME=COMMAND, not '$line'"
        [[ ! ${analysis[$name]-} ]] || misuse "--analyse names '$name' twice"
        [[ $line == *=?* ]] || line=$name=${usual_analysis[$name]}
        analysis[$name]=${line#*=}
        job_options+=(--analyse "$line")
    done <<<"${option[analyse]:-transport}"
}

# remember FILE TEXT: jobs that were made in another way must not be taken for ours.
remember() {
    local new
    if [[ ! -s $1 ]]; then
        new=$(mktemp -u "$1.XXXXXX")
        printf '%s\n' "$2" >"$new"
        mv "$new" "$1"
    fi
    [[ $(<"$1") == "$2" ]] ||
        fail "$dir holds jobs of '$(<"$1")', not of '$2'; repeat those options, or give another --dir"
}

open_jobs() {
    local name
    [[ ${option[dir]} ]] || misuse "--dir is missing: name a folder for the jobs and the result"
    need_count runs 1
    need_count threads 1
    refuse "each job sets its own" --first-run --checkpoint
    read_analyses
    use_folder
    mkdir -p "$dir/logs"
    remember "$dir/simulation" "hs-sim ${simulation[*]}${simulation[*]:+ }--runs ${option[runs]}"
    for name in "${!analysis[@]}"; do
        mkdir -p "$dir/jobs/$name"
        remember "$dir/jobs/$name/command" "${analysis[$name]}"
    done
}

job_is_done() {
    local name
    for name in "${!analysis[@]}"; do
        [[ -s $dir/jobs/$name/$1.hs ]] || return 1
    done
}

# Sets the array `missing`. A result of fewer jobs then no longer passes for the whole.
find_missing() {
    local job name
    missing=()
    for ((job = 0; job < option[jobs]; job++)); do
        job_is_done $job || missing+=("$job")
    done
    for name in "${!analysis[@]}"; do
        if ((${#missing[@]})) && [[ -e $dir/$name.tsv ]]; then
            mv "$dir/$name.tsv" "$dir/$name.partial.tsv"
        fi
    done
}

# pool NAME FILE: all that there is of the jobs, finished or stopped.
pool() {
    local job files=() new=$2.$$
    for ((job = 0; job < option[jobs]; job++)); do
        if [[ -s $dir/jobs/$1/$job.hs ]]; then
            files+=("jobs/$1/$job.hs")
        elif [[ -s $dir/stopped/$job/$1.hs ]]; then
            files+=("stopped/$job/$1.hs")
        fi
    done
    ((${#files[@]})) || return 0
    (cd "$dir" && exec hs-merge "${files[@]}") >"$new" || {
        rm -f "$new"
        fail "the jobs in $dir could not be pooled; if one is damaged, delete it and run this again"
    }
    mv "$new" "$2"
}

pool_jobs() {
    local name
    find_missing
    for name in "${!analysis[@]}"; do
        if ((${#missing[@]})); then
            pool "$name" "$dir/$name.partial.tsv"
        else
            pool "$name" "$dir/$name.tsv"
            rm -f "$dir/$name.partial.tsv"
        fi
    done
    ((${#missing[@]} == 0)) || report_missing
}

report_missing() {
    fail "${#missing[@]} of ${option[jobs]} jobs are not finished, such as job ${missing[0]}" \
        "(see $dir/logs); the same command finishes them. Any work so far is pooled in" \
        "$dir/*.partial.tsv"
}
