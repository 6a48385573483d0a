#!/bin/bash
# scaling_point FOLDER
#   One rank count of a study; rapidity-scaling --submit sends one of these for each.

#SBATCH --job-name=scaling_point
#SBATCH --ntasks=1
#SBATCH --time=00:30:00
#SBATCH --output=%x-%j.out --open-mode=append
#SBATCH --requeue --ignore-pbs --exclusive

#PBS -N scaling_point
#PBS -l select=1:ncpus=1:mpiprocs=1
#PBS -l walltime=00:30:00
#PBS -j oe -l place=scatter:excl

# shellcheck source=common.sh
source "${RAPIDITY_JOBSCRIPTS:-${PBS_O_WORKDIR:-.}/jobscripts}/common.sh" || exit

rapidity-scaling measure "$@" --ranks "$ranks" --launcher "${launcher[*]@Q}"
