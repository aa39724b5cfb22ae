#!/usr/bin/env bash
# check-install.sh COLOUR DEPTH: clones the last commit, builds and installs it, and removes the clone. Then it scores
# the pair and opens the window from that installation, from the tarball and from the .deb.
# The .deb goes into a bare Debian 12 root, in which the README's two commands then run. It needs root rights.
set -euo pipefail
source "$(dirname "$0")/setup.sh"
(($# == 2 && EUID == 0)) || { echo "usage, as root: $0 COLOUR DEPTH" >&2; exit 2; }
install_packages engine window test package check

work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
mkdir "$work/kit"
colour=colour.${1##*.} depth=$(basename "$2")
cp "$1" "$work/kit/$colour"
cp "$2" "$root/packaging/try-installed.sh" "$work/kit"

git clone --quiet "file://$root" "$work/clone"
"$work/clone/packaging/package.sh"
cmake --install "$work/clone/build/release" --prefix "$work/from-clone" >/dev/null
cp "$work"/clone/build/release/packages/*.deb "$work/kit"
mkdir "$work/from-tarball"
tar --extract --strip-components=1 --directory "$work/from-tarball" --file "$work"/clone/build/release/packages/*.tar.gz
rm -rf "$work/clone"
for prefix in from-clone from-tarball; do
    echo "== $prefix"
    "$work/kit/try-installed.sh" "$work/$prefix" "$work/kit/$colour" "$work/kit/$depth"
done

bare=$work/bare
# The mounts live in a namespace of their own, and go with the command.
inside() {
    # shellcheck disable=SC2016
    unshare --mount bash -c 'mount -t proc proc "$1/proc" && mount --rbind /dev "$1/dev" &&
        exec env -u DISPLAY HOME=/root PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive chroot "$1" bash -ec "$2"' - "$bare" "$1"
}
debootstrap --variant=minbase bookworm "$bare" >"$work/log" || { cat "$work/log"; exit 1; }
cp -r "$work/kit" "$bare/kit"
echo "== from the .deb"
inside "apt-get update -qq; apt-get install -qq --no-install-recommends /kit/*.deb xvfb xauth >/dev/null
    /kit/try-installed.sh /usr /kit/$(printf %q "$colour") /kit/$(printf %q "$depth")
    apt-get purge -qq --auto-remove depthlens xvfb xauth >/dev/null"

echo "== the README's commands"
git clone --quiet "file://$root" "$bare/depthlens"
inside "cd /depthlens; QT_QPA_PLATFORM=offscreen packaging/run.sh --screenshot /window.png; test -s /window.png; packaging/test.sh"
echo "Every installation works."
