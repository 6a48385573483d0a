#!/usr/bin/env bash
# Usage: tools/lint.sh [FILE ...]
# Runs every linter on the files named, or on all that git knows. clang-tidy takes its flags from
# the build in RAPIDITY_BUILD (build/), and sees a header through the sources that include it.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
build=$(realpath -m "${RAPIDITY_BUILD:-$root/build}")
if (($#)); then
    mapfile -t files < <(realpath --relative-to="$root" "$@")
else
    mapfile -t files < <(git -C "$root" ls-files --cached --others --exclude-standard)
fi
cd "$root"

c_files=() c_sources=() python_files=() typed_files=() scripts=()
for file in "${files[@]}"; do
    case $file in
    *.c) c_files+=("$file") c_sources+=("$file") ;;
    *.h) c_files+=("$file") ;;
    tests/*.py) python_files+=("$file") ;;
    *.py) python_files+=("$file") typed_files+=("$file") ;;
    *.sh | *.sh.in | *.bash | *.sbatch | *.slurm | *.pbs | .ci/run) scripts+=("$file") ;;
    esac
done

# shellcheck disable=SC2317 # called through lint
tidy() {
    [[ -f $build/compile_commands.json ]] || meson setup "$build" >/dev/null || return
    printf '%s\0' "$@" |
        xargs -0 -n 1 -P "$(nproc)" clang-tidy --quiet -p "$build" \
            --extra-arg=-Wno-unknown-warning-option --extra-arg=-Wno-ignored-optimization-argument \
            2>&1 | sed '/^[0-9]* warnings\? generated\.$/d'
}

status=0
# lint NAME COUNT COMMAND...: runs the command unless it has no files.
lint() {
    local name=$1 count=$2
    shift 2
    ((count)) || return 0
    if "$@"; then
        echo "$name: $count files clean"
    else
        echo "$name: FAILED"
        status=1
    fi
}

lint clang-format ${#c_files[@]} clang-format --dry-run --Werror "${c_files[@]}"
lint flake8 ${#python_files[@]} flake8 "${python_files[@]}"
lint mypy ${#typed_files[@]} mypy --no-error-summary "${typed_files[@]}"
lint shellcheck ${#scripts[@]} shellcheck --external-sources --source-path=SCRIPTDIR "${scripts[@]}"
lint clang-tidy ${#c_sources[@]} tidy "${c_sources[@]}"
exit $status
