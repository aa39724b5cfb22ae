#!/usr/bin/env bash
# Installs what is missing, builds everything and runs every test, those of the window under Xvfb.
# Arguments go to ctest. PRESET=sanitize selects the sanitizers, and PRESET=headless leaves the window out.
# CI=true makes warnings errors.
set -euo pipefail
source "$(dirname "$0")/setup.sh"

preset=${PRESET:-release} python=
if [[ $preset == headless ]]; then install_packages engine; else install_packages engine python window test; fi
[[ $preset == release ]] && python=ON
configure "$preset" -DDEPTHLENS_TESTS=ON ${python:+-DDEPTHLENS_PYTHON=ON}
cd "$root"
cmake --build --preset "$preset"
ctest --preset "$preset" "$@"
