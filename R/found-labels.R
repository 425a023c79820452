# From the search to the labels of all nodes. find_labels() and hold_labels()
# return what was `found`: the `labels`, their `membership`, the `counts` that
# each node sends into each community in each layer, `drawn_labels` and
# `drawn_counts` for the estimates, which nodes were `searched`, the `evidence`,
# and the weighted `network` of those.

find_labels <- function(x, K, known, specification, options) {
  searched <- searched_cells(x, K, specification$dependence)
  # The runs that chose K are no starts if they were of other cells, as where a
  # wave has fewer people with ties than communities.
  if (any(searched != options$chosen$searched)) options$chosen <- list()
  among <- among_cells(x, searched)
  search <- search_runs(among, K, known[searched], specification, options)
  network <- search$network
  best <- settle_labels(search, among, known[searched], options)
  found <- add_unsearched(best, x, searched, known)
  shown <- K
  if (!is.null(known)) {
    found <- with_naming_doubt(found, x, known, network, best, specification)
  } else {
    # A K that was chosen has been weighed against the others already.
    if (is.null(options[["chosen"]]) && can_be_weighed(best, among)) {
      doubt <- weigh_coarser(network, among, best)
      found <- with_mixing(c(found, doubt["same"]), x, doubt$mixing)
      shown <- doubt$shown
    }
    found <- number_communities(found, x$adjacency)
  }
  starts <- starts_table(search$runs, found$labels[searched])
  c(found, list(
    network = network,
    search = list(starts = starts, fallback = best$fallback, shown = shown)
  ))
}

# The `network` of the best run, and the `runs` of K communities with that one
# first. `options$chosen` holds the search that chose K, if any did.
search_runs <- function(x, K, known, specification, options) {
  search <- options$chosen$search
  if (is.null(search)) {
    network <- clearest_network(x, specification, K)
    search <- find_communities(network, x, K, K, options$starts)
  } else if (!is.null(options$starts)) {
    search$fewest <- search$most <- K
    search <- with_starts(search, options$starts)
  }
  runs <- runs_at(search, K)
  runs <- runs[order(-field_of(runs, "score"))]
  if (!is.null(known)) {
    runs <- runs_with_known(search$network, x, runs[[1L]], known)
  } else if (runs[[1L]]$filled < K) {
    runs <- with_held_groups(search, runs)
  }
  network <- if (is_relearnt(runs[[1L]])) runs[[1L]]$network else search$network
  if (length(network$waves) < 2L) {
    return(list(network = network, runs = runs))
  }
  if (is.null(known)) runs <- with_plain_lineage(network, runs)
  with_faint_waves(list(network = network, runs = runs), x, known)
}

# The best run once it has converged, with the probabilities that users see.
settle_labels <- function(search, x, known, options) {
  network <- search$network
  runs <- search$runs
  is_held <- runs[[1L]]$kind == "held"
  held <- if (is_held) runs[[1L]]$labels else known
  best <- carry_on(
    network, runs[[1L]], held, options$max_sweeps, options$tolerance,
    membership = !network$dependence,
    draws = ceiling(search_options$draws * search_effort(network) / 2)
  )
  if (is.null(known)) {
    spectral <- better_spectral(network, x, runs, best)
    if (!is.null(spectral)) {
      K <- nrow(best$log_b)
      run <- held_labels(x, spectral, K, network)
      run$membership <- free_membership(network, spectral, K)
      return(c(run, fallback = TRUE))
    }
    best$evidence <- with_numberings(best)
  }
  best <- average_runs(network, x, if (is_held) runs[1L] else runs, best, held)
  c(with_lent_labels(best, search, x), fallback = FALSE)
}

# For labels that are all given.
hold_labels <- function(x, labels, K, specification) {
  # One community has no evidence for homophily to bear on.
  if (K == 1L) x <- with_survey_terms(x, NULL)
  searched <- searched_cells(x, K, specification$dependence)
  among <- among_cells(x, searched)
  powers <- lapply(among$waves, function(wave) {
    vapply(lapply(unname(wave$relations), weight_powers), `[[`, 1, 1L)
  })
  network <- weighted_network(among, specification, powers)
  held <- labels[searched]
  if (!is.null(x$terms)) {
    network <- network_given(network, among, certain_run(held, K))
  }
  run <- held_labels(among, held, K, network)
  c(add_unsearched(run, x, searched, labels), list(network = network))
}

# A run that keeps `labels`, whose one draw is those.
held_labels <- function(x, labels, K, network) {
  counts <- layer_sums(x, labels, K)
  run <- held_run(network, labels, K, chain = TRUE)
  run$membership <- as_membership(labels, K)
  c(run, list(
    counts = counts, drawn_labels = matrix(labels), drawn_counts = counts
  ))
}

# Nodes that were not searched have the communities' shares as their
# probabilities, or what their other waves suggest. The ties of hubs are counted
# by the likeliest labels.
add_unsearched <- function(run, x, searched, known) {
  K <- ncol(run$membership)
  # The core's sums are in single precision.
  membership <- run$membership / rowSums(run$membership)
  membership <- among_all(membership, searched, colMeans(membership))
  places <- cell_places(x)
  on_path <- which(!searched & places <= nrow(run$paths))
  paths <- run$paths[places[on_path], , drop = FALSE]
  membership[on_path, ] <- paths / rowSums(paths)
  if (!is.null(known)) membership <- hold_known(membership, known)
  labels <- likeliest(membership)
  drawn_labels <- among_all(run$drawn_labels, searched, 0L)
  drawn_labels[!searched, ] <- labels[!searched]
  left <- 0
  if (!all(searched)) left <- c(layer_sums(x, labels, K, skipped = searched))
  kept <- c(
    "evidence", "converged", "sweeps", "transitions", "flows", "moved",
    "groupless"
  )
  c(run[intersect(kept, names(run))], list(
    labels = labels, membership = membership, drawn_labels = drawn_labels,
    counts = among_all(run$counts, searched, 0) + left,
    drawn_counts = among_all(run$drawn_counts, searched, 0) + left,
    searched = searched
  ))
}

# Puts the communities in their public order.
number_communities <- function(found, A) {
  K <- ncol(found$membership)
  order <- community_order(found$labels, A, K)
  found$labels <- match(found$labels, order)
  found$membership <- found$membership[, order]
  blocks <- intersect(c("transitions", "flows", "same"), names(found))
  found[blocks] <- lapply(found[blocks], blocks_in_order, order)
  found$counts <- in_order(found$counts, order)
  found$drawn_labels[] <- match(found$drawn_labels, order)
  found$drawn_counts <- in_order(found$drawn_counts, order)
  found
}

# A row for each start, the best first.
starts_table <- function(runs, labels) {
  data.frame(
    kind = field_of(runs, "kind"), evidence = field_of(runs, "evidence"),
    agreement = vapply(runs, function(run) agreement(run$labels, labels), 1)
  )
}
