#!/usr/bin/env bash
# Usage: tests/sites/stack.sh FOLDER
# Makes the libraries of a site in FOLDER, each under a prefix of its own as Spack would have it:
# mpich and hdf5 from Debian's packages, and petsc, with 64-bit indices, from Debian's sources.
# This takes some minutes the first time, and none later.
set -euo pipefail
source "$(dirname "$0")/debian.sh"

stack=$(realpath -m "$1")
[[ ! -e $stack/ready ]] || exit 0
work=$stack/work
rm -rf "$work" "$stack"/{mpich,hdf5,petsc}
mkdir -p "$work" "$stack"/{mpich,hdf5}/{bin,lib/pkgconfig}

# The packages that hold the libraries have versions in their names.
mapfile -t libraries < <(apt-cache depends libmpich-dev libhdf5-mpich-dev |
    grep -oE 'lib(mpich|hdf5-mpich-)[0-9][0-9a-z-]*' | sort -u)
unpack "$work" "$(dpkg --print-architecture)" mpich libmpich-dev libhdf5-mpich-dev "${libraries[@]}"
multiarch=$(gcc -print-multiarch)
usr=$work/usr

cp -a "$usr/lib/$multiarch"/libmpich.so* "$stack/mpich/lib"
cp -a "$usr/include/$multiarch/mpich" "$stack/mpich/include"
cp "$usr/bin/mpiexec.hydra" "$stack/mpich/bin/mpiexec"
cp "$usr/bin/hydra_pmi_proxy" "$stack/mpich/bin"
sed -E "s#^includedir=.*#includedir=$stack/mpich/include#; s#^libdir=.*#libdir=$stack/mpich/lib#" \
    "$usr/bin/mpicc.mpich" >"$stack/mpich/bin/mpicc"

cp -a "$usr/lib/$multiarch"/libhdf5_mpich.so.* "$stack/hdf5/lib"
ln -s "$(readlink "$usr/lib/$multiarch/libhdf5_mpich.so")" "$stack/hdf5/lib/libhdf5.so"
cp -a "$usr/include/hdf5/mpich" "$stack/hdf5/include"
flags="-I$stack/hdf5/include" links="-L$stack/hdf5/lib -lhdf5"
printf 'Name: HDF5\nDescription: HDF5\nVersion: 1\nCflags: %s\nLibs: %s\n' "$flags" "$links" \
    >"$stack/hdf5/lib/pkgconfig/hdf5.pc"
printf '#!/bin/sh\necho mpicc %s %s\n' "$flags" "$links" >"$stack/hdf5/bin/h5pcc"
chmod +x "$stack/mpich/bin/mpicc" "$stack/hdf5/bin/h5pcc"

apt_aside "$work" deb-src "$(dpkg --print-architecture)" source --download-only petsc
mkdir "$work/petsc"
tar -xf "$work"/apt/petsc_*.orig.tar.* -C "$work/petsc" --strip-components=1
cd "$work/petsc"
unset PETSC_DIR PETSC_ARCH
export LD_LIBRARY_PATH=$stack/mpich/lib UCX_TLS=self,sm
/usr/bin/python3 configure "--prefix=$stack/petsc" "--with-cc=$stack/mpich/bin/mpicc" \
    --with-mpiexec=false --with-64-bit-indices --with-{cxx,fc,x,debugging}=0 COPTFLAGS=-O0
make "MAKE_NP=$(nproc)" all
make install
rm -rf "$work"
touch "$stack/ready"
