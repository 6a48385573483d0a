#!/usr/bin/env bash
# Usage: tests/sites/kernels.sh arm | clang
# The unit tests in an optimised build of another kind, whose compiler may fuse other operations:
#   arm    physics and scheme, for aarch64 under qemu-user
#   clang  all of them, with the newest Clang that Debian offers
set -euo pipefail
source "$(dirname "$0")/../../tools/common.sh"
source "$(dirname "$0")/debian.sh"

case ${1:-} in
arm)
    need build cross qemu
    cmocka=$build/cmocka-arm64 build=$build/arm
    libraries=$cmocka/usr/lib/aarch64-linux-gnu
    [[ -e $libraries/libcmocka.so ]] || unpack "$cmocka" arm64 libcmocka0 libcmocka-dev
    cat >"$cmocka/qemu.ini" <<END
[binaries]
exe_wrapper = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', '-E', 'LD_LIBRARY_PATH=$libraries']
pkgconfig = 'pkg-config'

[properties]
sys_root = '$cmocka'
pkg_config_libdir = '$libraries/pkgconfig'
END
    options=(-Dkernels_only=true)
    [[ -f $build/build.ninja ]] ||
        options+=(--cross-file "$root/.ci/aarch64.ini" --cross-file "$cmocka/qemu.ini")
    ;;
clang)
    CC=$(apt-cache search --names-only '^clang-[0-9]+$' | cut -d ' ' -f 1 | sort -V | tail -n 1)
    export CC
    packages[newest_clang]=$CC
    need build test newest_clang
    build=$build/$CC options=()
    ;;
-h | --help) usage ;;
*) refuse "arm or clang?" ;;
esac
compile -Dtests=enabled -Dwerror=true "${options[@]}"
meson test -C "$build" --no-rebuild --print-errorlogs --timeout-multiplier 30
