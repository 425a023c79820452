# Totals and means by community, and the rates that the parameters give.

# theta[i] * B[labels[i], l]^lambda[i], and 0 wherever B is, whatever lambda is.
model_rates <- function(B, labels, theta, lambda) {
  rates <- matrix(0, length(labels), ncol(B))
  for (l in seq_len(ncol(B))) {
    base <- B[, l][labels]
    column <- theta * base^lambda
    column[base == 0] <- 0
    rates[, l] <- column
  }
  rates
}

# The sum of `values` in each community. NULL counts the members.
community_totals <- function(values, labels, K) {
  sizes <- tabulate(labels, K)
  if (is.null(values)) {
    return(as.double(sizes))
  }
  # The core indexes by the labels without looking.
  stopifnot(sum(sizes) == length(labels), length(values) == length(labels))
  cpp_community_totals(values, labels, K)
}

community_means <- function(values, labels, K) {
  community_totals(values, labels, K) / tabulate(labels, K)
}
