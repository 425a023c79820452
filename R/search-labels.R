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

# The `network` and its ranked `runs`. `options$chosen` holds those that chose
# K, if any did. Two more starts are then enough, and none in a network so large
# that it would get only two in all.
search_runs <- function(x, K, known, specification, options) {
  network <- options$chosen$network
  runs <- options$chosen$runs
  count <- options$starts
  if (is.null(network)) {
    network <- clearest_network(x, specification, K)
  } else {
    if (is.null(count)) count <- min(2L, most_starts(network) - 2L)
    count <- length(runs) + count
  }
  network <- with_parts(network, K)
  runs <- run_starts(network, K, count, runs)
  if (!is.null(known)) {
    runs <- runs_with_known(network, runs[[1L]], known)
  }
  search <- net_of_communities(list(network = network, runs = runs), x, known)
  search <- across_waves(search, x, known)
  if (search$runs[[1L]]$empty > 0L) {
    search$runs <- with_held_groups(search$network, K, search$runs)
  }
  search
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
    # Spectral labels know nothing of time.
    spectral <- if (!has_steps(x)) better_spectral(network, x, runs, best)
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

# Labels that are known for some nodes -----------------------------------------

# `known` holds a label or NA for each node. Ties cannot tell the communities'
# names, so those rest on the known nodes.
needs_search <- function(known, K) {
  K > 1L && (is.null(known) || anyNA(known))
}

# K x K: the log-likelihood of giving the name in each row to the community in
# each column. `membership` is what each node's ties alone suggest, and with the
# chance `noise` a known label is drawn by the `shares` instead.
naming_scores <- function(membership, known, noise = search_options$atypical,
                          shares = proportions(rep(1, ncol(membership)))) {
  held <- which(!is.na(known))
  chances <- (1 - noise) * membership[held, , drop = FALSE] +
    noise * shares[known[held]]
  by_community(log(chances), known[held], ncol(membership))
}

# From the `best` run that did not see the known labels, ranked runs that keep
# to them. One starts from that run, which helps if they are few, and one has
# nothing else, in case the ties suggest another division.
runs_with_known <- function(network, best, known) {
  K <- nrow(best$log_b)
  free <- carry_on(network, best, membership = TRUE)$membership
  scores <- naming_scores(free, known)
  order <- matching_order(scores - min(scores))
  random <- sample.int(K, length(known), replace = TRUE)
  starts <- list(
    list(labels = match(best$labels, order), kind = "search"),
    list(labels = random, membership = array(1 / K, dim(free)), kind = "known")
  )
  ranked_runs(network, starts, K, known = known)
}

# How far the names that the user gave to some nodes hold for the others. The
# search gives those names to whatever divides the ties, which may be something
# else. So each label is the community's name, or with the chance `noise` is
# drawn by the labels' shares, and the known nodes tell how large that is.

# What was `found` in the survey `x`, with that doubt. `best` is the run of the
# `network` of the searched nodes.
with_naming_doubt <- function(found, x, known, network, best, specification) {
  K <- ncol(found$membership)
  own <- known[found$searched]
  naming <- weigh_naming(by_ties_alone(network, best, own), own)
  inferred <- is.na(known)
  membership <- found$membership
  membership[inferred, ] <- membership[inferred, , drop = FALSE] %*% naming$mean
  # A swap of two names blurs no B, so the estimates follow only the noise.
  found <- with_mixing(found, x, naming$likely, inferred)
  found$membership <- membership
  among <- among_cells(x, found$searched)
  unnamed <- numeric(length(known))
  unnamed[found$searched] <- in_unnamed_group(among, own, specification)
  found <- with_mixing(found, x, even_mixing(K), unnamed)
  replace(found, "noisy", naming$noise > 0 || any(unnamed > 1 / 2))
}

# What their ties alone suggest of the nodes' labels. The chain would pass a
# known label on from a person's other cells, so then each wave is taken by
# itself.
by_ties_alone <- function(network, best, known) {
  if (sum(network$present) == nrow(network$present)) {
    return(best$membership)
  }
  K <- ncol(best$membership)
  do.call(rbind, Map(function(wave, rows) {
    starts <- list(list(labels = best$labels[rows]))
    alone <- by_itself(wave)
    propagate(alone, starts, K, known[rows], membership = TRUE)[[1L]]$membership
  }, network$waves, wave_rows(network)))
}

# The posterior median of the `noise`, and two tables of each label's chance in
# each community: the `likely` one under that noise, and the `mean` over all
# noise and swaps of names. A priori there is none with the chance 1/2, nothing
# but noise with 1/4, and else any amount.
weigh_naming <- function(membership, known) {
  K <- ncol(membership)
  # Shares that differ only by chance are taken as even.
  sizes <- tabulate(known, K)
  shares <- proportions(sizes + gamma_prior(sizes, mean(sizes))$shape)
  steps <- search_options$noise_steps
  noise <- c(search_options$atypical, seq_len(steps) / steps)
  odds <- lapply(noise, function(one) {
    swap_odds(naming_scores(membership, known, one, shares))
  })
  heights <- field_of(odds, "log_likelihood")
  prior <- c(2 * (steps - 1), rep(1, steps - 1L), steps - 1)
  weights <- proportions(prior * exp(heights - max(heights)))
  # An atypical node's label is no less its own.
  noise[[1L]] <- 0
  noisy <- function(one) diag(1 - one, K) + one * rep(shares, each = K)
  tables <- Map(function(weight, one, own) {
    weight * own$swaps %*% noisy(one)
  }, weights, noise, odds)
  median <- noise[[which.max(cumsum(weights) >= 1 / 2)]]
  list(noise = median, likely = noisy(median), mean = Reduce(`+`, tables))
}

# From the naming_scores(): the chances that two communities have swapped their
# names, and the `log_likelihood` summed over all namings. The `swaps` follow
# Metropolis's rule, so that they are symmetric and leave each community its
# likeliest name. The sum places one name after another, and is exact for two
# communities, and where all namings are equally likely.
swap_odds <- function(scores) {
  gain <- scores - diag(scores)
  odds <- pmin(exp(gain + t(gain)), 1 - search_options$atypical)
  diag(odds) <- 0
  swaps <- odds / (1 + outer(rowSums(odds), rowSums(odds), pmax))
  diag(swaps) <- 1 - rowSums(swaps)
  namings <- sum(log1p(rowSums(odds * lower.tri(odds))))
  list(swaps = swaps, log_likelihood = sum(diag(scores)) + namings)
}

# For each node, the chance that it lies in a group without a known member. The
# groups are the communities that are found without the labels.
in_unnamed_group <- function(x, known, specification) {
  choice <- evidence_losses(x, default_max_k(x, TRUE), specification)
  free <- choice$chosen$runs[[1L]]
  unnamed <- numeric(length(known))
  if (is.null(free)) {
    return(unnamed)
  }
  searched <- choice$chosen$searched
  named <- !is.na(known[searched])
  chance <- pmin(free$probability, 1 - search_options$least_weight)
  none <- community_totals(log1p(-chance[named]), free$labels[named], choice$K)
  replace(unnamed, searched, chance * exp(none)[free$labels] * !named)
}
