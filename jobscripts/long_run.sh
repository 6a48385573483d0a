#!/bin/bash
# long_run SETUP FOLDER [section.key=value ...]
#   Any setup. Checkpoints before the time limit, and requeues itself until it is finished.

#SBATCH --job-name=long_run
#SBATCH --ntasks=32
#SBATCH --time=24:00:00
#SBATCH --output=%x-%j.out --open-mode=append
#SBATCH --requeue --ignore-pbs

#PBS -N long_run
#PBS -l select=1:ncpus=32:mpiprocs=32
#PBS -l walltime=24:00:00
#PBS -j oe

# shellcheck source=common.sh
source "${RAPIDITY_JOBSCRIPTS:-${PBS_O_WORKDIR:-.}/jobscripts}/common.sh" || exit

if (($# < 2)) || [[ $2 =~ ^[[:alnum:]_]+\.[[:alnum:]_.]+= ]] || sets output.dir "${@:3}"; then
    die "usage: long_run SETUP FOLDER [section.key=value ...], with FOLDER in place of output.dir"
fi
simulate "$@"
