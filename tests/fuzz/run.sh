#!/usr/bin/env bash
# run.sh [SECONDS [PARSER...]]: fuzzes each parser for so long. JOBS says how many at once; by default, one for each core.
# Findings, logs and corpora go to build/fuzz/work, where the next run takes the corpora up.
set -euo pipefail
source "$(dirname "$0")/../../packaging/setup.sh"

install_packages engine window test fuzz
configure fuzz
cmake --build "$root/build/fuzz" --target depthlens-fuzz >&2
export fuzzer=$root/build/fuzz/bin/depthlens-fuzz works=$root/build/fuzz/work seconds=${1:-60}
parsers=("${@:2}")
((${#parsers[@]})) || mapfile -t parsers < <("$fuzzer")

# A run takes about a millisecond. A disk, a stack trace for each allocation, or libFuzzer's entropic schedule would each
# cost more than that. To see where a finding's memory came from, give its file to the fuzzer without these settings.
[[ -w /dev/shm ]] && export TMPDIR=/dev/shm
export ASAN_OPTIONS=malloc_context_size=2:quarantine_size_mb=32
export LSAN_OPTIONS=suppressions=$root/tests/support/leaks.supp:print_suppressions=0

fuzz() {
    local work=$works/$1 TIMEFORMAT='%0U %0S'
    mkdir -p "$work/corpus"
    if ! { time DEPTHLENS_PARSER=$1 DEPTHLENS_CORPUS=$work/corpus "$fuzzer" "$work/corpus" -artifact_prefix="$work/" \
        -max_total_time="$seconds" -timeout=20 -rss_limit_mb=2048 -malloc_limit_mb=256 -use_value_profile=1 -entropic=0 \
        -print_funcs=0; } >"$work/log" 2>&1; then
        echo "$1: FAILED; see $work/log"
        return 1
    fi
    awk -v name="$1" '$2 == "DONE" { runs = substr($1, 2); edges = $4 } { used = $1 + $2 }
        END { print name ": " runs " runs reached " edges " edges in " used " s of processor time" }' "$work/log"
}
export -f fuzz

printf '%s\n' "${parsers[@]}" | xargs -P "${JOBS:-$(nproc)}" -n 1 bash -c 'fuzz "$1"' _
