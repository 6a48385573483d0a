#!/usr/bin/env bash
# Usage: tools/test.sh [SUITE ...] [-- PYTEST_ARGUMENT ...]
# Installs what is missing, builds, and runs the suites named; by default, unit and e2e.
#   unit      CMocka tests of each module
#   e2e       the program and the tools, as a user runs them
#   install   builds and installs from a tarball and from a clone
#   viewers   the hand-over to yt, and MP4 movies
#   paraview  the XDMF series in ParaView
#   slurm     the job scripts on a one-node Slurm
#   nodes     several nodes, made of network namespaces; needs root
#   libraries builds against MPICH, and a PETSc with 64-bit indices, under prefixes of their own
#   arm       the unit tests of the kernels on an emulated aarch64
#   clang     the unit tests, optimised by the newest Clang that Debian offers
#   full      full-size and exhaustive checks
# RAPIDITY_BUILD names the build folder (build/), and RAPIDITY_OPTIONS adds Meson options.
set -euo pipefail
source "$(dirname "$0")/common.sh"

suites=() groups=(build plot test)
while (($#)); do
    word=$1
    shift
    case $word in
    -h | --help) usage ;;
    --) break ;;
    unit | e2e | full | arm | clang) suites+=("$word") ;;
    install) suites+=("$word") groups+=(install clang) ;;
    nodes) suites+=("$word") groups+=(nodes qemu) ;;
    viewers | paraview | slurm | libraries) suites+=("$word") groups+=("$word") ;;
    *) refuse "unknown suite \"$word\"" ;;
    esac
done
((${#suites[@]})) || suites=(unit e2e)

need "${groups[@]}"
read -rd "" -a options <<<"${RAPIDITY_OPTIONS:-}" || true
compile -Dtests=enabled "${options[@]}"
export RAPIDITY_BUILD=$build
cd "$root"

pytest=(tools/python.sh -m pytest -q -p no:cacheprovider)
workers=(-n "$(nproc)" --maxprocesses 8 --dist loadfile)
status=0
for suite in "${suites[@]}"; do
    case $suite in
    unit) meson test -C "$build" --no-rebuild --print-errorlogs --timeout-multiplier 10 ;;
    e2e) "${pytest[@]}" "${workers[@]}" "$@" ;;
    slurm | nodes | libraries) "${pytest[@]}" -m "$suite" "$@" ;;
    arm | clang) tests/sites/kernels.sh "$suite" ;;
    *) "${pytest[@]}" "${workers[@]}" -m "$suite" "$@" ;;
    esac || status=1
done
exit $status
