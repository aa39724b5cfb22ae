#!/usr/bin/env bash
# Installs what is missing, builds DepthLens and opens its window. Arguments go to the program.
set -euo pipefail
source "$(dirname "$0")/setup.sh"

install_packages engine window
configure_once
cmake --build "$root/build/release" --target depthlens depthlens-cli >&2
exec "$root/build/release/bin/depthlens" "$@"
