#!/usr/bin/env bash
# Installs what is missing, builds, then runs and draws the paper's cases. See --help.
set -euo pipefail
source "$(dirname "$0")/common.sh"

need build plot
[[ " $* " =~ \ (-h|--help|--list)\  ]] || compile
exec "$root/tools/python.sh" -m paper "$@"
