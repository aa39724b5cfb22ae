#!/usr/bin/env bash
# Installs what is missing, builds DepthLens and opens its window. Arguments go to the program.
set -euo pipefail
source "$(dirname "$0")/setup.sh"

install_packages build
# The tests need more packages, so a first build leaves them out.
[[ -f $root/build/release/build.ninja ]] || configure release -DDEPTHLENS_TESTS=OFF
cmake --build "$root/build/release" --target depthlens depthlens-cli >&2
exec "$root/build/release/bin/depthlens" "$@"
