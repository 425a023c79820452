# A survey is what the search for labels takes: a network, with any `terms` of
# homophily and `bands` of ranks. That of several relations has a tie wherever
# any of them has, and holds each as a survey in `relations`. Its ties lie in
# layers, one for each relation, or for each band of a ranked one.

# `x` is one network, relations or waves. Relations without a tie are left out.
# Only a fit with `dependence` looks back at earlier ties.
as_survey <- function(x, terms = NULL, dependence = FALSE) {
  if (is_waves(x)) {
    x <- wave_surveys(if (dependence) with_earlier_ties(x) else x)
  } else if (is_relations(x) && !any(have_ties(x))) {
    x <- joined_network(x)
  } else if (is_relations(x)) {
    relations <- lapply(unclass(x)[have_ties(x)], as_survey)
    x <- replace(joined_network(relations), "relations", list(relations))
  } else {
    x$bands <- rank_bands(x)
  }
  with_terms(x, terms)
}

wave_surveys <- function(x) {
  present <- presence_of(x)
  waves <- Map(function(wave, time) {
    person <- match(node_names(wave), rownames(present))
    c(as_survey(wave), list(time = time, person = person))
  }, unname(unclass(x)), seq_along(x))
  stacked_survey(waves, present)
}

# The survey of each wave, with its own part of the terms.
waves_of <- function(x) {
  Map(function(wave, rows) {
    with_terms(wave, terms_among(x$terms, rows))
  }, x$waves, wave_rows(x))
}

relations_of <- function(x) {
  if (is.null(x[["relations"]])) {
    return(list(x))
  }
  lapply(x$relations, function(relation) {
    relation$terms <- x$terms
    relation$strata <- x$strata
    relation
  })
}

among_nodes <- function(x, kept) {
  if (all(kept)) {
    return(x)
  }
  if (has_waves(x)) {
    return(with_terms(among_cells(x, kept), terms_among(x$terms, kept)))
  }
  among <- keep_nodes(x, which(kept))
  among$bands <- x[["bands"]]
  if (!is.null(x[["earlier"]])) among$earlier <- x$earlier[kept, kept]
  if (!is.null(x[["relations"]])) {
    among$relations <- lapply(x$relations, among_nodes, kept)
  }
  with_terms(among, terms_among(x$terms, kept))
}

# A wave that keeps none is left out.
among_cells <- function(x, kept) {
  waves <- Map(function(wave, rows) {
    if (any(kept[rows])) {
      place <- list(time = wave$time, person = wave$person[kept[rows]])
      replace(among_nodes(wave, kept[rows]), names(place), place)
    }
  }, x$waves, wave_rows(x))
  stacked_survey(Filter(length, waves), x$present)
}

# The first rank of each band that has a tie, or NULL for fewer than two. Early
# ranks are bands by themselves, and later ones grow by a common factor.
rank_bands <- function(x) {
  if (!is.null(x[["ranks"]])) {
    ranks <- pmax(x$ranks@x, 1)
    alone <- relation_options$single_ranks
    steps <- log(max(ranks, alone) / alone, relation_options$band_growth)
    later <- alone * relation_options$band_growth^seq(0, steps)
    edges <- c(seq_len(alone), floor(later) + 1)
    edges <- edges[sort(unique(findInterval(ranks, edges)))]
    if (length(edges) > 1L) edges
  }
}

# For each stored tie of a relation.
tie_bands <- function(x) {
  if (is.null(x[["bands"]])) {
    return(rep(1L, length(x$adjacency@x)))
  }
  findInterval(pmax(x$ranks@x, 1), x$bands)
}

# `A`, which has the ties of the relation `x`, as a matrix for each band.
split_bands <- function(A, x) {
  if (is.null(x[["bands"]])) {
    return(list(A))
  }
  band <- factor(tie_bands(x), seq_along(x$bands))
  unname(lapply(split(seq_along(band), band), some_ties, A = A))
}

# The relation that each layer belongs to.
layer_relations <- function(x) {
  counts <- vapply(relations_of(x), function(one) length(one[["bands"]]), 1L)
  rep(seq_along(counts), pmax(counts, 1L))
}

# The weight that each node sends to others in each community, with K columns
# for each layer. A tie counts `scale` times, which is given for each target.
# Ties between nodes that are both `skipped` are left out.
layer_sums <- function(x, labels, K, scale = NULL, skipped = NULL) {
  if (has_waves(x)) {
    return(stacked_counts(Map(function(wave, rows) {
      layer_sums(wave, labels[rows], K, scale[rows], skipped[rows])
    }, x$waves, wave_rows(x))))
  }
  sums <- lapply(unname(relations_of(x)), function(relation) {
    A <- without_self_ties(relation$adjacency)
    if (!is.null(skipped)) A@x[skipped[A@i + 1L] & skipped[tie_targets(A)]] <- 0
    lapply(split_bands(A, relation), block_sums, labels, K, scale)
  })
  do.call(cbind, unlist(sums, recursive = FALSE))
}

# `counts` has K columns for each layer, and that again for each draw. Adds up
# the layers that are `chosen`, a flag for each.
sum_layers <- function(counts, K, chosen) {
  if (length(chosen) == 1L) {
    return(counts)
  }
  columns <- seq_len(ncol(counts))
  dim(columns) <- c(K, length(chosen), ncol(counts) / K / length(chosen))
  Reduce(`+`, lapply(which(chosen), function(layer) {
    counts[, c(columns[, layer, ]), drop = FALSE]
  }))
}

# Each set of columns of `blocks` in the `order` of the communities.
in_order <- function(blocks, order) {
  firsts <- length(order) * (seq_len(ncol(blocks) / length(order)) - 1L)
  blocks[, c(outer(order, firsts, `+`)), drop = FALSE]
}

# The same for square blocks, side by side.
blocks_in_order <- function(blocks, order) {
  in_order(blocks[order, , drop = FALSE], order)
}
