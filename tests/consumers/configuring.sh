# The routes of tests/consumers/run that try CMake's settings. None of them compiles the library.
# shellcheck shell=bash disable=SC2154 # `root` and `build` come from that script.

# configure ARGUMENT...: a new build tree, `tree`, without the tests.
configure() {
    rm -rf tree
    cmake -S "$root" -B tree -DDSW_BUILD_TESTS=OFF -DDSW_BUILD_SQLITE=OFF -DCMAKE_INSTALL_LIBDIR=lib "$@"
}

# refused CAUSE ARGUMENT...: configuring fails, with CAUSE in the message.
refused() {
    ! configure "${@:2}" &>refusal.log || fail "CMake accepted ${*:2}"
    tr -s ' \n' ' ' <refusal.log | grep -F -- "$1" || fail "no '$1' in: $(<refusal.log)"
}

# Makes `cargo`, which only writes its arguments to `arguments`, one a line.
record_cargo() {
    printf '%s\n' '#!/bin/sh' "printf '%s\n' \"\$@\" >'$PWD/arguments'" 'exit 1' >cargo
    chmod +x cargo
}

# cargo_arguments ARGUMENT...: what cargo is told after configuring so.
cargo_arguments() {
    record_cargo
    rm -f arguments
    configure -DDSW_CARGO="$PWD/cargo" "$@" >&2
    ! cmake --build tree >&2
    echo " $(tr '\n' ' ' <arguments)"
}

route_prebuilt() {
    configure -DDSW_PREBUILT_DIR="$build/lib" -DDSW_CARGO=/bin/false
    cmake --build tree
    cmake --install tree --prefix "$PWD/prefix"
    consume find-package -DCMAKE_PREFIX_PATH="$PWD/prefix"

    # A library with no SONAME, as `cargo build` makes. No program may then hold the path to it.
    mkdir plain
    cp "$build/lib/libdsw.a" plain
    cc -shared -Wl,--whole-archive plain/libdsw.a -Wl,--no-whole-archive -lpthread -ldl -lm -o plain/libdsw.so
    configure -DDSW_PREBUILT_DIR="$PWD/plain"
    cmake --build tree
    cmake --install tree --prefix "$PWD/plain-prefix"
    cmake -S app -B plain-build -DCMAKE_PREFIX_PATH="$PWD/plain-prefix"
    cmake --build plain-build --target app
    check_program plain-build/app libdsw.so

    refused "which has no libdsw.so" -DDSW_PREBUILT_DIR="$PWD"
}

route_sqlite_alone() {
    "$root/tests/tools/need" apt:libsqlite3-dev
    cmake -S "$root" -B alone -DDSW_BUILD_TESTS=OFF -DDSW_PREBUILT_DIR="$build/lib" -DCMAKE_INSTALL_LIBDIR=lib
    cmake --build alone --parallel 2
    cmake --install alone --prefix "$PWD/prefix"
    exported prefix/lib/dsw/shortest_walks.so | grep '^sqlite3_.*_init$'

    local absent=-DCMAKE_DISABLE_FIND_PACKAGE_SQLite3=ON
    configure -DDSW_BUILD_SQLITE=AUTO $absent >configure.log
    grep "The SQLite extension will not be built" configure.log
    refused "libsqlite3-dev" -DDSW_BUILD_SQLITE=ON $absent
}

# The other routes use the oldest CMake that dsw supports.
route_newest_cmake() {
    "$root/tests/tools/need" pypi:ninja
    local version=4.5.1
    local newest=$root/target/tools/cmake-$version
    [[ -d $newest ]] || "$root/target/tools/bin/python" -m pip install --quiet --target "$newest" cmake==$version
    PATH=$newest/cmake/data/bin:$PATH
    same "the version of CMake" "$(cmake --version | head -n 1)" "cmake version $version"
    local generator
    for generator in "Unix Makefiles" Ninja; do
        rm -rf tree
        cmake -S "$root" -B tree -G "$generator" -DDSW_PREBUILT_DIR="$build/lib" 2>warnings.log
        same "the warnings with $generator" "$(<warnings.log)" ""
    done
    configure -DDSW_PREBUILT_DIR="$build/lib" 2>warnings.log
    cmake --build tree
    cmake --install tree --prefix "$PWD/prefix"
    consume find-package -DCMAKE_PREFIX_PATH="$PWD/prefix" 2>>warnings.log
    # The flag that `consume` passes is itself deprecated there.
    same "the warnings of a build and its user" "$(grep -v error=dev warnings.log)" ""
}

# The library is built for the C compiler's target, or not at all.
route_wrong_target() {
    [[ $(uname -m) == x86_64 ]] || return 0
    # Nothing is linked, so that this needs no 32-bit C library.
    local m32=(-DCMAKE_C_FLAGS=-m32 -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY)
    if [[ -d $(rustc --print target-libdir --target i686-unknown-linux-gnu) ]]; then
        [[ $(cargo_arguments "${m32[@]}") == *" --target i686-unknown-linux-gnu "* ]] || fail "-m32 is ignored"
    else
        refused "rustup target add i686-unknown-linux-gnu" "${m32[@]}"
    fi
    refused "pointers have 32 bits" "${m32[@]}" -DDSW_RUST_TARGET=x86_64-unknown-linux-gnu
    refused "does not know the target" -DDSW_RUST_TARGET=abacus
    refused "set DSW_RUST_TARGET" -DCMAKE_SYSTEM_NAME=Linux
}

route_linker_flags() {
    local host given
    host=$(rustc --print host-tuple)
    ln -s / "a root"
    cargo_arguments -DCMAKE_SYSTEM_NAME=Linux -DDSW_RUST_TARGET="$host" \
        -DCMAKE_SYSROOT="$PWD/a root" -DCMAKE_FIND_ROOT_PATH_MODE_PROGRAM=NEVER \
        -DCMAKE_C_FLAGS="-Wall -mtune=generic -B /usr/bin -Dno-m32" -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_SHARED_LINKER_FLAGS="-Wl,-z,now -static" -DCMAKE_SHARED_LINKER_FLAGS_RELEASE=-Wl,-O1
    same "the linker's flags" "$(grep -A 99 -- -Clinker= arguments | sed 's/^-Clink-arg=//' | tr '\n' '|')" \
        "-Clinker=$(command -v cc)|-mtune=generic|-B|/usr/bin|--sysroot=$PWD/a root|-Wl,-z,now|-Wl,-O1|"

    given=$(CC="env cc -mtune=generic" LDFLAGS=-Wl,-z,now cargo_arguments)
    [[ $given == *" -Clinker=cc -Clink-arg=-mtune=generic -Clink-arg=-Wl,-z,now " ]] || fail "cargo was told$given"
}
