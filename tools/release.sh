#!/usr/bin/env bash
# The slow checks, to run before a release and after .ci/run, which installs
# what most of them need. The newest R also needs micromamba.
set -euo pipefail
cd "$(dirname "$0")/.."

: "${NSBM_DATA_DIR:?must name the folder of real data: see CONTRIBUTING.md}"
source tools/core-tests.sh

tools/portability.sh "$core_tests"
Rscript tools/precompute.R --small
for seed in 1 2 3 4 5; do NSBM_TEST_SEED=$seed Rscript tools/test.R; done
tools/sanitize.sh thread "$core_tests"
tools/newest-r.sh --all
