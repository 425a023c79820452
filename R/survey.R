# A survey is what a fit takes. One network is a survey of one wave and one
# relation, so there is a single shape:
#
#   survey    The network of all cells, wave after wave, with its `waves` and
#             who is `present` in each. So labels are of cells, and are ranked
#             and averaged as those of one network are.
#   wave      A network with a tie wherever any of its `relations` has one. It
#             has its `time`, and the `person` that each of its nodes is.
#   relation  A network with any `bands` of ranks and `earlier` ties. Its ties
#             are one layer, or one for each band.
#
# Each has its own part of the `terms` of homophily. A wave and its relations
# share a `store`, where the core keeps what it builds: see propagate.R.

# `x` is one network, relations or waves. Only a fit with `dependence` looks
# back at earlier ties.
as_survey <- function(x, terms = NULL, dependence = FALSE) {
  waves <- networks_in(x)
  if (dependence) waves <- recall_waves(waves)
  nodes <- lapply(unname(waves), function(wave) wave[[1L]]$nodes$name)
  people <- Reduce(union, nodes)
  # Those of the first wave come first, so their names need no matching.
  person <- c(list(seq_along(nodes[[1L]])), lapply(nodes[-1L], match, people))
  present <- matrix(FALSE, length(people), length(waves))
  colnames(present) <- names(waves)
  for (time in seq_along(waves)) present[person[[time]], time] <- TRUE
  waves <- Map(function(wave, time, person) {
    new_wave(tied_relations(wave), time, person)
  }, unname(waves), seq_along(waves), person)
  stacked_survey(waves, present, terms)
}

# Relations without a tie are left out. If none has one, a single network stands
# for them all.
tied_relations <- function(relations) {
  tied <- vapply(relations, function(one) !all(is_isolated(one)), NA)
  if (!any(tied)) {
    return(list(combined(relations, joined_network)))
  }
  lapply(relations[tied], function(relation) {
    relation$bands <- rank_bands(relation)
    relation
  })
}

new_wave <- function(relations, time = 1L,
                     person = seq_len(nrow(relations[[1L]]$nodes)),
                     store = NULL) {
  if (is.null(store)) store <- new.env(parent = emptyenv())
  relations <- lapply(relations, replace, "store", list(store))
  own <- list(
    relations = relations, time = time, person = person, store = store
  )
  replace(combined(relations, joined_network), names(own), own)
}

stacked_survey <- function(waves, present, terms) {
  waves <- Map(function(wave, rows) {
    wave <- with_terms(wave, terms_among(terms, rows))
    wave$relations <- lapply(wave$relations, function(relation) {
      relation$terms <- wave$terms
      relation$strata <- wave$strata
      relation
    })
    wave
  }, waves, wave_rows(list(waves = waves)))
  x <- combined(waves, function(waves) with_terms(cells_of(waves), terms))
  x[c("relations", "time", "person", "store")] <- NULL
  replace(x, c("waves", "present"), list(waves, present))
}

# combine(parts), which for one part is that part, without the cost of a copy.
combined <- function(parts, combine) {
  if (length(parts) == 1L) parts[[1L]] else combine(parts)
}

# Their names must differ, and their classes are those of any `within`.
cells_of <- function(waves) {
  within <- waves[[1L]][["within"]]
  nodes <- cell_table(new_waves(lapply(waves, function(wave) {
    list(nodes = wave$nodes[names(wave$nodes) %in% c("responded", within)])
  })))
  nodes$name <- as.character(seq_len(nrow(nodes)))
  ties <- block_diagonal(lapply(waves, `[[`, "adjacency"))
  list(adjacency = ties, nodes = nodes, within = within)
}

with_survey_terms <- function(x, terms) {
  stacked_survey(x$waves, x$present, terms)
}

# The next two take a survey or its weighted network.

# The positions of each wave's cells.
wave_rows <- function(x) {
  consecutive(lengths(lapply(x$waves, `[[`, "person")))
}

# The position of each cell in a matrix of people by waves.
cell_places <- function(x) {
  unlist(lapply(x$waves, function(wave) {
    wave$person + nrow(x$present) * (wave$time - 1L)
  }))
}

# The chain must hear of the `known` labels of cells that are not searched.
with_known_cells <- function(x, known) {
  if (!is.null(known)) {
    attr(x$present, "known") <- by_wave(known, x$present, cell_places(x))
  }
  x
}

# The most communities that there are nodes for.
most_communities <- function(x) {
  max(lengths(lapply(x$waves, `[[`, "person")))
}

# Parts of a survey ------------------------------------------------------------

# The survey of the cells that are `kept`. A wave that keeps none is left out.
among_cells <- function(x, kept) {
  if (all(kept)) {
    return(x)
  }
  waves <- Map(function(wave, rows) {
    if (any(kept[rows])) wave_among(wave, kept[rows])
  }, x$waves, wave_rows(x))
  stacked_survey(Filter(length, waves), x$present, terms_among(x$terms, kept))
}

wave_among <- function(x, kept) {
  relations <- lapply(x$relations, relation_among, kept)
  new_wave(relations, x$time, x$person[kept], x$store)
}

# The same for one relation or a plain network, with its terms.
among_nodes <- function(x, kept) {
  if (all(kept)) {
    return(x)
  }
  with_terms(relation_among(x, kept), terms_among(x$terms, kept))
}

relation_among <- function(x, kept) {
  if (all(kept)) {
    return(x)
  }
  among <- keep_nodes(x, which(kept))
  among$bands <- x[["bands"]]
  among$store <- x[["store"]]
  if (!is.null(x[["earlier"]])) among$earlier <- x$earlier[kept, kept]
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

# What a `run`, or what was found, holds for the `rows` of one wave, which has
# so many `layers`. Its counts have room for those of any wave.
run_among <- function(run, rows, layers = 1L) {
  if (length(rows) == length(run$labels)) {
    return(run)
  }
  for (field in intersect(c("labels", "searched", "no_evidence"), names(run))) {
    run[[field]] <- run[[field]][rows]
  }
  tables <- c("membership", "drawn_labels", "counts", "drawn_counts")
  for (field in intersect(tables, names(run))) {
    run[[field]] <- run[[field]][rows, , drop = FALSE]
  }
  if (!is.null(run[["counts"]])) {
    own <- seq_len(ncol(run$counts)) <= layers * ncol(run$membership)
    run$counts <- run$counts[, own, drop = FALSE]
    run$drawn_counts <- run$drawn_counts[, own, drop = FALSE]
  }
  run
}

# Evenly spaced ones among `n`, from which to learn what all nodes share.
sampled_nodes <- function(n) {
  round(seq(1, n, length.out = min(n, estimate_options$sampled_nodes)))
}

# Who takes part in the search -------------------------------------------------

# The cells among which K communities are sought. A wave without a tie has none,
# unless people name only themselves throughout.
searched_cells <- function(x, K, dependence) {
  searched <- unlist(lapply(x$waves, searched_nodes, K, dependence))
  if (any(searched)) {
    return(searched)
  }
  unlist(lapply(x$waves, function(wave) {
    rep(length(wave$adjacency@x) > 0L, length(wave$person))
  }))
}

# Isolates would form a community of their own, since they alone send and
# receive nothing. So would a hub, like a teacher whom everyone names; and
# through it everyone is a friend of a friend, which hides the true paths from a
# fit with `dependence`.
searched_nodes <- function(wave, K, dependence) {
  tied <- !is_isolated(wave)
  if (sum(tied) < K) {
    return(rep(any(tied), length(tied)))
  }
  class <- wave$strata$class
  hubs <- is_hub(wave$adjacency, class_totals(tied, class), class)
  others <- tied & !(dependence & hubs)
  if (sum(others) %in% c(0L, sum(tied))) {
    return(tied)
  }
  among <- wave_among(wave, others)
  others[others] <- !is_isolated(among)
  enough <- sum(others) >= max(K, sum(tied) / 2) &&
    all(have_ties(among$relations))
  if (enough) others else tied
}

# Nodes with no tie to or from another.
is_isolated <- function(x) {
  A <- unname_sparse(x$adjacency)
  ends <- diff(A@p) + ties_sent(A)
  ends == 2L * (Matrix::diag(A) > 0)
}

# A hub names, or is named by, most of the `n` nodes that have a tie. In a small
# class so may anyone, so it must also have far more ties than is usual.
is_hub <- function(A, n, class = NULL) {
  usual <- class_totals(diff(A@p), class) / pmax(n, 1)
  ties <- pmax(ties_sent(A), diff(A@p))
  ties > pmax(n / 2, dependence_options$hub_ties * usual)
}

# Layers -----------------------------------------------------------------------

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

# The relation that each layer of a wave belongs to.
layer_relations <- function(wave) {
  counts <- vapply(wave$relations, function(one) length(one[["bands"]]), 1L)
  rep(seq_along(counts), pmax(counts, 1L))
}

# The weight that each cell sends to others in each community, with K columns
# for each layer, and room for the layers of any wave. A tie counts `scale`
# times, which is given for each target. Ties between cells that are both
# `skipped` are left out.
layer_sums <- function(x, labels, K, scale = NULL, skipped = NULL) {
  counts <- Map(function(wave, rows) {
    wave_sums(wave, labels[rows], K, scale[rows], skipped[rows])
  }, x$waves, wave_rows(x))
  width <- max(vapply(counts, ncol, 1L))
  combined(counts, function(counts) {
    do.call(rbind, lapply(counts, function(own) {
      cbind(own, matrix(0, nrow(own), width - ncol(own)))
    }))
  })
}

wave_sums <- function(wave, labels, K, scale, skipped) {
  sums <- lapply(unname(wave$relations), function(relation) {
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
