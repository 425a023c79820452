# Nodes that take no part in the search, and parts of a network that no tie
# connects.

# Nodes with no tie to or from another.
is_isolated <- function(x) {
  A <- unname_sparse(x$adjacency)
  ends <- diff(A@p) + ties_sent(A)
  ends == 2L * (Matrix::diag(A) > 0)
}

# The nodes among which K communities are sought. Isolates would form one of
# their own, since they alone send and receive nothing. So would a hub, like a
# teacher whom everyone names; and through it everyone is a friend of a friend,
# which hides the true paths from a fit with `dependence`.
searched_nodes <- function(x, K, dependence) {
  if (has_waves(x)) {
    return(unlist(lapply(x$waves, function(wave) {
      searched_nodes(wave, K, dependence) & !all(is_isolated(wave))
    })))
  }
  tied <- !is_isolated(x)
  if (sum(tied) < K) {
    return(rep(TRUE, length(tied)))
  }
  others <- tied & !(dependence & is_hub(x$adjacency, sum(tied)))
  if (sum(others) %in% c(0L, sum(tied))) {
    return(tied)
  }
  others[others] <- !is_isolated(among_nodes(x, others))
  keeps_ties <- function(relation) {
    !all(is_isolated(among_nodes(relation, others)))
  }
  enough <- sum(others) >= max(K, sum(tied) / 2) &&
    all(vapply(x[["relations"]], keeps_ties, NA))
  if (enough) others else tied
}

# A hub names, or is named by, most of the `n` nodes that have a tie. In a small
# class so may anyone, so it must also have far more ties than is usual.
is_hub <- function(A, n) {
  ties <- pmax(ties_sent(A), diff(A@p))
  ties > max(n / 2, dependence_options$hub_ties * length(A@x) / n)
}

# A row for each node: `values` for those `kept`, and else `rest`.
among_all <- function(values, kept, rest) {
  if (all(kept)) {
    return(values)
  }
  whole <- matrix(rest, length(kept), ncol(values), byrow = TRUE)
  whole[kept, ] <- values
  whole
}

# Adds `part`, which numbers up to K large parts that have no tie between them,
# and is 0 elsewhere. The search keeps those apart. Without popularity the
# likelihood would rather join two villages, to set a third's leaders apart.
with_parts <- function(network, K) {
  A <- network$adjacency
  if (has_waves(network)) A <- added_by_node(A, network$node)
  root <- 1L + run_core("Finding starts", cpp_component_roots, A)
  sizes <- tabulate(root)
  large <- sum(sizes >= search_options$slight_share * length(root) / K)
  network$part <- match(root, order(-sizes)[seq_len(min(large, K))], 0L)
  network
}

# How many of the large parts have their main community in common with another.
count_joined <- function(labels, part) {
  if (max(part) < 2L) {
    return(0L)
  }
  main <- function(labels) which.max(tabulate(labels))
  sum(duplicated(vapply(split(labels[part > 0L], part[part > 0L]), main, 1L)))
}

# Evenly spaced ones among `n`, from which to learn what all nodes share.
sampled_nodes <- function(n) {
  round(seq(1, n, length.out = min(n, estimate_options$sampled_nodes)))
}
