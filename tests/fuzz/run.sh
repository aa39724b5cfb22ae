#!/usr/bin/env bash
# run.sh [SECONDS [PARSER...]]: fuzzes each parser for so long. Findings and logs go to build/fuzz/work.
set -euo pipefail
source "$(dirname "$0")/../../packaging/setup.sh"

install_packages engine window test fuzz
configure fuzz
cmake --build "$root/build/fuzz" --target depthlens-fuzz >&2
fuzzer=$root/build/fuzz/bin/depthlens-fuzz
seconds=${1:-60}
parsers=("${@:2}")
((${#parsers[@]})) || mapfile -t parsers < <("$fuzzer")

status=0
for parser in "${parsers[@]}"; do
    work=$root/build/fuzz/work/$parser
    mkdir -p "$work/corpus"
    if DEPTHLENS_PARSER=$parser DEPTHLENS_CORPUS=$work/corpus "$fuzzer" "$work/corpus" -artifact_prefix="$work/" \
        -max_total_time="$seconds" -timeout=20 -rss_limit_mb=2048 -use_value_profile=1 >"$work/log" 2>&1; then
        echo "$parser: $(tail -1 "$work/log")"
    else
        echo "$parser: FAILED; see $work/log"
        status=1
    fi
done
exit $status
