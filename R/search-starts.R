# Where the search for labels begins. A start is a list of `labels` and their
# `kind`:
#   groups                   small groups, merged by likelihood
#   spare                    a run with more communities, merged
#   right, left, symmetric   the directions of the nodes in singular vectors
#   random                   random labels
# Groups find many, unequal or unconnected communities. The last two kinds are
# `rough`. They find faint communities, those that do not prefer themselves, and
# those that differ only in whom they name or in who names them. A `level` start
# begins with one value of B between all communities, not that of its labels.
# One `by wave` takes each wave by itself, and numbers them alike.

as_starts <- function(labels, kind) {
  lapply(labels, function(labels) list(labels = labels, kind = kind))
}

# From `count` independent searches: see src/core/search/group_search.h.
# `network` is from with_parts().
group_starts <- function(network, K, count, crossed = TRUE) {
  if (count == 0L) {
    return(list())
  }
  crossings <- crossed * search_options$crossings * search_effort(network)
  labels <- run_core(
    "Finding starts", cpp_search_groups, network, K, count,
    floor(crossings), draw_seed()
  )
  as_starts(lapply(labels, of_cells, network), "groups")
}

# Runs with communities to spare, merged back to K. A small community then need
# not compete with the halves of a large one.
spare_starts <- function(network, K, source) {
  spare <- min(with_spare(K), nrow(network$weights), limits$K)
  kind <- if (spare <= search_options$most_vectors) "right, level"
  starts <- source(kind, spare)
  starts <- c(starts, group_starts(network, spare, 2L - length(starts), FALSE))
  runs <- propagate(network, starts, spare)
  trees <- merge_trees(network, lapply(runs, `[[`, "labels"))
  cut <- function(tree) cut_tree(tree, min(K, length(tree$cuts)))
  as_starts(lapply(trees, cut), "spare")
}

with_spare <- function(K) {
  as.integer(ceiling(search_options$spare * K))
}

# A function of rough kinds and a K, which gives a list of those starts. One is
# left out if its vectors do not tell K groups apart. They are found when first
# needed, for `width` communities or more, and stay with the network.
start_source <- function(network, width = 1L) {
  A <- network$weights
  found <- network$vectors
  vectors <- function(kind, K) {
    if (NCOL(found[[kind]]) < K) {
      most <- min(max(K, width), search_options$most_vectors, nrow(A))
      assign(kind, envir = found, switch(kind,
        right = rough_vectors(even_senders(A), most),
        left = as.matrix(A %*% vectors("right", most)),
        symmetric = rough_vectors(normalised_pairs(A), most)
      ))
    }
    found[[kind]][, seq_len(K), drop = FALSE]
  }
  sources <- lapply(network[["waves"]], start_source, width)
  start <- function(kind, K) {
    if (endsWith(kind, "by wave")) {
      return(start_by_wave(network, sources, kind, K))
    }
    labels <- if (kind == "random") {
      sample(rep_len(seq_len(K), nrow(A)))
    } else {
      split_directions(vectors(sub(",.*", "", kind), K), K, rough = TRUE)
    }
    if (!is.null(labels)) labels <- of_cells(labels, network)
    level <- endsWith(kind, "level")
    list(labels = labels, kind = kind, rough = TRUE, level = level)
  }
  function(kinds, K) {
    Filter(function(one) !is.null(one$labels), lapply(kinds, start, K))
  }
}

normalised_pairs <- function(A) {
  A <- symmetrise(A)
  degree <- weight_received(A)
  scale <- 1 / sqrt(degree + mean(degree))
  A@x <- A@x * scale[A@i + 1L] * rep.int(scale, diff(A@p))
  A
}

# Zeros if the vectors do not converge, for the search has other starts.
rough_vectors <- function(A, K) {
  tryCatch(
    truncated_svd(A, K, search_options$svd_tolerance, "fast")$vectors,
    nsbm_error_convergence = function(condition) matrix(0, nrow(A), K)
  )
}

# A tree from each of `leaves`: its labels, or for NULL `width` or more groups.
merge_trees <- function(network, leaves, width = 1L) {
  labelled <- !is.null(leaves[[1L]])
  paid <- 1
  if (labelled && has_waves(network)) {
    network$weights <- network$cell_weights
    # The chain charges little for a label that a person keeps.
    pairs <- network$node + length(network$node) * (leaves[[1L]] - 1)
    paid <- mean(!duplicated(pairs))
  }
  network$part <- integer(nrow(network$weights))
  trees <- run_core(
    "Finding starts", cpp_merge_trees, network, leaves, width, paid, draw_seed()
  )
  lapply(trees, function(tree) {
    if (!labelled) tree$groups <- of_cells(tree$groups, network)
    tree
  })
}

# The labels when K communities are left of a tree.
cut_tree <- function(tree, K) {
  1L + tree$cuts[[K]][1L + tree$groups]
}
