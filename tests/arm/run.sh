#!/usr/bin/env bash
# Runs the Highway kernels for 64-bit ARM under qemu-user, and compares their results with this machine's.
set -euo pipefail
source "$(dirname "$0")/../../packaging/setup.sh"

install_packages engine arm
work=$root/build/arm
mkdir -p "$work/include"
ln -sfn /usr/include/hwy "$work/include/hwy"
cd "$root"
mapfile -t kernels < <(grep -rl foreach_target.h core)

# Each build has one instruction set, and so needs only Highway's headers.
build() {
    "$1" "${@:3}" -std=c++20 -O1 -static -DHWY_COMPILE_ONLY_STATIC -I. -isystem "$work/include" -o "$work/$2" \
        tests/arm/print_results.cpp tests/support/kernel_results.cpp "${kernels[@]}"
}

build g++ own
"$work/own" >"$work/own.txt"
build aarch64-linux-gnu-g++ neon
qemu-aarch64 "$work/neon" | cmp - "$work/own.txt"
echo "NEON gives the same $(wc -l <"$work/own.txt") results."
build aarch64-linux-gnu-g++ sve -march=armv8.2-a+sve
for bytes in 16 32 64; do
    qemu-aarch64 -cpu "max,sve-default-vector-length=$bytes" "$work/sve" | cmp - "$work/own.txt"
    echo "So does SVE with vectors of $bytes bytes."
done
