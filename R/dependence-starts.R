# Where propagation over pairs begins. A start is a vector of labels, and lists
# of them are named by their kind. Networks are from with_parts().

of_kind <- function(starts, kind) {
  stats::setNames(starts, rep(kind, length(starts)))
}

group_starts <- function(network, K, count, refined) {
  if (count > 0L) {
    search <- list(network = network, K = K)
    of_kind(group_labels(search, refined, searches = count), "groups")
  }
}

# Whether independent starts have next to nothing in common.
is_noise <- function(starts) {
  adjusted_rand(starts[[1L]], starts[[2L]]) < pair_options$least_agreement
}

# Rough vectors depend on the seed wherever their values lie close, so each
# embedding makes communities of its own out of noise.
embeddings_of <- function(network, width, count) {
  if (width > pair_options$most_vectors) {
    return(list())
  }
  A <- normalised_pairs(network$working)
  replicate(count, rough_svd(A, width), simplify = FALSE)
}

# These find what groups cannot: faint communities, and those that do not prefer
# themselves.
spectral_starts <- function(embeddings, K) {
  starts <- lapply(embeddings, function(embedding) {
    start_labels(embedding$vectors, K, rough = TRUE)
  })
  of_kind(Filter(Negate(is.null), starts), "symmetric")
}

# What gives starts for every K up to `width`.
start_offers <- function(network, width) {
  effort <- pair_effort(network$working)
  trees <- merge_trees(network, vector("list", effort$trees), width)
  wanted <- width <= pair_options$cheap_vectors || !length(trees_k(trees, 2L))
  embeddings <- if (wanted) embeddings_of(network, width, effort$embeddings)
  list(
    width = width, parts = max(network$part), trees = trees,
    embeddings = embeddings
  )
}

# A tree from each of `leaves`: its labels, or for NULL `width` or more groups.
merge_trees <- function(network, leaves, width = 1L) {
  trees <- run_core(
    "Finding starts", cpp_merge_trees, network, leaves, width, draw_seed()
  )
  stats::setNames(trees, names(leaves))
}

has_cut <- function(trees, K) {
  !anyNA(vapply(trees, function(tree) tree$values[K], numeric(1L)))
}

offered_starts <- function(offers, K) {
  groups <- of_kind(lapply(offers$trees, cut_tree, K), "groups")
  spectral <- if (K <= offers$width) spectral_starts(offers$embeddings, K)
  if (length(spectral) > 1L && is_noise(groups)) groups <- NULL
  c(groups, spectral)
}

# The labels of the `nodes` when K communities are left of a tree.
cut_tree <- function(tree, K, nodes = TRUE) {
  1L + tree$cuts[[K]][1L + tree$groups[nodes]]
}

# In the next two, a number from `least_k` that is worth a try, or none.

# That after which the singular values fall most.
gap_k <- function(embeddings, least_k) {
  falls <- if (length(embeddings) > 0L) -diff(embeddings[[1L]]$values)
  which.max(replace(falls, seq_along(falls) < max(least_k, 2L), NA))
}

# That which two trees would choose, much as pair_losses() does.
trees_k <- function(trees, least_k) {
  n <- length(trees[[1L]]$groups)
  nodes <- seq(1L, n, by = ceiling(n / choice_options$compared_nodes))
  values <- trees[[1L]]$values
  tried <- Filter(
    function(K) K >= max(least_k, 2L) && has_cut(trees, K), seq_along(values)
  )
  agreements <- vapply(tried, function(K) {
    cuts <- lapply(trees[1:2], cut_tree, K, nodes)
    adjusted_rand(cuts[[1L]], cuts[[2L]])
  }, numeric(1L))
  rise <- values[tried] - min(values, na.rm = TRUE)
  best <- which.max(agreements * rise / tried^choice_options$idle_elasticity)
  tried[best][agreements[best] >= pair_options$least_agreement]
}
