#!/usr/bin/env bash
# Checks our C++ with clang-format, clang-tidy, and g++ and clang++ with
# warnings as errors. The libraries are system headers, so they stay quiet.
set -euo pipefail
cd "$(dirname "$0")/.."

flags=(-std=c++17 -Wall -Wextra -Wpedantic -Wshadow -Werror -DNDEBUG -Isrc
  -DARMA_DONT_USE_OPENMP -DEIGEN_DONT_PARALLELIZE)
while read -r folder; do flags+=(-isystem "$folder"); done < <(
  R_LIBS=$(printf '%s:' .build/library/*)${R_LIBS:-} Rscript -e '
    linked <- c("Rcpp", "RcppArmadillo", "RcppEigen", "RSpectra")
    writeLines(c(R.home("include"), file.path(find.package(linked), "include")))'
)

ours() { find src inst -name "$1" ! -name RcppExports.cpp; }
each_source() { ours '*.cpp' | xargs -P 2 -I {} "$@"; }

{ ours '*.cpp'; ours '*.h'; } | xargs clang-format --dry-run --Werror
# With optimisation, which some of GCC's warnings need.
each_source g++ "${flags[@]}" -O2 -c {} -o /dev/null
each_source clang++ "${flags[@]}" -fsyntax-only {}
each_source clang-tidy --quiet {} -- "${flags[@]}"
echo "C++ is clean"
