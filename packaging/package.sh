#!/usr/bin/env bash
# Installs what is missing, and builds a .deb and a tarball in build/release/packages.
set -euo pipefail
source "$(dirname "$0")/setup.sh"

install_packages engine window package
configure_once
cmake --build "$root/build/release" --target man_pages depthlens_engine >&2
cpack --config "$root/build/release/CPackConfig.cmake" >&2
