# The set-up that the scripts share. Source it from bash.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# Checkouts in different folders share one cache of compiled files.
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1 CCACHE_SLOPPINESS=pch_defines,time_macros

# Installs those of the Debian packages that are missing. Elsewhere, CMake says what it lacks.
install_packages() {
    command -v apt-get >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *' installed' ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

install_build_packages() {
    local packages
    mapfile -t packages <"$root/packaging/build-packages.txt"
    install_packages "${packages[@]}" "$@"
}

# Makes .venv, and brings it up to date whenever requirements.txt changes.
install_python_packages() {
    local venv=$root/.venv
    cmp -s "$root/requirements.txt" "$venv/requirements.txt" && return
    install_packages python3-venv
    python3 -m venv "$venv"
    "$venv/bin/pip" install -q --disable-pip-version-check -r "$root/requirements.txt" >&2
    cp "$root/requirements.txt" "$venv/requirements.txt"
}

# configure FOLDER [CMake arguments]. A folder that exists keeps its generator and its launcher.
configure() {
    CMAKE_GENERATOR=Ninja CMAKE_CXX_COMPILER_LAUNCHER=$(command -v ccache) \
        cmake -S "$root" -B "$root/$1" --log-level=WARNING "${@:2}" >&2
}

configure_with_tests() {
    install_build_packages ccache libgtest-dev libbenchmark-dev
    install_python_packages
    configure "$@"
}
