# What one term (model-terms.R) multiplies the chance of a name by. Pairs of
# levels fall into a few `kinds` that share a ratio. Where a value is missing,
# the ratio is the mean over the values that others have.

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

count_kinds <- function(term) {
  unknown <- length(term$share) + 1L
  unknown * if (is_number_term(term)) unknown else 2L
}

# The sum of `weights` over the pairs of each kind.
kind_totals <- function(term, kinds, weights) {
  community_totals(weights, kinds, count_kinds(term))
}

# For each kind, its `log_ratio` and the `slope` of that in the term's own: 1
# for the same category, or the difference.
kind_table <- function(term) {
  share <- term$share
  if (is_number_term(term)) {
    slope <- abs(outer(term$values, term$values, "-"))
    log_ratio <- term$log_ratio * slope
    mean <- drop(exp(log_ratio) %*% share)
    rise <- drop((exp(log_ratio) * slope) %*% share)
    arrange <- function(known, missing) {
      c(rbind(cbind(known, missing[seq_along(share)]), missing))
    }
  } else {
    slope <- rep(1, length(share))
    log_ratio <- term$log_ratio + term$own
    rise <- share * exp(log_ratio)
    mean <- 1 - share + rise
    arrange <- function(known, missing) c(0, known, missing)
  }
  mean <- c(mean, sum(share * mean))
  rise <- c(rise, sum(share * rise))
  list(
    log_ratio = arrange(log_ratio, log(mean)),
    slope = arrange(slope, rise / mean)
  )
}

# Of sum(totals * log_ratio) over a factor's kinds, in each category's own.
category_slopes <- function(term, totals) {
  each <- seq_along(term$share)
  missing <- (totals * kind_table(term)$slope)[-c(1L, 1L + each)]
  of_both <- proportions(term$share^2 * exp(term$own))
  totals[1L + each] + missing[each] + missing[[length(missing)]] * of_both
}

# The log of the product over all `terms`, for pairs of nodes.
pair_log_ratios <- function(terms, from, to) {
  Reduce(`+`, lapply(terms, function(term) {
    kind_table(term)$log_ratio[node_kinds(term, from, to)]
  }), 0)
}

# For pairs of nodes: 1 for the same category, or the difference.
pair_slopes <- function(term, from, to) {
  kind_table(term)$slope[node_kinds(term, from, to)]
}
