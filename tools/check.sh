#!/usr/bin/env bash
# Builds the tarball in .build/ and runs R CMD check --as-cran on it, without
# the checks that need the internet or LaTeX. Any finding fails it, except the
# notes that say nothing about the sources. Arguments go to R CMD check.
set -euo pipefail
cd "$(dirname "$0")/.."
R_LIBS=$(printf '%s:' "$PWD"/.build/library/*)${R_LIBS:-}
export R_LIBS _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false

mkdir -p .build
cd .build
rm -f nsbm_*.tar.gz
R CMD build ..
R CMD check --as-cran --no-manual "$@" nsbm_*.tar.gz

findings=$(grep -E '^\* .* (ERROR|WARNING|NOTE)$' nsbm.Rcheck/00check.log |
  grep -Ev '(CRAN incoming feasibility|installed package size) .* NOTE$' || true)
if [ -n "$findings" ]; then
  echo "$findings"
  exit 1
fi
