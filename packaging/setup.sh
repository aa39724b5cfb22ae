# Shared by the scripts in this folder; source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Prints the packages of the named groups.
packages_in() {
    awk -v wanted=" $* " '/^\[/ { on = index(wanted, " " substr($1, 2, length($1) - 2) " "); next }
        on && /^[a-z]/ { print $1 }' "$root/packaging/debian-packages.txt"
}

is_debian_12() {
    [[ -r /etc/os-release ]] && (. /etc/os-release && [[ ${ID:-} == debian && ${VERSION_ID:-} == 12 ]])
}

# Installs what is missing of the named groups. On another system it names the packages, and leaves the rest to CMake.
install_packages() {
    local packages package missing=() as_root=()
    mapfile -t packages < <(packages_in "$@")
    if ! is_debian_12; then
        echo "This is not Debian 12, so nothing gets installed. DepthLens needs your system's equivalents of:" >&2
        echo "  ${packages[*]}" >&2
        return
    fi
    for package in "${packages[@]}"; do
        [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing the missing Debian packages: ${missing[*]}" >&2
    if ((EUID != 0)); then
        command -v sudo >/dev/null || { echo "That needs root, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2; exit 1; }
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Configures a preset with any further CMake arguments, quietly unless it fails. CI=true makes warnings errors.
configure() {
    local output
    output=$(cmake -S "$root" --preset "$@" ${CI:+-DDEPTHLENS_WERROR=ON} 2>&1) || { echo "$output" >&2; exit 1; }
}

# The tests need more packages, so a first build leaves them out.
configure_once() {
    [[ -f $root/build/release/build.ninja ]] || configure release -DDEPTHLENS_TESTS=OFF
}
