# Pairs of a term's levels fall into a few `kinds` that share a ratio, which
# src/core/model/ratios.h computes.

# For pairs of levels. A number has a kind for each. A factor has, in order:
# different categories; the same, for each; one value missing, for each category
# of the other; and both missing.
pair_kinds <- function(term, one, other) {
  unknown <- length(term$share) + 1L
  if (is_number_term(term)) {
    return(one + unknown * (other - 1L))
  }
  kind <- 1L + one * (one == other)
  missing <- which(one == unknown | other == unknown)
  kind[missing] <- unknown + pmin(one[missing], other[missing])
  kind
}

node_kinds <- function(term, from, to) {
  pair_kinds(term, term$code[from], term$code[to])
}

# For each kind, its `log_ratio` and the `slope` of that in the term's own.
kind_table <- function(term) {
  cpp_kind_table(term)
}

# For pairs of nodes: 1 for the same category, or the difference.
pair_slopes <- function(term, from, to) {
  kind_table(term)$slope[node_kinds(term, from, to)]
}
