#!/usr/bin/env bash
# check-install.sh RECORDING: tries every way to install the last commit, in bare Debian 12 roots. It needs root rights.
# Each installation must give the verdict on the recording. The window's pictures are left in build/check-install.
# If CCACHE_DIR is set, that cache is lent to the builds; they must then have the same CI setting as those that filled it.
set -euo pipefail
source "$(dirname "$0")/setup.sh"
(($# == 1 && EUID == 0)) || { echo "usage, as root: $0 RECORDING" >&2; exit 2; }
install_packages check

work=$(mktemp -d) pictures=$root/build/check-install
trap 'rm -rf --one-file-system "$work"' EXIT
mkdir -p "$work/kit" "$pictures"
cp -r "$1" "$root/packaging/try-installed.sh" "$work/kit"
git clone --quiet --bare "file://$root" "$work/kit/depthlens.git"

# inside ROOT SCRIPT. The mounts live in a namespace of their own, and go with the command.
inside() {
    mkdir -p "$work/$1"/{kit,pictures,ccache}
    # shellcheck disable=SC2016
    unshare --mount bash -ec 'mount -t proc proc "$1/proc"; mount --rbind /dev "$1/dev"; mount --bind "$1/../kit" "$1/kit"
        mount --bind "$3" "$1/pictures"; [[ -z ${CCACHE_DIR:-} ]] || mount --bind "$CCACHE_DIR" "$1/ccache"
        exec env -u DISPLAY -u PYTHONPATH HOME=/root PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive \
            CCACHE_DIR=/ccache chroot "$1" bash -euo pipefail -c "$2"' - "$work/$1" "$2" "$pictures"
}
export checkout=$root recording
recording=/kit/$(basename "$1")

debootstrap --variant=minbase bookworm "$work/builder" >"$work/log" || { cat "$work/log"; exit 1; }
cp -a "$work/builder" "$work/user"

echo "== the README's two commands"
# The clone has this checkout's path, or the cache would not fit it.
git clone --quiet "$work/kit/depthlens.git" "$work/builder$root"
# shellcheck disable=SC2016
inside builder 'cd "$checkout"
    QT_QPA_PLATFORM=offscreen packaging/run.sh --wait-for-plots --screenshot /pictures/readme.png
    packaging/test.sh
    packaging/package.sh
    cp build/release/packages/*.deb /kit
    cmake --install build/release --prefix /opt/cmake >/dev/null
    mkdir /opt/tarball
    tar --extract --strip-components=1 --directory /opt/tarball --file build/release/packages/*.tar.gz'
rm -rf --one-file-system "$work/builder$root"

echo "== lintian"
lintian --allow-root --fail-on error "$work"/kit/*.deb

# shellcheck disable=SC2016
inside builder 'for way in cmake tarball; do
        echo "== $way"
        PYTHONPATH=$(echo /opt/$way/lib/python3*/dist-packages) \
            /kit/try-installed.sh /opt/$way/bin python3 "$recording" /pictures/$way.png
    done'

# shellcheck disable=SC2016
inside user 'echo "== the packages of a server"
    apt-get update -qq
    apt-get install -qq --no-install-recommends /kit/{depthlens-cli,libdepthlens1,python3-depthlens}_*.deb >/dev/null
    if dpkg-query --show | grep -E "^(lib)?(qt|vtk)"; then exit 1; fi
    /kit/try-installed.sh /usr/bin python3 "$recording"
    echo "== all packages"
    apt-get install -qq --no-install-recommends /kit/*.deb xvfb xauth >/dev/null
    /kit/try-installed.sh /usr/bin python3 "$recording" /pictures/deb.png'

# shellcheck disable=SC2016
inside builder 'echo "== pip, from a git URL"
    apt-get install -qq --no-install-recommends git python3-venv >/dev/null
    python3 -m venv --system-site-packages /opt/pip
    /opt/pip/bin/pip install --quiet --no-index git+file:///kit/depthlens.git
    /kit/try-installed.sh /opt/pip/bin /opt/pip/bin/python "$recording" /pictures/pip.png'
echo "Every installation works."
