# shellcheck shell=bash
# What every job shares: the site's settings, the scheduler's differences, and runs that outlast
# the time limit.

die() {
    printf '%s\n' "$*" >&2
    exit 1
}

job_script=$(realpath "$0")
cd "${RAPIDITY_JOB_FOLDER:-${PBS_O_WORKDIR:-.}}" || exit
# shellcheck source=site.sh
source "$(dirname "${BASH_SOURCE[0]}")/site.sh" || exit
load_modules || die "load_modules in site.sh failed"
# Not before, since module commands are seldom written for these options.
set -euo pipefail
command -v rapidity >/dev/null || die "rapidity is not on PATH; see load_modules in site.sh"

# Prints NAME=VALUE for each attribute of this job. qstat goes on with a long value after a tab.
pbs_attributes() {
    qstat -f "$PBS_JOBID" | sed -z 's/\n\t//g' | sed -n 's/^ *\([^ ]*\) = /\1=/p'
}

# After a plain qsub, sets `submitted_with` to what the server knows of this job.
recall_pbs_options() {
    local attributes name value chunks
    attributes=$(pbs_attributes) || die "qstat failed, so the job cannot submit itself again"
    chunks=$(sed -n 's/^Resource_List.select=//p' <<<"$attributes")
    submitted_with=(-V)
    while IFS='=' read -r name value; do
        case $name in
        Job_Name) submitted_with+=(-N "$value") ;;
        Account_Name) submitted_with+=(-A "$value") ;;
        project) [[ $value == _pbs_project_default ]] || submitted_with+=(-P "$value") ;;
        # A routing queue may have passed the job on to one that takes no submissions.
        queue) submitted_with+=(-q "${PBS_O_QUEUE:-$value}") ;;
        Resource_List.nodect) ;;
        Resource_List.*)
            # The server adds up the chunks' resources, and refuses those sums beside the chunks.
            name=${name#*.}
            [[ -n $chunks && ":$chunks:ncpus=:mem=:nodes=" == *[:+]"$name="* ]] ||
                submitted_with+=(-l "$name=$value")
            ;;
        esac
    done <<<"$attributes"
}

if [[ -n ${PBS_NODEFILE:-} && -z ${SLURM_JOB_ID:-} ]]; then
    job_id=${PBS_JOBID%%.*}
    ranks=$(grep -c . "$PBS_NODEFILE")
    time_left() { pbs_attributes | sed -n 's/^Resource_List.walltime=//p'; }
    # PBS has no requeue for users, so the job submits its own script again.
    requeue() {
        # submit.sh writes its options into the script.
        [[ -v submitted_with ]] || recall_pbs_options
        qsub "${submitted_with[@]}" "$job_script"
    }
elif [[ -n ${SLURM_JOB_ID:-} ]]; then
    job_id=$SLURM_JOB_ID
    # One task of an array has the number of the array itself, which stands for all of them.
    [[ -z ${SLURM_ARRAY_TASK_ID:-} ]] || job_id=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
    ranks=$SLURM_NTASKS
    time_left() { squeue --noheader --jobs="$job_id" --format=%L; }
    requeue() { scontrol requeue "$job_id"; }
else
    die "this is a batch job: start it with jobscripts/submit.sh, sbatch or qsub"
fi

# The value of SECONDS by which runs must stop; empty if the job has no limit.
deadline=
find_deadline() {
    local clock left
    clock=$(time_left) || true
    if [[ $clock =~ ^(([0-9]+)-)?(([0-9]+):)?([0-9]+):([0-9]+)$ ]]; then
        local part=("${BASH_REMATCH[@]}")
        left=$(((10#0${part[2]} * 24 + 10#0${part[4]}) * 3600 + 10#${part[5]} * 60 + 10#${part[6]}))
        # Slurm counts from now, and PBS from the start of the job.
        [[ -n ${SLURM_JOB_ID:-} ]] || left=$((left - SECONDS))
        deadline=$((SECONDS + left - (checkpoint_margin < left / 2 ? checkpoint_margin : left / 2)))
    elif [[ $clock != UNLIMITED ]]; then
        echo "warning: the job's time limit is unknown; set time.wall_limit to stop before it" >&2
    fi
}

# sets KEY OVERRIDE...: whether one of the overrides is for the key.
sets() {
    local key=$1 override
    shift
    for override; do
        override=${override,,}
        [[ ${override// /} != "$key="* ]] || return 0
    done
    return 1
}

# take_folder DEFAULT [section.key=value ...]: sets `folder` to the output.dir among the overrides,
# read as rapidity reads a path, or else to DEFAULT; and `given` to the other overrides.
take_folder() {
    local override named=
    folder=$1 given=()
    for override in "${@:2}"; do
        if ! sets output.dir "$override"; then
            given+=("$override")
            continue
        fi
        [[ -z $named || $named == "$override" ]] || die "both $named and $override are given"
        named=$override
        read -r folder <<<"${override#*=}"
        case $folder in
        \"*\") folder=${folder:1:-1} folder=${folder//\"\"/\"} ;;
        \'*\') folder=${folder:1:-1} folder=${folder//\'\'/\'} ;;
        esac
        [[ $folder != \~/* ]] || folder=$HOME/${folder:2}
        [[ -n $folder ]] || die "output.dir is empty"
    done
}

ask_to_stop() {
    if [[ -n ${stop_file:-} ]]; then
        mkdir -p -- "${stop_file%/*}" && echo signalled >"$stop_file"
    else
        kill -USR1 "$1" 2>/dev/null
    fi
}

# A signal that came too late for one launch must not stop the next.
forget_signal() {
    ! grep -qsx signalled -- "${stop_file:-}" || rm -f -- "$stop_file"
}

# Runs a command on all ranks. USR1 or TERM to the job's shell makes `stop_file`, if that is set.
# Otherwise it is passed on as USR1, which kills a launcher that is a script, such as Intel's.
launch() {
    forget_signal
    (
        [[ -z ${stop_file:-} ]] || trap '' USR1
        exec "${launcher[@]}" -n "$ranks" "$@"
    ) &
    local pid=$! status interrupted=1
    trap 'interrupted=1; ask_to_stop "$pid" || true' USR1 TERM
    while ((interrupted)); do
        interrupted=0 status=0
        wait "$pid" || status=$?
    done
    trap - USR1 TERM
    forget_signal
    return "$status"
}

# simulate SETUP FOLDER [section.key=value ...]: starts or continues a run, and returns once it is
# finished. Otherwise the job ends here, and comes back only if it was the clock that stopped it.
simulate() {
    local setup=$1 folder=$2 stop_file=$2/STOP limit=()
    shift 2
    [[ -n $deadline ]] || find_deadline
    if [[ -n $deadline ]] && ! sets time.wall_limit "$@"; then
        limit=("time.wall_limit=$((deadline > SECONDS ? deadline - SECONDS : 1))")
    fi
    launch rapidity run "$setup" "output.dir=$folder" "${limit[@]}" "$@" --resume
    case $(rapidity status "$folder") in
    finished) return 0 ;;
    stopped) ;;
    *) die "the run in $folder failed, although the launcher reported success" ;;
    esac

    if ! grep -q '"reason": *"wall_limit"' "$folder/summary.json"; then
        echo "stopped on request; submit the job again to go on"
        exit 0
    fi
    # From an older checkpoint, every launch would repeat the same steps.
    local step
    step=$(sed -n 's/^ *"steps": *\([0-9]*\).*/\1/p' "$folder/summary.json")
    [[ -e $folder/checkpoint_$(printf %08d "$step").h5 ]] ||
        die "out of time, and there is no checkpoint of step $step to go on from;" \
            "see checkpoint.enabled"
    echo "out of time; requeueing"
    requeue
    exit 0
}

# study KIND [ARGUMENT ...]: a scaling study on 1, 2, 4, ... ranks, up to all that the job has.
study() {
    local kind=$1 counts=$ranks count
    shift
    for ((count = 1; count < ranks; count *= 2)); do
        counts+=,$count
    done
    rapidity-scaling "$kind" --ranks "$counts" --launcher "${launcher[*]@Q}" \
        --output "$runs/$kind-$job_id" --resume "$@"
}
