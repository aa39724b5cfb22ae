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

figure() { ../../build/release/bin/depthlens-cli figure --frames 0 --overlays no "$@"; }

figure --demo stereo --method auto --layers texture,depth,result1 --width 440 --inset 300,110,120,110 -o figure.png
figure --demo sensor --layers depth,depth:relief,depth:normals,depth:blend --columns 4 --crop 230,250,320,300 -o looks.png

# The guides draw their own pictures when their test runs them.
guides=$XDG_CONFIG_HOME/guides
PYTEST_ADDOPTS=--basetemp=$guides ctest --test-dir ../../build/release --quiet -R python_manual_test
for guide in sensor networks gate class; do cp "$guides"/${guide}0/$guide.png guide-$guide.png; done
cp "$guides"/sensor0/window.png guide-sensor-verdict.png
