# The search for labels by propagation over pairs, when K is settled.

# The best run, carried on until it converges, with the `runs` of all starts.
# `copied` is from route_search(). If pair_losses() chose K, `options$chosen`
# holds its `network` and the `starts` that it ended at.
find_pair_labels <- function(x, K, known, copied, options) {
  plain <- clearest_network(x, K)
  network <- given_network(plain, K, options$chosen)
  runs <- search_pairs(network, K, options$starts, known, options$chosen$starts)
  best <- runs[[1L]]
  if (best$change >= options$tolerance || best$sweeps > options$max_sweeps) {
    best <- carry_on(
      network, best, known, options$max_sweeps, options$tolerance
    )
  }
  honest <- fresh_network(
    plain, network$multiplier, network$origins, dependence_options$closure_odds
  )
  best$membership <- honest_membership(honest, best$membership, known, copied)
  c(best, list(runs = runs, power = network$power))
}

# The working_network() of `x` under the power of its weights that shows K
# communities best.
clearest_network <- function(x, K) {
  networks <- lapply(weight_powers(x), function(power) {
    with_parts(working_network(x, degree_corrected = TRUE, power), K)
  })
  if (length(networks) == 1L) {
    return(networks[[1L]])
  }
  multiplier <- dependence_options$least_multiplier
  origins <- tie_origins(networks[[1L]]$adjacency, multiplier)
  evidence <- vapply(networks, function(network) {
    fresh <- fresh_network(network, multiplier, origins)
    search_pairs(fresh, K, 2L, refined = FALSE)[[1L]]$evidence
  }, numeric(1L))
  networks[[which.max(evidence)]]
}

# The fresh_network() whose weights suit K communities.
given_network <- function(plain, K, chosen) {
  options <- dependence_options
  multiplier <- if (!is.null(chosen)) {
    chosen$network$multiplier
  } else if (K >= options$concentrated_k) {
    options$most_multiplier
  } else {
    rough <- group_starts(plain, K, 1L, refined = FALSE)[[1L]]
    multiplier_for(plain$adjacency, rough)
  }
  if (!is.null(chosen) && multiplier >= options$given_multiplier) {
    return(fresh_network(plain, multiplier, chosen$network$origins))
  }
  fresh_network(plain, max(multiplier, options$given_multiplier))
}

# As ranked_runs(), from `count` new starts and any that were `chosen`.
search_pairs <- function(network, K, count, known = NULL, chosen = NULL,
                         refined = pair_effort(network$working)$refined) {
  network <- with_parts(network, K)
  effort <- pair_effort(network$working)
  if (is.null(count)) {
    count <- if (is.null(chosen)) effort$starts else effort$starts_after_choice
  }
  if (is.na(count)) {
    return(search_until_repeated(network, K, known))
  }
  spectral <- if (count > 1L && is.null(chosen)) {
    spectral_starts(embeddings_of(network, K, 1L), K)
  }
  groups <- group_starts(network, K, count - length(spectral), refined)
  ranked_runs(network, c(chosen, groups, spectral), K, known)
}

# A large network has few local optima, so a pair of starts that end alike is
# enough. The other kind follows only if they do not.
search_until_repeated <- function(network, K, known) {
  count <- start_options$group_searches
  kinds <- list(
    function() spectral_starts(embeddings_of(network, K, count), K),
    function() group_starts(network, K, count, refined = FALSE)
  )
  if (K > pair_options$cheap_vectors) kinds <- rev(kinds)
  runs <- list()
  for (kind in kinds) {
    starts <- kind()
    if (length(starts) == 0L) next
    runs <- ranked_runs(network, starts, K, known, runs)
    if (is_repeated(runs)) break
  }
  runs
}

is_repeated <- function(runs) {
  length(runs) > 1L && runs[[1L]]$faults == 0L &&
    same_labels(runs[[1L]]$labels, runs[[2L]]$labels)
}
