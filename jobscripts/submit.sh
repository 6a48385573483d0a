#!/usr/bin/env bash
# Submits a job to Slurm or PBS with the settings of site.sh. The job runs in the current folder.
set -eo pipefail

here=$(dirname "$(realpath "$0")")
# shellcheck source=site.sh
source "$here/site.sh"

usage() {
    echo "usage: ${0##*/} [--ranks N] [--time HH:MM:SS] JOB [ARGUMENT ...]"
    echo
    local file
    for file in "$here"/*.sh; do
        if grep -q '^#SBATCH' "$file"; then
            sed -n '2,/^$/s/^# /  /p' "$file"
        fi
    done
}

refuse() {
    printf '%s: %s; see --help\n' "${0##*/}" "$*" >&2
    exit 2
}

slurm_options() {
    send="sbatch"
    options=(${account:+"--account=$account"} ${partition:+"--partition=$partition"}
        ${ranks:+"--ntasks=$ranks"} ${time:+"--time=$time"})
    # Slurm expands % patterns in the whole of the log's path, the current folder included.
    [[ $PWD != *%* ]] || options+=("--output=${PWD//%/%%}/%x-%j.out")
}

pbs_options() {
    send="qsub"
    options=(-V -S /bin/bash ${account:+-A "$account"} ${partition:+-q "$partition"}
        ${time:+-l "walltime=$time"})
    [[ -n $ranks ]] || return 0
    [[ $cores_per_node =~ ^[1-9][0-9]*$ ]] || refuse "site.sh must set cores_per_node"
    local full=$((ranks / cores_per_node)) rest=$((ranks % cores_per_node)) chunks=
    ((full == 0)) || chunks=$full:ncpus=$cores_per_node:mpiprocs=$cores_per_node
    ((rest == 0)) || chunks+=${chunks:++}1:ncpus=$rest:mpiprocs=$rest
    options+=(-l "select=$chunks")
}

# qsub passes no arguments, and both schedulers run a copy of the script from elsewhere. So the
# paths and arguments are written into it, quoted, between its directives and its first command.
script_with() {
    local LC_ALL=C first
    first=$(grep -n -m 1 -v '^\s*\(#\|$\)' "$job" | cut -d : -f 1)
    head -n $((first - 1)) "$job"
    printf 'RAPIDITY_JOBSCRIPTS=%q\nRAPIDITY_JOB_FOLDER=%q\n' "$here" "$PWD"
    printf 'submitted_with=(%s)\nset -- %s\n' "${options[*]@Q}" "${*@Q}"
    tail -n "+$first" "$job"
}

ranks='' time=''
while [[ $1 == -* ]]; do
    case $1 in
    -h | --help) usage && exit ;;
    --ranks=* | --time=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" && continue ;;
    --ranks)
        [[ $2 =~ ^[1-9][0-9]{0,8}$ ]] || refuse "--ranks needs a count, not \"$2\""
        ranks=$2
        ;;
    --time)
        [[ $2 =~ ^[0-9]+:[0-5][0-9]:[0-5][0-9]$ ]] || refuse "--time needs HH:MM:SS, not \"$2\""
        time=$2
        ;;
    *) refuse "unknown option $1" ;;
    esac
    shift 2
done

(($#)) || refuse "which job?"
job=$here/${1%.sh}.sh
[[ $1 != */* ]] || job=$(realpath -m -- "$1")
grep -qs '^#\(SBATCH\|PBS\)' "$job" || refuse "there is no job \"$1\""
shift

if [[ -z $scheduler ]]; then
    # Slurm comes first, since it may bring a qsub of its own.
    command -v qsub >/dev/null && scheduler=pbs
    command -v sbatch >/dev/null && scheduler=slurm
fi
case $scheduler in
slurm) slurm_options ;;
pbs) pbs_options ;;
'') refuse "neither sbatch nor qsub is on PATH" ;;
*) refuse "the scheduler in site.sh must be slurm or pbs, not \"$scheduler\"" ;;
esac
options+=("${submit_options[@]}")
script_with "$@" | "$send" "${options[@]}"
