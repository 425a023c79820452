# What a network says about each node and community, given integer `labels`.
# With `homophily`, each pair counts by its ratio. By default that only keeps
# apart the classes that with_terms() has found.

# n x K: the weight that each node sends into each community, with column j of
# `A` counted `scale[j]` times.
block_sums <- function(A, labels, K, scale = NULL) {
  # The core indexes by these without looking.
  stopifnot(length(labels) == nrow(A), min(labels) >= 1, max(labels) <= K)
  run_core("Summing ties", cpp_block_sums, A, labels, K, as.double(scale))
}

# n x K: the number, or total popularity, of the members of each community that
# each node reported on. The rows of non-respondents are 0.
block_exposure <- function(x, labels, K, popularity = NULL,
                           homophily = x$strata$apart) {
  mass <- as_membership(labels, K)
  if (!is.null(popularity)) mass <- mass * popularity
  exposure <- ratio_sums(homophily, mass) * x$nodes$responded
  if (is.null(x$unobserved)) {
    return(exposure)
  }
  hidden <- with_ratios(x$unobserved, homophily)
  left <- remainder(exposure, block_sums(hidden, labels, K, popularity))
  lost <- left == 0 & exposure > 0
  if (!is.null(popularity) && any(lost)) {
    # Rounding can cancel the least popular, but those named were reported on.
    named <- unname_sparse(x$adjacency)
    named@x[] <- tie_ratios(homophily, named)
    left[lost] <- block_sums(named, labels, K, popularity)[lost]
  }
  left
}

# n x K: the members of each community that a node could have named. It counts
# among them only if some node names itself.
expected_exposure <- function(x, membership, popularity,
                              homophily = x$strata$apart) {
  mass <- if (is.null(popularity)) membership else membership * popularity
  unseen <- if (has_self_ties(x)) 0 * mass else mass
  if (!is.null(homophily)) unseen <- unseen * self_ratios(homophily)
  if (!is.null(x$unobserved)) {
    hidden <- with_ratios(unname_sparse(x$unobserved), homophily)
    Matrix::diag(hidden) <- 0
    unseen <- unseen + as.matrix(hidden %*% mass)
  }
  # In this order R subtracts in place.
  exposure <- ratio_sums(homophily, mass) - unseen
  # Classes that lack a community must not add up to evidence against it.
  least <- estimate_options$least_exposure / max(1L, homophily$class)
  if (min(exposure) < least) pmax(exposure, least) else exposure
}

# For each node j, the sum of values[i, labels[j]] over the i who reported on j.
observers_total <- function(x, values, labels, homophily = x$strata$apart) {
  own <- cbind(seq_along(labels), labels)
  total <- ratio_sums(homophily, values, targets = TRUE)[own]
  if (is.null(x$unobserved)) {
    return(total)
  }
  hidden <- with_ratios(unname_sparse(x$unobserved), homophily)
  remainder(total, as.matrix(Matrix::crossprod(hidden, values))[own])
}

# Sums of real numbers cancel only up to rounding.
remainder <- function(whole, part) {
  left <- whole - part
  left[left <= 1e-12 * whole] <- 0
  left
}

# For each stored tie, the position of its block in a K x K matrix.
tie_blocks <- function(A, labels, K) {
  labels[A@i + 1L] + K * (labels[tie_targets(A)] - 1L)
}

# K x K: the number of ties in each block.
block_ties <- function(A, labels, K) {
  matrix(as.double(tabulate(tie_blocks(A, labels, K), K * K)), K)
}

# For each stored tie from i to j, the entry values[i, labels[j]].
at_ties <- function(values, A, labels) {
  values[A@i + rep.int(1 + nrow(A) * (unname(labels) - 1), diff(A@p))]
}

# The weight that a node received, over the rates of those who reported on it.
# With unobserved pairs these rates depend on the popularities in turn, and
# proportional fitting alternates between the two.
moment_popularity <- function(x, labels, sums, rounds = 50L) {
  received <- weight_received(x$adjacency)
  own <- communities_by_class(labels, x$strata$class)
  if (is.null(x$unobserved)) {
    return(relative_to_community(received, own))
  }
  popularity <- rep(1, length(labels))
  for (round in seq_len(rounds)) {
    exposure <- block_exposure(x, labels, ncol(sums), popularity)
    rates <- replace(sums / exposure, exposure == 0, 0)
    previous <- popularity
    popularity <- relative_to_community(
      received / observers_total(x, rates, labels), own
    )
    if (max(abs(popularity - previous)) < 1e-6) break
  }
  popularity
}

# Popularity averages 1 in each of the communities_by_class(), since nobody
# chooses between two classes. Without any evidence a node is as popular as the
# rest.
relative_to_community <- function(values, own) {
  known <- is.finite(values)
  values <- values / community_means(values[known], own[known], max(own))[own]
  replace(values, !is.finite(values), 1)
}

# The totals of the rows of `values` in each of K communities.
by_community <- function(values, labels, K) {
  totals <- matrix(0, K, NCOL(values))
  totals[sort(unique(labels)), ] <- rowsum(values, labels)
  totals
}

# K x K: the ties of each block, over those that the communities' totals in each
# `class` would give it.
block_excess <- function(A, labels, class) {
  K <- max(labels)
  if (is.null(class)) class <- rep(1L, nrow(A))
  by_class <- function(ends) {
    cells <- class[ends] + max(class) * (labels[ends] - 1L)
    matrix(tabulate(cells, max(class) * K), ncol = K)
  }
  sent <- by_class(A@i + 1L)
  expected <- crossprod(sent / pmax(rowSums(sent), 1), by_class(tie_targets(A)))
  block_ties(A, labels, K) / pmax(expected, .Machine$double.xmin)
}
