#!/usr/bin/env bash
# Usage: tests/fuzz/run.sh [SECONDS]
# Fuzzes the setup reader and the formulas with libFuzzer under ASan and UBSan. Needs Clang.
# Without SECONDS it tries a fixed number of inputs from a fixed seed and a fresh corpus, so a build
# always gives the same verdict. With SECONDS it searches at random for that long in each, and adds
# to a corpus. That corpus, and any input that fails, are kept in build-fuzz/.
set -euo pipefail
cd "$(dirname "$0")/../.."
build="build-fuzz"
if (($#)); then
    corpus=$build/corpus
    limits=(-max_total_time="$1")
else
    corpus=$build/corpus-seeded
    rm -rf "$corpus"
    # Traced comparisons hold addresses, which differ from run to run; reloading goes by the clock.
    limits=(-seed=1 -runs=20000 -use_cmp=0 -reload=0)
fi

# The depth of the stack, which the fuzzer would count as coverage, varies with its address.
flags="-fsanitize=fuzzer-no-link -fno-sanitize-coverage=stack-depth -fno-sanitize-recover=all"
[[ -d $build ]] || CC=clang meson setup "$build" -Db_sanitize=address,undefined -Db_lundef=false \
    -Doptimization=1 -Ddebug=true -Dc_args="$flags"
ninja -C "$build" tests/fuzz/fuzz_setup tests/fuzz/fuzz_formula

mkdir -p "$corpus"/{setup,formula}
for file in setups/*.ini; do
    name=$(basename "$file")
    sed '/^#/d' "$file" >"$corpus/setup/$name"
    printf -- '--\neos.type=tm\noutput.dir=a "b"\n' >>"$corpus/setup/$name"
done
printf '%s\n--\nmesh.nz=8\nstate.wave.wave_elevation=30\nstate.background.vz=0.1\n' \
    "$(<setups/simple_wave.ini)" >"$corpus/setup/volume"
printf '%s' 'x < 1/6 + (y + 2)/sqrt(3) && not y > 1 ? a : b' >"$corpus/formula/choice"
printf '%s' '-max(y, 1d-3)**2 + (x == y or y ? sin (2*x) : 5/3)' >"$corpus/formula/number"

for target in setup formula; do
    "$build/tests/fuzz/fuzz_$target" "${limits[@]}" -timeout=10 -max_len=4096 \
        -dict=tests/fuzz/words.dict -artifact_prefix="$build/" "$corpus/$target"
done
