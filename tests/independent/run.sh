#!/usr/bin/env bash
# run.sh [DEPTHLENS-CLI]: checks our readers of ROS bags and MCAP against files that other people's libraries write.
set -euo pipefail
source "$(dirname "$0")/../../packaging/setup.sh"

install_packages independent
# Node from another source brings its own npm, with which Debian's conflicts.
command -v npm >/dev/null || install_packages node
here=$root/tests/independent
cli=$(realpath -e "${1:-$root/build/release/bin/depthlens-cli}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Node looks for packages beside the script.
cp "$here/write_mcap.mjs" .
npm install --prefix . --silent --no-audit --no-fund --ignore-scripts @mcap/core@2 >&2
node write_mcap.mjs
# Debian's own Python is the one that sees rosbag.
/usr/bin/python3 "$here/check_bags.py" "$cli" ./*.mcap
