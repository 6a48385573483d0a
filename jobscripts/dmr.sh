#!/bin/bash
# dmr [section.key=value ...]
#   Double Mach reflection. Each variant needs its own output.dir=FOLDER.

#SBATCH --job-name=dmr
#SBATCH --ntasks=16
#SBATCH --time=01:00:00
#SBATCH --output=%x-%j.out --open-mode=append
#SBATCH --requeue --ignore-pbs

#PBS -N dmr
#PBS -l select=1:ncpus=16:mpiprocs=16
#PBS -l walltime=01:00:00
#PBS -j oe

# shellcheck source=common.sh
source "${RAPIDITY_JOBSCRIPTS:-${PBS_O_WORKDIR:-.}/jobscripts}/common.sh" || exit

take_folder "$runs/dmr" "$@"
simulate dmr "$folder" "${given[@]}"
