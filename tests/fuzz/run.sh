#!/usr/bin/env bash
# Usage: tests/fuzz/run.sh [SECONDS]
# Fuzzes the setup reader and the formulas with libFuzzer under ASan and UBSan, for SECONDS each
# (60). Needs Clang. The corpus, and any input that fails, are kept in build-fuzz/.
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:-60}
build="build-fuzz"

[[ -d $build ]] || CC=clang meson setup "$build" -Db_sanitize=address,undefined -Db_lundef=false \
    -Doptimization=1 -Ddebug=true -Dc_args="-fsanitize=fuzzer-no-link -fno-sanitize-recover=all"
ninja -C "$build" tests/fuzz/fuzz_setup tests/fuzz/fuzz_formula

mkdir -p "$build"/corpus/{setup,formula}
for file in setups/*.ini; do
    name=$(basename "$file")
    sed '/^#/d' "$file" >"$build/corpus/setup/$name"
    printf -- '--\neos.type=tm\noutput.dir=a "b"\n' >>"$build/corpus/setup/$name"
done
printf '%s' 'x < 1/6 + (y + 2)/sqrt(3) && not y > 1 ? a : b' >"$build/corpus/formula/choice"
printf '%s' '-max(y, 1d-3)**2 + (x == y or y ? sin (2*x) : 5/3)' >"$build/corpus/formula/number"

for target in setup formula; do
    "$build/tests/fuzz/fuzz_$target" -max_total_time="$seconds" -timeout=10 -max_len=4096 \
        -dict=tests/fuzz/words.dict -artifact_prefix="$build/" "$build/corpus/$target"
done
