#!/usr/bin/env bash
# Runs the tests on conda-forge's newest R, with CRAN's current packages. Run it
# before each release. It needs micromamba, and keeps all in .build/.
#   tools/newest-r.sh [--all] [PATTERN]     as for tools/test.R
# R_VERSION picks another release, as in R_VERSION=4.5.
set -euo pipefail
cd "$(dirname "$0")/.."

# By its version, since the solver may else settle for an older one.
version=${R_VERSION:-$(
  micromamba search -c conda-forge --override-channels r-base |
    awk '$1 == "Version" && !seen++ { print $2 }'
)}
prefix=$PWD/.build/conda/r-$version
if [ ! -x "$prefix/bin/Rscript" ]; then
  micromamba create -y -q -p "$prefix" -c conda-forge --override-channels \
    "r-base=$version" compilers make cmake pkg-config zlib liblzma-devel \
    libxml2-devel glpk
fi
# Another R's packages would not load.
unset R_LIBS R_LIBS_USER R_LIBS_SITE
micromamba run -p "$prefix" Rscript tools/test.R "$@"
