#!/usr/bin/env bats
# What hs-run-slurm asks of Slurm, with stand-ins that follow sbatch(1) and squeue(1). It meets a
# real Slurm in tests/slurm/run.
# shellcheck disable=SC2016 # the stand-ins expand their own variables
load helpers

jobs=(hs-run-slurm --jobs 5 --dir out --analyse rdf -N 32 --time 1)

stand_in() { printf '#!/usr/bin/env bash\n%s\n' "$2" >"bin/$1" && chmod +x "bin/$1"; }

# sbatch notes its options and keeps its script. The file `queue` holds the cluster of a live job,
# in a hidden partition.
setup() {
    cd "$BATS_TEST_TMPDIR" && mkdir bin && PATH=$PWD/bin:$PATH
    stand_in scontrol 'echo "MaxArraySize            = ${SIZE:-1001}"'
    stand_in sbatch 'echo "$* ${SBATCH_ARRAY_INX-}" >>calls; id=$(wc -l <calls); cat >"script.$id"
        [[ $* == *--clusters* ]] && echo "$id;far" || echo "$id"'
    stand_in squeue 'on=${SLURM_CLUSTERS:-here}
        [[ $* != *"--clusters far"* ]] || { on=far && echo "CLUSTER: far"; }
        [[ $* == *--all* && ! ${SQUEUE_STATES-} && -e queue && $(<queue) == "$on" ]] && echo 1_0
        true'
}

@test "a live job is seen in a hidden partition, whatever filters the user has set" {
    "${jobs[@]}" --detach
    echo here >queue
    SQUEUE_STATES=pending SLURM_CLUSTERS=other refuses 1 'still in the queue' "${jobs[@]}" --detach
    [ "$(wc -l <calls)" = 2 ]
}

@test "jobs are looked for, and merged, on the cluster that took them" {
    "${jobs[@]}" --detach --sbatch --clusters=near,far
    [[ $(sed -n 2p calls) == *'--clusters far --dependency afterany:1 '* ]]
    echo far >queue
    refuses 1 'still in the queue' "${jobs[@]}" --detach
    rm queue
    "${jobs[@]}" --detach
    [ "$(wc -l <calls)" = 4 ]
}

@test "a small array runs every job" {
    SIZE=2 "${jobs[@]}" --detach
    [[ $(head -n 1 calls) == *'--array 0-1 '* ]]
    "${jobs[@]}" --detach --tasks 3
    [[ $(sed -n 3p calls) == *'--array 0-2 '* ]]
    for task in 0 1; do SLURM_ARRAY_TASK_ID=$task bash script.1; done
    bash script.2
    [ -s out/rdf.tsv ]
}

@test "of the user's --array only the limit on running tasks counts, and the merge gets none" {
    for array in --array=0-99%2 '--array 7%2' -a1-3%2 '-a 1%2'; do
        "${jobs[@]}" --detach --sbatch "-t5 $array -pall"
        [[ $(head -n 1 calls) == '--parsable -t5 -pall --job-name '*' --array 0-4%2 '* ]]
        [[ $(sed -n 2p calls) == '--parsable -t5 -pall --job-name '* ]]
        [ "$(grep -c -e --array calls)" = 1 ]
        rm calls
    done
    SBATCH_ARRAY_INX=0-77 "${jobs[@]}" --detach
    run -1 grep 0-77 calls
}
