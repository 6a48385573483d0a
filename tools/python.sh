#!/usr/bin/env bash
# Usage: tools/python.sh [ARGUMENT ...]
# Runs a Python that has h5py and Matplotlib, with the package beside this file importable. The
# first python3 on PATH often lacks the system's packages. RAPIDITY_PYTHON names one outright.
set -euo pipefail

PYTHONPATH=$(dirname "$(realpath "$0")")${PYTHONPATH:+:$PYTHONPATH}
# A module in the working folder must not stand in for one of ours or of the library's.
export PYTHONPATH PYTHONSAFEPATH=1

if [[ -n ${RAPIDITY_PYTHON:-} ]]; then
    exec "$RAPIDITY_PYTHON" "$@"
fi
probe='import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ["h5py", "matplotlib"])))'
mapfile -t pythons < <(type -aP python3)
for python in "${pythons[@]}" /usr/bin/python3; do
    if "$python" -c "$probe" 2>/dev/null; then
        exec "$python" "$@"
    fi
done
echo "no python3 on PATH has h5py and Matplotlib; install them, or set RAPIDITY_PYTHON" >&2
exit 1
