#!/usr/bin/env bash
# try-installed.sh PREFIX COLOUR DEPTH: checks that the programs under PREFIX work, from an empty folder and home.
set -euo pipefail
bin=$(realpath "$1")/bin
pair=(--texture "$(realpath "$2")" --depth "$(realpath "$3")")
HOME=$(mktemp -d)
trap 'rm -rf "$HOME"' EXIT
unset XDG_CONFIG_HOME WAYLAND_DISPLAY
cd "$HOME"

# Prints a key of a command's JSON, and fails unless it is a number other than 0.
expect() {
    local value
    value=$("$bin/depthlens-cli" "${@:2}" "${pair[@]}" --json | grep -oP "\"$1\": ?\K-?[0-9.e-]+")
    echo "  ${*:2}: $1 $value"
    awk -v value="$value" 'BEGIN { exit value == 0 }'
}

expect bpr_all bpr
expect bpr_all bpr --detector verified
expect score dss
expect bits code --qp 35
"$bin/depthlens-cli" report "${pair[@]}" -o report.pdf >/dev/null
[[ $(head -c 4 report.pdf) == %PDF ]]

cat >cloud.depthlens <<'JSON'
{"format": "DepthLens project", "version": 1, "input": {"demo": "stereo"}, "view": {"panes": [{"layer": "depth", "3d": true}], "pane-count": 1}}
JSON
for opened in "" cloud.depthlens; do
    xvfb-run --auto-servernum --server-args="-screen 0 1280x720x24" "$bin/depthlens" $opened --size 1280,720 --screenshot window.png
    # A window without a picture compresses to well under this.
    echo "  window ${opened:-with its demo}: $(stat -c %s window.png) bytes of screenshot"
    (($(stat -c %s window.png) > 200000))
done
