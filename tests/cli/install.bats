#!/usr/bin/env bats
# What `make install`, `dist` and `deb` give, used as a stranger would use it.
load helpers

setup_file() {
    export root=$BATS_TEST_DIRNAME/../.. prefix="$BATS_FILE_TMPDIR/my tools"
    build install PREFIX="$prefix"
}

build() { make -s -C "$root" BUILD="${HS_BUILD#"$(cd "$root" && pwd)"/}" "$@"; }

# installed COMMAND...: with nothing of the build on the PATH.
installed() { PATH="$prefix/bin:/usr/bin:/bin" "$@"; }

# compile ARGUMENT...: against the installed library, with the flags that it was built with.
compile() {
    local flags
    flags=$(PKG_CONFIG_PATH="$prefix/lib/pkgconfig" pkg-config --cflags --libs hs-stream)
    eval "${CC:-cc} ${CFLAGS-} -Wall -Wextra -Werror \"\$@\" $flags ${LDFLAGS-}"
}

# offers WORD...: what Tab offers for the last of these words.
offers() {
    # shellcheck disable=SC2034 # bash sets these for a completion function
    local COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMPREPLY
    # shellcheck disable=SC1090
    . "$prefix/share/bash-completion/completions/$1"
    complete -p "$1" >/dev/null
    _hs_complete "$1" "${*: -1}" "${*: -2:1}"
    echo "${COMPREPLY[*]}"
}

@test "the installed programs and scripts work without the build" {
    installed bash -o pipefail -c \
        'hs-sim -N 108 --runs 2 --time 100 | hs-corr -q --shells 2 | hs-fft | hs-polefit' >piped.tsv
    installed hs-run-poles -N 108 --runs 2 --time 100 --shells 2 >script.tsv
    near "$(cell q 1 piped.tsv)" 1.02654 1e-4 # 2 pi / (108 / 0.471)^(1/3)
    cmp piped.tsv script.tsv
}

@test "every program is installed with its completion, and every page under each of its names" {
    for path in "$HS_BUILD"/bin/*; do
        name=${path##*/}
        [ -x "$prefix/bin/$name" ]
        [ -f "$prefix/share/bash-completion/completions/$name" ]
    done
    for page in "$root"/man/*.[157]; do cmp "$page" "$prefix/share/man/man${page##*.}/${page##*/}"; done
    cmp "$root/man/hs-pipelines.7" "$prefix/share/man/man7/hs-run-both.7"
}

@test "DESTDIR holds all that is installed, and uninstall removes that alone" {
    mkdir -p stage/opt/hs/bin
    touch stage/opt/hs/bin/hs-mine
    (umask 077 && build install DESTDIR="$PWD/stage" PREFIX=/opt/hs)
    [ "$(ls stage)/$(ls stage/opt)" = opt/hs ]
    [ -z "$(find stage -type f ! -name hs-mine ! -perm -444)" ]
    run -1 grep -rlI "$PWD" stage
    build uninstall DESTDIR="$PWD/stage" PREFIX=/opt/hs
    [ "$(find stage ! -type d)" = stage/opt/hs/bin/hs-mine ]
}

@test "the example stage builds against the library, and carries errors through its ratio" {
    compile -o hs-ratio "$prefix/share/doc/hs-toolkit/stage.c"
    hs-sim -N 32 -n 0.6 --runs 8 --time 500 --fields moments | hs-helfand >in.tsv
    ./hs-ratio in.tsv >out.tsv
    local given=("eta=$(cell eta 1 in.tsv)" "zeta=$(cell zeta 1 in.tsv)" "ratio=$(cell ratio 1 out.tsv)")
    holds 'abs(ratio * eta / zeta - 1) < 1e-10' "${given[@]}"
    # Whatever the correlation of the two, the relative error lies between these bounds.
    holds 'e / ratio > abs(a / eta - b / zeta) && e / ratio < a / eta + b / zeta' "${given[@]}" \
        "e=$(cell ratio_err 1 out.tsv)" "a=$(cell eta_err 1 in.tsv)" "b=$(cell zeta_err 1 in.tsv)"
    hs-cat --header out.tsv | grep -qx $'command\ths-ratio'
    refuses 2 "unknown option" ./hs-ratio --what
    hs-sim -N 32 --runs 1 --time 1 >run.hs
    refuses 1 "put 'hs-helfand' before" ./hs-ratio run.hs
}

@test "every function that the installed headers declare is in the installed library" {
    {
        echo '#include <hs-stream.h>'
        echo 'void (*all[])(void) = {'
        sed -n 's/^[a-z].*[ *]\(hs_[a-z0-9_]*\)(.*/(void (*)(void))\1,/p' "$prefix"/include/hs-stream/*/*.h
        echo '}; int main(void) { return !all[0]; }'
    } >all.c
    grep -q hs_jackknife_error all.c
    compile -std=c11 -o all all.c
}

@test "completion offers options and their choices" {
    [ "$(offers hs-sim --check)" = '--checkpoint --checkpoint-every' ]
    [ "$(offers hs-sim --fields '')" = 'all moments' ]
    [ "$(offers hs-sim --precision = d)" = double ]
    [ "$(offers hs-cat --to '')" = 'xyz lammps' ]
    [ "$(offers hs-corr -q --sh)" = --shells ]
    [ "$(offers hs-run-both --d)" = --dir ]
    [ -z "$(offers hs-extrap --compare '')" ] # which leaves file names to bash
}

@test "the tarball holds the sources, and the same sources give the same bytes" {
    build dist TARBALL="$PWD/one.tar.gz"
    build dist TARBALL="$PWD/two.tar.gz"
    cmp one.tar.gz two.tar.gz
    tar xzf one.tar.gz
    diff -r -x build -x .git -x __pycache__ -x '*~' hs-toolkit-*/common "$root/common"
    make -n -C hs-toolkit-*/ BUILD=build install test >/dev/null
}

@test "the Debian package depends on what the programs need" {
    command -v dpkg-shlibdeps || skip 'dpkg-dev is not installed'
    build deb DEB_FOLDER="$PWD/deb"
    dpkg-deb --field hs-toolkit_*.deb Depends >depends
    for name in libc6 libfftw3-double3 libgsl zlib1g gnuplot; do grep -q "$name" depends; done
    dpkg-deb --extract hs-toolkit_*.deb unpacked
    [ "$(ls unpacked/usr/bin)" = "$(ls "$HS_BUILD/bin")" ]
    [ -z "$(find unpacked -xtype l)" ]
    unpacked/usr/bin/hs-eos --model mklm --density 0.5 | column p
}
