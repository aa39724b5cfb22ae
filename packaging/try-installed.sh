#!/usr/bin/env bash
# try-installed.sh BIN PYTHON RECORDING [PICTURE]: from an empty folder and home, the command line in the folder BIN and
# that Python's module must give one verdict on the recording. With PICTURE the window is tried too, and saved there.
set -euo pipefail
bin=$(realpath "$1") python=$2 recording=$(realpath "$3") picture=${4:+$(realpath "$4")}
HOME=$(mktemp -d)
trap 'rm -rf "$HOME"' EXIT
unset XDG_CONFIG_HOME WAYLAND_DISPLAY
cd "$HOME"

"$bin/depthlens-cli" diagnose --input "$recording" --json >verdict.json
"$python" - "$recording" <<'PYTHON'
import json, sys
import depthlens
told, verdict = json.load(open("verdict.json")), depthlens.diagnose(sys.argv[1])
print(f"  command line: {told['headline']}\n  {depthlens.__file__}: {verdict.headline}")
assert 0 < verdict.wrong_share == told["wrong_share"]
PYTHON

# These need the compiled-in models, and the codecs that are loaded at run time.
for command in "dss --demo sensor" "code --demo sensor --qp 35"; do
    # shellcheck disable=SC2086
    "$bin/depthlens-cli" $command --frames 0 --json | grep -qP '"(score|bits)": ?-?0?\.?0*[1-9]'
done
[[ $picture ]] || exit 0

"$bin/depthlens-cli" report --input "$recording" -o report.pdf >/dev/null
[[ $(head -c 4 report.pdf) == %PDF ]]
cat >cloud.depthlens <<'JSON'
{"format": "DepthLens project", "version": 1, "input": {"demo": "stereo"}, "view": {"panes": [{"layer": "depth", "3d": true}], "pane-count": 1}}
JSON
on_screen() {
    rm -f "$picture"
    xvfb-run --auto-servernum --server-args="-screen 0 1440x900x24" "$@"
    # A window without a picture compresses to well under this.
    echo "  window: $(stat -c %s "$picture") bytes of screenshot"
    (($(stat -c %s "$picture") > 200000))
}
on_screen "$bin/depthlens" cloud.depthlens --screenshot "$picture"
on_screen "$python" -c 'import sys, depthlens; depthlens.show(sys.argv[1], screenshot=sys.argv[2])' "$recording" "$picture"
