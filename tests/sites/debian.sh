# shellcheck shell=bash
# Fetches Debian's packages without installing them, so that the system's MPI stays the default.

# apt_aside FOLDER KIND ARCHITECTURE ARGUMENT...: apt-get, with lists of its own in FOLDER/apt, which
# it leaves its downloads in. KIND is deb or deb-src.
apt_aside() {
    local state=$1/apt kind=$2 architecture=$3 list
    shift 3
    mkdir -p "$state"/{lists/partial,sources}
    for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        [[ ! -f $list ]] ||
            sed -E "s/^(Types: )?deb /\1$kind /; s/^Types: deb\$/Types: $kind/" "$list" \
                >"$state/sources/${list##*/}"
    done
    local apt=(apt-get -qq -o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state"
        -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$state/sources"
        -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture"
        -o "APT::Sandbox::User=$(id -un)")
    (cd "$state" && { "${apt[@]}" update || true; } && "${apt[@]}" "$@")
}

# unpack FOLDER ARCHITECTURE PACKAGE...
unpack() {
    local folder=$1 architecture=$2 package
    shift 2
    apt_aside "$folder" deb "$architecture" download "$@"
    for package in "$folder"/apt/*.deb; do
        dpkg -x "$package" "$folder"
    done
    rm -r "$folder/apt"
}
