#!/usr/bin/env bash
# Retakes the manual's pictures.
set -euo pipefail
cd "$(dirname "$0")"
XDG_CONFIG_HOME=$(mktemp -d)
export XDG_CONFIG_HOME
trap 'rm -rf "$XDG_CONFIG_HOME"' EXIT

take() {
    xvfb-run --auto-servernum --server-args="-screen 0 1920x1200x24" \
        ../../build/release/bin/depthlens --size 1440,810 --wait-for-plots --screenshot "$@"
}

for project in *.depthlens; do take "${project%.depthlens}.png" "$project"; done
take window.png
take lesson.png --lesson 1
