#!/usr/bin/env bash
# Checks our C++ with clang-format and clang-tidy, which also takes clang's
# warnings as errors. Run Rscript tools/test.R before, to build the package.
set -euo pipefail
cd "$(dirname "$0")/.."

source tools/compiler.sh
mapfile -t defined < <(grep -oE -- '-D[A-Z_]+' src/Makevars)
ours() { find src inst -name "$1" ! -name RcppExports.cpp; }

{ ours '*.cpp'; ours '*.h'; } | xargs clang-format --dry-run --Werror
# Aligned `new` is missing from R 4.2 on Intel macOS, where a container of
# over-aligned values then crashes. Fortran's names end in an underscore.
symbols=$(nm -A -C -u .build/library/*/nsbm/libs/nsbm.so)
if grep -E 'align_val_t| [a-z0-9]+_$' <<<"$symbols"; then
  echo "Use nsbm::Buffer for aligned values, and no BLAS or LAPACK." >&2
  exit 1
fi
ours '*.cpp' | xargs -P 2 -I {} clang-tidy --quiet {} -- \
  -std=c++17 -DNDEBUG -Isrc "${defined[@]}" "${strict[@]}"
echo "C++ is clean"
