# The search for K communities: propagation from several starts.

# A run from each of `starts`, ranked together with any `earlier` runs. Those
# that have `joined` unconnected parts come last. One that leaves communities
# `empty` leads only by more than a chance_gap() for each. `network` is from
# with_parts().
ranked_runs <- function(network, starts, K, earlier = list(), known = NULL) {
  runs <- Map(function(run, start) {
    # A run that is carried on keeps its first start.
    first <- if (is.null(start[["start"]])) start$labels else start$start
    run <- c(run, list(kind = start$kind, start = first))
    run$joined <- run$empty <- 0L
    if (is.null(known)) {
      run$evidence <- with_numberings(run)
      run$joined <- count_joined(run$labels, of_cells(network$part, network))
      run$empty <- K - count_filled(run)
    }
    run
  }, propagate(network, starts, K, known), starts)
  runs <- c(earlier, runs)
  cost <- chance_gap(runs[[1L]])
  merit <- field_of(runs, "evidence") - cost * field_of(runs, "empty")
  runs[order(field_of(runs, "joined"), -merit)]
}

# The most that the evidence of two divisions is likely to differ by, if they
# are equally good: see drawn_divisions().
chance_gap <- function(run) {
  search_options$chance_gap * sqrt(length(run$labels))
}

# Adds to the ranked `runs` until there are `count`. By default they go on until
# the best is_repeated(), within limits that the effort sets: at full effort, a
# pair of rough starts and a pair of groups always run.
run_starts <- function(network, K, count = NULL, runs = list()) {
  least <- most <- count
  if (is.null(count)) {
    most <- most_starts(network)
    least <- min(most, 4L)
    most <- max(most, search_options$starts / 2)
  }
  source <- start_source(network, with_spare(K))
  while (length(runs) < least || length(runs) < most && !is_repeated(runs)) {
    size <- min(2L, most - length(runs))
    starts <- next_starts(network, K, runs, size, source)
    runs <- ranked_runs(network, starts, K, runs)
  }
  runs
}

# The `size` starts that follow `runs`. Where another start has more evidence
# than groups had, certain labels are a poor guide, so propagation gets
# communities to spare. Groups need no crossings if they only check labels that
# are repeated.
next_starts <- function(network, K, runs, size, source) {
  starts <- source(utils::head(rough_kinds(network, runs, K), size), K)
  done <- field_of(runs, "kind")
  misled <- "groups" %in% done &&
    done[[which.max(field_of(runs, "evidence"))]] != "groups"
  if (length(starts) == 0L && misled && !"spare" %in% done) {
    starts <- utils::head(spare_starts(network, K, source), size)
  }
  crossed <- length(runs) == 0L || !is_repeated(runs)
  c(starts, group_starts(network, K, size - length(starts), crossed))
}

# The kinds of rough start that should come next, if any. Groups refine a
# division that is known in outline. While none is, other starts look for one.
# A sum of layers has no one direction, so there symmetric vectors come early.
rough_kinds <- function(network, runs, K) {
  done <- field_of(runs, "kind")
  kinds <- c("right, level", "left", "right", "symmetric, level")
  if (!is.null(network[["emphasis"]])) kinds <- kinds[c(1L, 4L, 3L, 2L)]
  if (has_steps(network)) {
    kinds[2:4] <- c("symmetric, by wave", "right, by wave", "symmetric, level")
  }
  if (K > search_options$most_vectors) {
    character()
  } else if (all(done == "groups")) {
    kinds[1:2]
  } else if ("groups" %in% done && is_unstable(runs)) {
    later <- setdiff(kinds[3:4], done)
    if (length(later) == 2L) later else c("random", "random")
  }
}

# The mean adjusted Rand index of the best of the ranked `runs` with the others.
stability <- function(runs) {
  max(0, mean(vapply(runs[-1L], function(run) {
    adjusted_rand(run$labels, runs[[1L]]$labels)
  }, numeric(1L))))
}

is_unstable <- function(runs) {
  stability(runs) < search_options$least_stability
}

# Whether the best labels have been found again: from another kind of start, or
# twice more, since starts of one kind make the same mistakes. That settles
# nothing if they lead only by being filled.
is_repeated <- function(runs) {
  best <- runs[[1L]]
  ahead <- function(run) run$joined == 0L && run$evidence > best$evidence
  again <- Filter(function(run) same_labels(run$labels, best$labels), runs[-1L])
  best$joined + best$empty == 0L && is.null(Find(ahead, runs)) &&
    (length(again) > 1L || any(field_of(again, "kind") != best$kind))
}

# Where each node has few ties, propagation blurs even plain communities, such
# as a ring of triangles. So if the best of the ranked `runs` leaves some empty,
# groups whose labels are held go first, provided that their one labelling has
# about as much evidence as all of that run's: within chance for each empty one,
# added as independent errors are.
with_held_groups <- function(network, K, runs) {
  held <- lapply(group_starts(network, K, 2L), function(start) {
    run <- held_run(network, start$labels, K)
    run$evidence <- with_numberings(run)
    c(run, list(kind = "held", joined = 0L, empty = 0L))
  })
  best <- held[[which.max(field_of(held, "evidence"))]]
  allowed <- chance_gap(best) * sqrt(runs[[1L]]$empty)
  is_near <- best$evidence > runs[[1L]]$evidence - allowed
  if (is_near) c(list(best), runs) else runs
}

# The weights that show communities best ---------------------------------------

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
    network <- with_parts(by_itself(wave), K)
    max(field_of(run_starts(network, K, 2L), "evidence"))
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
  cautious <- if (max(relation) > 1L) cautious_wave(x, wave)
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
  sets <- relation_sets(max(relation), most_starts(wave))
  starts <- guessed_starts(wave, lapply(sets, function(set) {
    early * (relation %in% set)
  }), K)
  if (length(starts) == 0L) {
    return(list(emphasis = early, powers = wave$powers))
  }
  sweeps <- search_options$sweeps * search_effort(wave)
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
    source <- start_source(by_itself(wave_start_weights(wave, guess)))
    lapply(source("symmetric, level", K), replace, "emphasis", list(guess))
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

# Communities net of homophily -------------------------------------------------

# The search begins with the ratios that a single community shows. If the
# communities follow an attribute, those ratios hold some of their ties. So the
# ratios, and the shares by attribute, are then learnt again from the labels.

# `search` has the `network` and its ranked `runs`, and is returned. Where they
# show nothing clear beyond the attributes, groups that take no notice of those
# are tried too. Evidence cannot choose between an attribute and communities
# that coincide with it, and the K that was asked for then goes to the latter.
net_of_communities <- function(search, x, known) {
  network <- search$network
  best <- search$runs[[1L]]
  if (is.null(x$strata)) {
    return(search)
  }
  K <- nrow(best$log_b)
  found <- list(network = network, run = best)
  if (follows_attribute(x, best$labels)) {
    found <- relearn(network, x, best$labels, K, known)
  }
  if (is.null(known) && shows_little(search$runs)) {
    rival <- relearn(network, x, heedless_labels(network, K), K)
    found <- better_of(found, rival, x)
  }
  if (is.null(found$network$waves[[1L]]$shares)) {
    return(search)
  }
  starts <- lapply(search$runs, numbered_like, found$run$labels, network)
  starts[[1L]] <- c(found$run, kind = best$kind)
  starts[[1L]]$start <- best$start
  runs <- ranked_runs(found$network, starts, K, known = known)
  list(network = found$network, runs = runs)
}

follows_attribute <- function(x, labels) {
  shares <- attribute_shares(x, as_membership(labels, max(labels)))
  shares$evidence > search_options$least_gain
}

# Whether there are no `runs`, or the best is within chance of one community.
shows_little <- function(runs) {
  length(runs) == 0L || runs[[1L]]$evidence < chance_gap(runs[[1L]])
}

better_of <- function(found, rival, x) {
  leads <- rival$run$evidence > found$run$evidence + search_options$least_gain
  stands_in <- shows_little(list(found$run)) &&
    any(coincides(x$terms, rival$run$labels))
  if (leads || stands_in) rival else found
}

heedless_labels <- function(network, K) {
  group_starts(with_start_weights(network, thinning = 0), K, 1L)[[1L]]$labels
}

# EM from `labels`, with a run for its E step. Returns the last `network` and
# its `run`.
relearn <- function(network, x, labels, K, known = NULL) {
  run <- certain_run(labels, K)
  run$evidence <- -Inf
  ratios <- function() {
    unlist(lapply(network_terms(network), field_of, "log_ratio"))
  }
  for (round in seq_len(search_options$relearning_rounds)) {
    before <- list(evidence = run$evidence, ratios = ratios())
    network <- network_given(network, x, run)
    run <- propagate(
      network, list(run), K, known,
      membership = TRUE, draws = 1L
    )[[1L]]
    if (!is.null(known)) run$membership <- hold_known(run$membership, known)
    rise <- (run$evidence - before$evidence) / length(labels)
    moved <- max(0, abs(ratios() - before$ratios))
    if (rise < search_options$tolerance && moved < search_options$still) break
  }
  run$membership <- NULL
  run$evidence <- with_numberings(run)
  list(network = network, run = run)
}

# For select_k(): k_score()'s E0 once all is learnt again from `labels`. It is
# NA if the communities are only an attribute again.
followers_score <- function(network, x, labels) {
  K <- max(labels)
  found <- relearn(with_parts(network, K), x, labels, K)
  run <- found$run
  if (count_filled(run) < K || any(coincides(x$terms, run$labels))) {
    return(NA_real_)
  }
  least_evidence(run, cautious_network(x, found$network))
}
