# Sourced from the package's root by the scripts that compile our C++. It sets
# `strict`, the flags that make every warning an error. The libraries are system
# headers, so they stay quiet.
strict=(-Wall -Wextra -Wpedantic -Wshadow -Werror)
while read -r folder; do strict+=(-isystem "$folder"); done < <(
  R_LIBS=$(printf '%s:' "$PWD"/.build/library/*)${R_LIBS:-} Rscript -e '
    linked <- c("Rcpp", "RcppArmadillo", "RcppEigen", "RSpectra")
    writeLines(c(R.home("include"), file.path(find.package(linked), "include")))'
)
