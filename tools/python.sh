#!/usr/bin/env bash
# Usage: tools/python.sh [ARGUMENT ...]
# Runs a Python that has h5py and Matplotlib, with the package beside this file importable. The
# first python3 on PATH is often old, or lacks them. RAPIDITY_PYTHON names one outright.
set -euo pipefail

here=$(dirname "$(realpath "$0")")
PYTHONPATH=$here${PYTHONPATH:+:$PYTHONPATH}
# A module in the working folder must not stand in for one of ours or of the library's.
export PYTHONPATH PYTHONSAFEPATH=1

if [[ -n ${RAPIDITY_PYTHON:-} ]]; then
    exec "$RAPIDITY_PYTHON" "$@"
fi
mapfile -t pythons < <(type -aP python3)
too_old=
for python in "${pythons[@]}" /usr/bin/python3; do
    status=0
    "$python" "$here/rapidity/requirements.py" 2>/dev/null || status=$?
    if ((status == 0)); then
        exec "$python" "$@"
    elif ((status == 2)); then
        too_old=${too_old:-$python}
    fi
done
# It may do for reading, and otherwise the package says what it needs.
if [[ -n $too_old ]]; then
    exec "$too_old" "$@"
fi
echo "no python3 on PATH has h5py and Matplotlib; install them, or set RAPIDITY_PYTHON" >&2
exit 1
