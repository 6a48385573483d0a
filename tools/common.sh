# shellcheck shell=bash
# What the scripts in this folder and .ci/run share: the packages, the build and MPI's settings.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$(realpath -m "${RAPIDITY_BUILD:-$root/build}")

# Debian's packages, by what needs them.
declare -A packages=(
    [build]="gcc libc6-dev meson ninja-build pkg-config openmpi-bin libopenmpi-dev
             libhdf5-openmpi-dev libpetsc-real-dev"
    [plot]="python3-h5py python3-matplotlib python3-numpy"
    [test]="libcmocka-dev python3-pytest python3-pytest-xdist python3-mpmath python3-scipy
            procps man-db"
    [lint]="git clang-format clang-tidy flake8 mypy shellcheck"
    [clang]="clang libclang-rt-dev llvm"
    [cross]="gcc-aarch64-linux-gnu libc6-dev-arm64-cross"
    [install]="git xz-utils python3-pip python3-setuptools python3-wheel"
    [viewers]="python3-yt ffmpeg"
    [paraview]="python3-paraview"
    [slurm]="slurm-wlm munge"
    [qemu]="qemu-user"
    [nodes]="iproute2 util-linux mount hostname"
    [libraries]="make xz-utils libblas-dev liblapack-dev libucx0 libslurm-dev iproute2 util-linux"
)

# Prints the comment at the top of the calling script.
usage() {
    sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
    exit 0
}

refuse() {
    printf '%s: %s; see --help\n' "${0##*/}" "$*" >&2
    exit 2
}

die() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
    exit 1
}

# need GROUP...: on Debian and its kin, installs what is missing; elsewhere, says what is needed.
need() {
    local group package wanted=() missing=()
    for group in "$@"; do
        read -rd '' -a wanted <<<"${wanted[*]} ${packages[$group]}" || true
    done
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        advice="This is not Debian, so nothing was installed. Install, or load modules for, a C11
compiler, Meson, Ninja, pkg-config, Open MPI, parallel HDF5, PETSc, and Python with
h5py and Matplotlib. By their Debian names, this command needs: ${wanted[*]}"
        return
    fi
    for package in "${wanted[@]}"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    local install=(install -y --no-install-recommends "${missing[@]}")
    if (($(id -u) != 0)); then
        apt=(sudo "${apt[@]}")
    fi
    echo "Installing ${missing[*]}"
    # One unreachable source fails the update, though the others may hold all that is needed.
    "${apt[@]}" update || true
    "${apt[@]}" -o Acquire::Retries=3 "${install[@]}" >/dev/null ||
        advice="Packages could not be installed. As root, run: apt-get ${install[*]}"
}

# Without the right to install, the user's own libraries may still do: advice waits for a failure.
advice=
advise_on_failure() {
    local status=$?
    if ((status != 0)) && [[ -n $advice ]]; then
        printf '\n%s\n' "$advice" >&2
    fi
}
trap advise_on_failure EXIT

# compile [MESON_OPTION ...]: brings $build up to date, and puts its program first on PATH.
# shellcheck disable=SC2120 # the options are optional
compile() {
    local log
    if [[ ! -f $build/build.ninja ]]; then
        log=$(meson setup "$build" "$root" "$@" 2>&1) || die "$log"
    elif (($#)); then
        log=$(meson configure "$build" "$@" 2>&1) || die "$log"
    fi
    echo "Building in $build"
    log=$(ninja -C "$build" -j "$(nproc)" 2>&1) || die "$(grep -v '^\[[0-9]' <<<"$log")"
    export PATH=$build/tools:$PATH
}

if (($(id -u) == 0)); then
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi
# Open MPI counts cores, not threads, and would refuse two ranks on a small virtual machine.
export OMPI_MCA_rmaps_base_oversubscribe=${OMPI_MCA_rmaps_base_oversubscribe:-1}
