#!/bin/bash
# jets [section.key=value ...]
#   The paper's three hot and three cold jets, one after another.
#   Each variant needs its own output.dir=FOLDER, which will hold the six.

#SBATCH --job-name=jets
#SBATCH --ntasks=32
#SBATCH --time=04:00:00
#SBATCH --output=%x-%j.out --open-mode=append
#SBATCH --requeue --ignore-pbs

#PBS -N jets
#PBS -l select=1:ncpus=32:mpiprocs=32
#PBS -l walltime=04:00:00
#PBS -j oe

# shellcheck source=common.sh
source "${RAPIDITY_JOBSCRIPTS:-${PBS_O_WORKDIR:-.}/jobscripts}/common.sh" || exit

# jet NAME BEAM_SPEED MACH END
jet() {
    local overrides=("constants.v_beam=$2") default
    for default in "constants.mach=$3" "time.end=$4"; do
        sets "${default%%=*}" "${given[@]}" || overrides+=("$default")
    done
    simulate "$1" "$folder/$1_$2" "${overrides[@]}" "${given[@]}"
}

take_folder "$runs" "$@"
jet jet_hot 0.99 1.72 30
jet jet_hot 0.999 1.74 30
jet jet_hot 0.9999 1.74 30
jet jet_cold 0.99 50 30
jet jet_cold 0.999 50 25
jet jet_cold 0.9999 50 23
