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
  if (is.null(network$homophily)) {
    return(search)
  }
  K <- nrow(best$log_b)
  followed <- attribute_shares(x, as_membership(best$labels, K))$evidence >
    search_options$least_gain
  found <- list(network = network, run = best)
  if (followed) found <- relearn(network, x, best$labels, K, known)
  if (is.null(known) && best$evidence < chance_gap(best)) {
    rival <- relearn(network, x, heedless_labels(network, K), K)
    found <- better_of(found, rival, x)
  }
  if (is.null(found$network$shares)) {
    return(search)
  }
  starts <- lapply(search$runs, numbered_like, found$run$labels)
  starts[[1L]] <- c(found$run, kind = best$kind)
  runs <- ranked_runs(found$network, starts, K, known = known)
  list(network = found$network, runs = runs)
}

better_of <- function(found, rival, x) {
  evidence <- found$run$evidence
  leads <- rival$run$evidence > evidence + search_options$least_gain
  stands_in <- evidence < chance_gap(found$run) &&
    any(coincides(x$terms, rival$run$labels))
  if (leads || stands_in) rival else found
}

heedless_labels <- function(network, K) {
  group_starts(replace(network, "homophily", list(NULL)), K, 1L)[[1L]]$labels
}

# EM from `labels`, with a run for its E step. Returns the last `network` and
# its `run`.
relearn <- function(network, x, labels, K, known = NULL) {
  run <- certain_run(labels, K)
  run$evidence <- -Inf
  ratios <- function() field_of(network$homophily$terms, "log_ratio")
  for (round in seq_len(search_options$relearning_rounds)) {
    before <- list(evidence = run$evidence, ratios = ratios())
    network <- network_given(network, x, run)
    run <- propagate(
      network, list(run), K, known,
      membership = TRUE, draws = 1L
    )[[1L]]
    if (!is.null(known)) run$membership <- hold_known(run$membership, known)
    rise <- (run$evidence - before$evidence) / length(labels)
    moved <- max(abs(ratios() - before$ratios))
    if (rise < search_options$tolerance && moved < search_options$still) break
  }
  run$membership <- NULL
  run$evidence <- with_numberings(run)
  list(network = network, run = run)
}

# For select_k(), where it found one community beyond the attributes. `plain` is
# the best run without homophily. Its score is as k_score()'s E0, and NA if its
# communities are only an attribute again.
followers_score <- function(network, x, plain) {
  K <- nrow(plain$log_b)
  found <- relearn(with_parts(network, K), x, plain$labels, K)
  run <- found$run
  if (count_filled(run) < K || any(coincides(x$terms, run$labels))) {
    return(NA_real_)
  }
  least_evidence(run, cautious_network(x, found$network))
}
