#!/usr/bin/env bash
# Runs the tests on a build with GCC's sanitizers, on Linux:
#   tools/sanitize.sh address [PATTERN]   AddressSanitizer and UBSan
#   tools/sanitize.sh thread [PATTERN]    ThreadSanitizer
# Run Rscript tools/test.R once before, to install the dependencies.
set -euo pipefail
cd "$(dirname "$0")/.."

case "${1:-}" in
  address) checks=address,undefined,float-cast-overflow runtime=libasan.so ;;
  thread) checks=thread runtime=libtsan.so ;;
  *) echo "Usage: $0 address|thread [PATTERN]" >&2; exit 2 ;;
esac

build=$PWD/.build/$1
# In a copy, so that other checks can read the checkout meanwhile.
rm -rf "$build"
mkdir -p "$build/source"
cp -r DESCRIPTION NAMESPACE R inst src "$build/source"
cat >"$build/Makevars" <<EOF
CXX17 = g++ -fsanitize=$checks
CXX17FLAGS = -O1 -g1 -fno-sanitize-recover=all -w
CXX17FLAGS += -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS
EOF
R_LIBS=$build:$(printf '%s:' "$PWD"/.build/library/*)${R_LIBS:-}
export R_LIBS
R_MAKEVARS_USER=$build/Makevars MAKEFLAGS=${MAKEFLAGS:--j2} \
  R CMD INSTALL --preclean --no-test-load --no-docs -l "$build" "$build/source"

# R itself is not instrumented, so the runtime is preloaded, with the C++
# library whose exceptions it intercepts. R never frees all its memory, and the
# runtime needs a fixed address layout.
export NOT_CRAN=true NSBM_TEST_FILTER=${2:-.} NSBM_SANITIZED=true
export ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1
# One test forks, while a thread of the package cli is running.
export TSAN_OPTIONS=halt_on_error=1:allocator_may_return_null=1:die_after_fork=0
preload=$(g++ -print-file-name=$runtime):$(g++ -print-file-name=libstdc++.so)
R CMD setarch -R env LD_PRELOAD="$preload" "$(R RHOME)/bin/exec/R" \
  --no-echo --no-restore --no-save <<'EOF'
Sys.unsetenv(if (grepl("tsan", Sys.getenv("LD_PRELOAD"))) "LD_PRELOAD" else "-")
options(nsbm.threads = 4)
testthat::test_dir(
  "tests/testthat", filter = Sys.getenv("NSBM_TEST_FILTER"),
  package = "nsbm", load_package = "installed", reporter = "check"
)
EOF
