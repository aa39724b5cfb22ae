#!/usr/bin/env bash
# Installs what is missing, and builds the .deb files and a tarball in build/release/packages.
set -euo pipefail
source "$(dirname "$0")/setup.sh"

install_packages engine python window package
configure_once
configure release -DDEPTHLENS_PYTHON=ON
cmake --build "$root/build/release" --target man_pages depthlens_engine python_module >&2
rm -rf "$root/build/release/packages"
cpack --config "$root/build/release/CPackConfig.cmake" >&2
