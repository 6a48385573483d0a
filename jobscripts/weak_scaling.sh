#!/bin/bash
# weak_scaling [ARGUMENT ...]
#   rapidity-scaling weak, on 1, 2, 4, ... ranks inside one job.

#SBATCH --job-name=weak_scaling
#SBATCH --ntasks=32
#SBATCH --time=01:00:00
#SBATCH --output=%x-%j.out --open-mode=append
#SBATCH --requeue --ignore-pbs --exclusive

#PBS -N weak_scaling
#PBS -l select=1:ncpus=32:mpiprocs=32
#PBS -l walltime=01:00:00
#PBS -j oe -l place=scatter:excl

# shellcheck source=common.sh
source "${RAPIDITY_JOBSCRIPTS:-${PBS_O_WORKDIR:-.}/jobscripts}/common.sh" || exit

study weak "$@"
