#!/usr/bin/env bash
# Usage: tools/quickstart.sh [-n RANKS] [section.key=value ...] [--overwrite]
# Installs what is missing, builds, runs double Mach reflection under mpirun (on two ranks) and
# draws its density. Run again, it continues where it stopped; --overwrite starts afresh.
set -euo pipefail
source "$(dirname "$0")/common.sh"

ranks=2 folder=runs/dmr mode=--resume overrides=()
while (($#)); do
    case $1 in
    -h | --help) usage ;;
    -n)
        [[ ${2:-} =~ ^[1-9][0-9]*$ ]] || refuse "-n takes a number of ranks"
        ranks=$2
        shift
        ;;
    --overwrite) mode=$1 ;;
    output.dir=*) folder=${1#*=} ;;
    *=*) overrides+=("$1") ;;
    *) refuse "unknown argument \"$1\"" ;;
    esac
    shift
done

need build plot
compile
advice=
mpirun -n "$ranks" rapidity run dmr "output.dir=$folder" "${overrides[@]}" "$mode"
picture=$(rapidity-plot --contours 30 -o "$folder/density.png" -- "$folder")
echo "The density is drawn in $picture"
