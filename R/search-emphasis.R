# Of several layers, some keep to the communities, some say nothing and some run
# between them. Starts need to know which before there are any labels. So each
# of a few guesses gives rough labels, and the best run from those tells.

# The `network` with the emphasis, and the powers of the ranks, of that run.
with_emphasis <- function(network, x, K) {
  relation <- layer_relations(x)
  if (length(relation) == 1L || K == 1L) {
    return(network)
  }
  K <- min(K, search_options$telling_k)
  # First choices are the likeliest to keep to a community.
  early <- 1 / sequence(tabulate(relation))
  network$powers <- early / sqrt(stats::ave(early^2, relation))
  network <- with_start_weights(network, early)
  sets <- relation_sets(max(relation), most_starts(network))
  starts <- guessed_starts(network, lapply(sets, function(set) {
    early * (relation %in% set)
  }), K)
  if (length(starts) == 0L) {
    return(network)
  }
  sweeps <- search_options$sweeps * search_effort(network)
  sweeps <- max(ceiling(sweeps), search_options$short_sweeps)
  runs <- propagate(network, starts, K, max_sweeps = sweeps)
  best <- runs[[which.max(field_of(runs, "evidence"))]]
  emphasis <- -best$prior_mean[relation] * best$powers
  # A run that has lost its communities holds only the prior.
  if (count_filled(best) < 2L || max(emphasis) <= 0) {
    emphasis <- starts[[1L]]$emphasis
  } else {
    network$powers <- best$powers
  }
  least <- search_options$least_emphasis * max(emphasis)
  with_start_weights(network, pmax(emphasis, least))
}

# The best few starts from the `guesses` at the emphasis, each with its own.
guessed_starts <- function(network, guesses, K) {
  starts <- unlist(recursive = FALSE, lapply(guesses, function(guess) {
    source <- start_source(with_start_weights(network, guess))
    lapply(source("symmetric, level", K), replace, "emphasis", list(guess))
  }))
  gains <- vapply(starts, function(start) rough_gain(network, start$labels), 1)
  kept <- scaled_count(search_options$guesses, network)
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
rough_gain <- function(network, labels) {
  K <- max(labels)
  sum(vapply(network$relations, function(relation) {
    blocks <- by_community(block_sums(relation$weights, labels, K), labels, K)
    by_chance <- outer(rowSums(blocks), colSums(blocks)) / sum(blocks)
    sum((blocks * log(blocks / by_chance))[blocks > 0])
  }, 1))
}
