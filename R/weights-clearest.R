# Before the search: which power of the weights, and which layers, show the
# communities best.

# Each wave under the power of its weights that shows K communities best.
clearest_network <- function(x, specification, K) {
  waves <- lapply(x$waves, function(wave) {
    clearest_wave(wave, specification, min(K, length(wave$person)))
  })
  stacked_network(waves, x$present)
}

clearest_wave <- function(x, specification, K) {
  powers <- do.call(cbind, lapply(unname(x$relations), weight_powers))
  waves <- lapply(seq_len(nrow(powers)), function(choice) {
    with_emphasis(weighted_wave(x, specification, powers[choice, ]), x, K)
  })
  if (length(waves) == 1L || K == 1L) {
    return(waves[[1L]])
  }
  evidence <- vapply(waves, function(wave) {
    find_communities(by_itself(wave), NULL, K, K, 1L)$best$evidence
  }, numeric(1L))
  waves[[which.max(evidence)]]
}

# Of several layers, some keep to the communities, some say nothing and some run
# between them. Starts need to know which before there are any labels. So each
# of a few guesses gives rough labels, and the best run from those tells.
#
# The `wave` with the emphasis, and the powers of the ranks, of that run.
with_emphasis <- function(wave, x, K) {
  relation <- layer_relations(x)
  if (length(relation) == 1L || K == 1L) {
    return(wave)
  }
  K <- min(K, search_options$telling_k)
  # The triangles of a relation without communities could outweigh the faint
  # communities of the others. So the cautious weights are asked first, and a
  # relation that does not keep to what they show is left with those.
  cautious <- if (max(relation) > 1L && wave$dependence) cautious_wave(x, wave)
  found <- if (!is.null(cautious)) find_emphasis(cautious, relation, K)
  if (isTRUE(found$shown)) {
    keeping <- tapply(found$emphasis, relation, max)
    by_chance <- log(dependence_options$cautious_multiplier)
    flat <- keeping < min(by_chance, max(keeping))
    wave <- with_relations_of(wave, cautious, flat)
  } else {
    found <- find_emphasis(wave, relation, K)
  }
  wave$cautious <- cautious
  wave$powers <- found$powers
  least <- search_options$least_emphasis * max(found$emphasis)
  wave_start_weights(wave, pmax(found$emphasis, least))
}

# The `emphasis` and `powers` of the layers, which belong to each `relation`,
# and whether any communities were `shown`.
find_emphasis <- function(wave, relation, K) {
  # First choices are the likeliest to keep to a community.
  early <- 1 / sequence(tabulate(relation))
  wave$powers <- early / sqrt(stats::ave(early^2, relation))
  wave <- wave_start_weights(wave, early)
  sets <- relation_sets(max(relation), scaled_count(search_options$pairs, wave))
  starts <- guessed_starts(wave, lapply(sets, function(set) {
    early * (relation %in% set)
  }), K)
  if (length(starts) == 0L) {
    return(list(emphasis = early, powers = wave$powers))
  }
  sweeps <- search_options$sweeps[["rough"]] * search_effort(wave)
  sweeps <- max(ceiling(sweeps), search_options$short_sweeps)
  runs <- propagate(by_itself(wave), starts, K, max_sweeps = sweeps)
  best <- runs[[which.max(field_of(runs, "evidence"))]]
  emphasis <- -best$prior_mean[relation] * best$powers
  # A run that has lost its communities holds only the prior.
  if (count_filled(best) < 2L || max(emphasis) <= 0) {
    return(list(emphasis = starts[[1L]]$emphasis, powers = wave$powers))
  }
  list(emphasis = emphasis, powers = best$powers, shown = TRUE)
}

# The best few starts from the `guesses` at the emphasis, each with its own.
guessed_starts <- function(wave, guesses, K) {
  starts <- unlist(recursive = FALSE, lapply(guesses, function(guess) {
    network <- by_itself(wave_start_weights(wave, guess))
    start <- vector_start(network, "symmetric", K)
    if (!is.null(start)) list(c(start, list(emphasis = guess)))
  }))
  gains <- vapply(starts, function(start) rough_gain(wave, start$labels), 1)
  kept <- scaled_count(search_options$guesses, wave)
  utils::head(starts[order(-gains)], kept)
}

# All of so many relations, each alone, and up to `pairs` pairs of them. Two
# faint relations together show what neither does alone.
relation_sets <- function(count, pairs) {
  twos <- if (count > 2L) utils::combn(count, 2L, simplify = FALSE)
  twos <- twos[spread_sample(length(twos), pairs)]
  unique(c(list(seq_len(count)), as.list(seq_len(count)), twos))
}

# Half the deviance of the blocks of all relations. Labels that are fitted to
# noise gain about as much from a sparse relation as from a dense one.
rough_gain <- function(wave, labels) {
  K <- max(labels)
  sum(vapply(wave$relations, function(relation) {
    blocks <- by_community(block_sums(relation$weights, labels, K), labels, K)
    by_chance <- outer(rowSums(blocks), colSums(blocks)) / sum(blocks)
    sum((blocks * log(blocks / by_chance))[blocks > 0])
  }, 1))
}
