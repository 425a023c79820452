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
  if (is.null(found$network$shares)) {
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
