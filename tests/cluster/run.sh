#!/usr/bin/env bash
# Runs the manual's Slurm and Dask examples on clusters of this one machine, and kills a worker of each in mid-run.
# Slurm needs root rights. Arguments go to pytest.
set -euo pipefail
source "$(dirname "$0")/../../packaging/setup.sh"

install_packages engine python window test cluster
configure_once
configure release -DDEPTHLENS_PYTHON=ON
cmake --build "$root/build/release" --target depthlens-cli python_module >&2
export PATH=$root/build/release/bin:$PATH PYTHONPATH=$root/build/release/python
exec /usr/bin/python3 -B -m pytest -q -p no:cacheprovider "$root/tests/cluster" "$@"
