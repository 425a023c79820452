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
    "Finding starts", cpp_search_groups,
    linked(network, network$weights, network$part), K, count, floor(crossings),
    draw_seed()
  )
  as_starts(lapply(labels, of_cells, network), "groups")
}

# What a search among groups takes of the `network`.
linked <- function(network, weights, part = integer(nrow(weights))) {
  list(
    weights = weights, part = part, degree_corrected = network$degree_corrected,
    slot = stored_slot(network$store, "links", weights)
  )
}

# Labels of the nodes of a network's `weights`, as labels of its cells.
of_cells <- function(labels, network) {
  labels[network$node]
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
  start <- function(kind, K) {
    if (endsWith(kind, "by wave")) {
      return(start_by_wave(network, kind, K, width))
    }
    labels <- if (kind == "random") {
      sample(rep_len(seq_len(K), nrow(A)))
    } else if (K <= nrow(A)) {
      split_directions(vectors(sub(",.*", "", kind), K), K, rough = TRUE)
    }
    level <- endsWith(kind, "level")
    list(
      labels = of_cells(labels, network), kind = kind, rough = TRUE,
      level = level
    )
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
  weights <- network$weights
  paid <- 1
  if (labelled) {
    weights <- network$cell_weights
    # The chain charges little for a label that a person keeps.
    pairs <- network$node + length(network$node) * (leaves[[1L]] - 1)
    paid <- mean(!duplicated(pairs))
  }
  trees <- run_core(
    "Finding starts", cpp_merge_trees, linked(network, weights), leaves, width,
    paid, draw_seed()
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

# Parts of a network that no tie connects --------------------------------------

# Adds `part`, which numbers up to K large parts that have no tie between them,
# and is 0 elsewhere. The search keeps those apart. Without popularity the
# likelihood would rather join two villages, to set a third's leaders apart.
with_parts <- function(network, K) {
  root <- 1L + run_core("Finding starts", cpp_component_roots, network$weights)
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

# Starts in which people change community --------------------------------------

# From a start of this `kind` in each wave. All other starts give a person one
# label for all waves.
start_by_wave <- function(network, kind, K, width) {
  labels <- unlist(Map(function(wave, rows) {
    source <- start_source(by_itself(wave), width)
    own <- if (length(rows) > K) source(sub(",.*", "", kind), K)
    if (length(own)) own[[1L]]$labels else rep_len(seq_len(K), length(rows))
  }, network$waves, wave_rows(network)))
  start <- chained_start(network, steady_labels(network, labels, K), K)
  c(start, list(kind = kind, rough = TRUE, level = TRUE))
}

# Numbers each wave so that as many as can be keep their last label.
steady_labels <- function(network, labels, K) {
  last <- rep(NA_integer_, nrow(network$present))
  rows <- wave_rows(network)
  for (w in seq_along(rows)) {
    person <- network$waves[[w]]$person
    own <- labels[rows[[w]]]
    seen <- !is.na(last[person])
    overlap <- code_table(last[person][seen], own[seen], K, K)
    # Among equals, the numbers stay.
    order <- matching_order(overlap + diag(K) / (2 * K))
    last[person] <- labels[rows[[w]]] <- match(own, order)
  }
  labels
}

# The `labels` of the cells, with the transitions that they show.
chained_start <- function(network, labels, K) {
  table <- by_wave(labels, network$present, cell_places(network))
  steps <- lapply(seq_len(ncol(table) - 1L), function(step) {
    both <- stats::na.omit(table[, step + 0:1, drop = FALSE])
    counts <- code_table(both[, 1L], both[, 2L], K, K)
    proportions(counts + diag(K) + 1 / K, 1L)
  })
  list(labels = labels, transitions = as.double(unlist(steps)))
}

# The same `run` of `network`, numbered as like `labels` as can be. Where most
# people move, runs differ in the numbering of each wave.
numbered_like <- function(run, labels, network) {
  K <- nrow(run$log_b)
  waves <- network$waves
  rows <- wave_rows(network)
  columns <- consecutive(K * lengths(lapply(waves, `[[`, "relations")))
  orders <- vector("list", ncol(network$present))
  for (w in seq_along(waves)) {
    own <- run$labels[rows[[w]]]
    order <- matching_order(code_table(labels[rows[[w]]], own, K, K))
    run$labels[rows[[w]]] <- match(own, order)
    run$log_b[, columns[[w]]] <-
      blocks_in_order(run$log_b[, columns[[w]], drop = FALSE], order)
    # Waves without ties follow the one before, or the first.
    orders[seq_along(orders) >= if (w > 1L) waves[[w]]$time else 1L] <-
      list(order)
  }
  for (step in seq_along(orders[-1L])) {
    block <- (step - 1L) * K
    run$transitions[, block + seq_len(K)] <-
      run$transitions[orders[[step]], block + orders[[step + 1L]]]
  }
  run
}
