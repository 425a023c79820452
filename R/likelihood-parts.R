# Nodes and parts of a network that no tie connects with the rest.

# Nodes with no tie to or from another.
is_isolated <- function(x) {
  A <- unname_sparse(x$adjacency)
  ends <- diff(A@p) + ties_sent(A)
  ends == 2L * (Matrix::diag(A) > 0)
}

# The nodes among which K communities are sought. Isolates would form one of
# their own, since they alone send and receive nothing.
searched_nodes <- function(x, K) {
  tied <- !is_isolated(x)
  if (sum(tied) >= K) tied else rep(TRUE, length(tied))
}

among_nodes <- function(x, kept) {
  if (all(kept)) {
    return(x)
  }
  among <- keep_nodes(x, which(kept))
  among$news <- x[["news"]]
  among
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

# A state of propagate() for all nodes, from one for those `kept`. The others
# have no ties to count, and the communities' shares as their probabilities.
add_isolates <- function(state, kept) {
  if (all(kept)) {
    return(state)
  }
  shares <- colMeans(state$membership)
  state$membership <- among_all(state$membership, kept, shares)
  state$drawn_labels <- among_all(state$drawn_labels, kept, which.max(shares))
  state$counts <- among_all(state$counts, kept, 0)
  state$drawn_counts <- among_all(state$drawn_counts, kept, 0)
  state
}

# Adds `part`, which numbers up to K large parts that have no tie between them,
# and is 0 elsewhere. The search keeps those apart. Without degree correction
# the likelihood would rather join two villages, to set a third's leaders apart.
with_parts <- function(network, K) {
  if (is.null(network$root)) network$root <- part_roots(network$working)
  root <- network$root
  sizes <- tabulate(root)
  large <- sum(sizes >= search_options$large_part * length(root) / K)
  network$part <- match(root, order(-sizes)[seq_len(min(large, K))], 0L)
  network
}

# For each node, one node that stands for its unconnected part.
part_roots <- function(A) {
  1L + run_core("Finding starts", cpp_component_roots, A)
}

# How many of the large parts have their main community in common with another.
count_joined <- function(labels, part) {
  if (max(part) < 2L) {
    return(0L)
  }
  main <- function(labels) which.max(tabulate(labels))
  sum(duplicated(vapply(split(labels[part > 0L], part[part > 0L]), main, 1L)))
}
