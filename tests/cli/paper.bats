#!/usr/bin/env bats
# The rules of `make paper` and `make converge`, on their cheapest simulation, and the report on
# tables made up here. CI runs all of `make paper` small.
# shellcheck disable=SC2016 # the backticks are text
load helpers

# A build folder of our own, whose tools and rules a test may change.
setup() {
    unset MAKEFLAGS MAKELEVEL MFLAGS
    mkdir "$BATS_TEST_TMPDIR"/{bin,paper}
    cd "$BATS_TEST_TMPDIR/paper" || return
    cp -r "$BATS_TEST_DIRNAME/../../pipelines/paper" rules
    ln -s "$HS_BUILD"/bin/hs-* ../bin
    PATH=$BATS_TEST_TMPDIR/bin:$PATH
}

goal=data/wave-500.spectra.hs
job=../runs/wave-500-t400/jobs/correlation/0.hs
paper() { make -f rules/paper.mk SCALE=0.02 "$@"; }
stamp() { stat -c '%i %y' "$1"; }
compare() { awk -f rules/results.awk -f rules/compare.awk "$@"; }
report() { awk -v scale=1 -f rules/results.awk -f rules/tables.awk -f rules/report.awk "$@"; }

# replace TOOL BODY
replace() { rm "../bin/$1" && printf '#!/usr/bin/env bash\n%s\n' "$2" >"../bin/$1" && chmod +x "../bin/$1"; }

# killed_when SIGNAL COMMAND...: starts make, and signals all of it once the command succeeds.
killed_when() {
    local tries make
    set -m
    paper $goal >log 2>&1 3>&- &
    make=$!
    set +m
    for ((tries = 0; tries < 1200; tries++)); do
        if "${@:2}"; then break; fi
        sleep 0.05
    done
    kill "-$1" -- "-$make"
    if wait $make; then return 1; fi
    ((tries < 1200))
}

@test "the plan has seven tables and eleven figures, and the page shows each" {
    paper -n >plan
    for name in table-{1..7} figure-{1..11}; do
        grep -qE "^rules/step $name\.(tsv|svg) " plan
        grep -q "^@${name%-*} $name " rules/paper.html
    done
    make -n -f rules/converge.mk >plan
    for n in 0.144 0.471 0.884; do grep -qE "hs-run-job .* --energy.* -N 4000 -n $n " plan; done
    refuses 2 'SCALE must be' paper -s SCALE=0.001
    refuses 2 'ENGINE must be' paper -s ENGINE=pbs
}

@test "a change of a tool or a rule repeats the analysis, and no simulation" {
    paper $goal
    paper -q $goal
    before=$(stamp $job)
    replace hs-fft "exec '$HS_BUILD/bin/hs-fft' --window hann \"\$@\""
    paper $goal >log
    hs-cat --header $goal | grep -q hann
    sed -i 's/hs-fft --binary/& --set note=new/' rules/common.mk
    paper $goal >>log
    hs-cat --header $goal | grep -q '^note.new'
    run ! grep -q hs-run-job log
    [ "$before" = "$(stamp $job)" ]
}

@test "results follow SCALE there and back, and the simulations of each are kept" {
    paper $goal
    cp $goal first
    paper $goal SCALE=0.03
    hs-cat --header $goal | grep -q '^run_time.600'
    paper $goal >log
    cmp $goal first
    run ! grep -q hs-run-job log
}

@test "killed within an analysis, it leaves no half of a target, and goes on from there" {
    replace hs-fft 'echo half; touch writing; sleep 100'
    for signal in KILL TERM; do
        rm -f writing
        killed_when $signal test -e writing
        [ ! -e $goal ]
    done
    replace hs-fft 'echo half; echo out of luck >&2; exit 1'
    refuses 2 'out of luck' bash -c "make -f rules/paper.mk SCALE=0.02 $goal >log"
    [ ! -e $goal ]
    ln -sf "$HS_BUILD/bin/hs-fft" ../bin
    paper $goal >log
    run ! grep -q hs-run-job log
    hs-cat $goal >/dev/null
}

@test "killed within a simulation, it leaves no result, and ends as an unbroken run does" {
    paper $goal
    mv $goal unbroken
    rm -r data ../runs
    replace hs-corr 'head -c 1000; touch writing; sleep 100'
    killed_when KILL test -e writing
    [ ! -e $job ]
    [ ! -e $goal ]
    ln -sf "$HS_BUILD/bin/hs-corr" ../bin
    paper $goal
    cmp $goal unbroken
}

@test "GNU parallel gives the same bytes, and is not called when nothing is missing" {
    paper $goal
    mv $goal alone
    rm -r data ../runs
    paper $goal ENGINE=parallel ENGINE_OPTIONS='--cores 1' >log
    grep -q '^hs-run-parallel --cores 1 --jobs 1 ' log
    cmp $goal alone
    paper -q $goal ENGINE=parallel
}

@test "the verdicts follow from the numbers" {
    printf 'density\teta\teta_err\n' >published
    printf '%s\t1.00\t0.02\n' 1 2 3 4 5 >>published
    printf 'density\teta\teta_err\tstatus\n' >ours
    printf '%s\t%s\t%s\t%s\n' 1 1.034 0.01 ok 2 1.036 0.01 ok 3 0.929 0.01 ok 4 0.927 0.01 short \
        5 nan nan no-plateau >>ours
    compare -v names=eta published ours >table-1.tsv
    [ "$(column verdict table-1.tsv | xargs)" = \
        'agrees beyond-ours beyond-ours beyond-both undetermined' ]
    near "$(cell difference 4 table-1.tsv)" -0.073 1e-12

    mkdir steps
    echo 'hs-plot "<a> & `b`"' >steps/table-1.tsv
    printf '@verdicts\n@table table-1 Shear.\n' >page
    report page >index.html
    grep -qF '<td>1</td><td>2</td><td>1</td><td>1</td>' index.html
    grep -qF 'by −7.3% at <i>n</i> = 4<' index.html
    grep -A 1 -F '0.927(10)</td><td>1.00 ± 0.02</td><td class="beyond-both">−7.3% ‡' index.html |
        grep -q short
    grep -qF '<code>hs-plot &quot;&lt;a&gt; &amp; `b`&quot;</code>' index.html

    sed -i 3d ours
    run -1 compare -v names=eta published ours
    [[ $output == *"not at the paper's density, 2"* ]]
}

@test "our formulas give the paper's columns of theory, to one unit of the last digit" {
    paper table-{1b,1c,2b,2c,3b,4c}.tsv
    [ "$(awk -F'\t' 'FNR > 1 && $11 ^ 2 < 100 ^ (index($9, ".") - length($9))' table-*.tsv |
        wc -l)" = 144 ]
}
