# What a network says about each node and community, given integer `labels`.

# n x K: the weight that each node sends into each community, with column j of
# `A` counted `scale[j]` times.
block_sums <- function(A, labels, K, scale = NULL) {
  # The core indexes by these without looking.
  stopifnot(length(labels) == nrow(A), min(labels) >= 1, max(labels) <= K)
  run_core("Summing ties", cpp_block_sums, A, labels, K, as.double(scale))
}

# n x K: the number, or total popularity, of the members of each community that
# each node reported on. The rows of non-respondents are 0.
block_exposure <- function(x, labels, K, popularity = NULL) {
  totals <- community_totals(popularity, labels, K)
  exposure <- outer(as.double(x$nodes$responded), totals)
  if (is.null(x$unobserved)) {
    return(exposure)
  }
  remainder(exposure, block_sums(x$unobserved, labels, K, popularity))
}

weight_family <- function(A) {
  c("bernoulli", "poisson", "weighted")[cpp_weight_family(A) + 1L]
}

# For each node j, the sum of values[i, labels[j]] over the i who reported on j.
observers_total <- function(x, values, labels) {
  total <- colSums(values)[labels]
  if (is.null(x$unobserved)) {
    return(total)
  }
  missed <- as.matrix(Matrix::crossprod(unname_sparse(x$unobserved), values))
  remainder(total, missed[cbind(seq_along(labels), labels)])
}

# Sums of real numbers cancel only up to rounding.
remainder <- function(whole, part) {
  left <- whole - part
  left[left <= 1e-12 * whole] <- 0
  left
}

# The column of each stored entry.
tie_targets <- function(A) {
  rep.int(seq_len(ncol(A)), diff(A@p))
}

# For each stored tie from i to j, the entry values[i, labels[j]].
at_ties <- function(values, A, labels) {
  values[A@i + rep.int(1 + nrow(A) * (unname(labels) - 1), diff(A@p))]
}
