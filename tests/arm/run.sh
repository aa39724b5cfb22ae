#!/usr/bin/env bash
# Runs the Highway kernels for 64-bit ARM under qemu-user, and compares their results with this machine's.
set -euo pipefail
source "$(dirname "$0")/../../packaging/setup.sh"

install_packages engine arm
work=$root/build/arm
mkdir -p "$work/include"
ln -sfn /usr/include/hwy "$work/include/hwy"
cd "$root"
mapfile -t kernels < <(find core -name '*_kernels.cpp')

# Each build has one instruction set, and so needs only Highway's headers.
build() {
    "$1" -std=c++20 -O2 -static -ffp-contract=off -DHWY_COMPILE_ONLY_STATIC -DHWY_BROKEN_EMU128=0 -I. -isystem "$work/include" \
        -o "$work/$2" tests/arm/print_results.cpp tests/support/kernel_results.cpp "${kernels[@]}"
}

build g++ own
"$work/own" >"$work/own.txt"
build aarch64-linux-gnu-g++ neon
qemu-aarch64 -cpu cortex-a72 "$work/neon" >"$work/neon.txt"
if ! cmp -s "$work/own.txt" "$work/neon.txt"; then
    echo "NEON differs in:" $(diff "$work/own.txt" "$work/neon.txt" | awk '/^>/ { print $2 }' | sort -u)
    exit 1
fi
echo "NEON gives the same results in all $(cut -d' ' -f1 "$work/own.txt" | sort -u | wc -l) families of kernels."
