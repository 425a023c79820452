# The search begins with the ratios that a single community shows. If the
# communities follow an attribute, those ratios hold some of their ties. So the
# ratios, and the shares by attribute, are then learnt again from the labels:
# from those of the search, and from groups that took no notice of homophily.

# `search` has the `network` and its ranked `runs`, and is returned. Evidence
# alone cannot choose between an attribute and communities that coincide with
# it. A K that was asked for then goes to those communities, unless there are
# clearly others beyond the attribute.
net_of_communities <- function(search, x, known) {
  network <- search$network
  best <- search$runs[[1L]]
  if (is.null(network$homophily)) {
    return(search)
  }
  K <- nrow(best$log_b)
  followed <- attribute_shares(x, as_membership(best$labels, K))$evidence >
    search_options$least_gain
  faint <- best$evidence < chance_gap(best)
  found <- list(network = network, run = best)
  if (followed && getOption("rel",TRUE)) found <- relearn(network, x, best$labels, K, known)
  if (is.null(known) && (followed && getOption("riv",TRUE) || faint)) {
    rival <- relearn(network, x, heedless_labels(network, K), K)
    gap <- chance_gap(best)
    if (rival$run$evidence > found$run$evidence + search_options$least_gain ||
      found$run$evidence < gap && any(coincides(x$terms, rival$run$labels))) {
      found <- rival
    }
  }
  if (is.null(found$network$shares)) {
    return(search)
  }
  starts <- lapply(search$runs, numbered_like, found$run$labels)
  starts[[1L]] <- c(found$run, kind = best$kind)
  runs <- ranked_runs(found$network, starts, K, known = known)
  list(network = found$network, runs = runs)
}

heedless_labels <- function(network, K) {
  group_starts(replace(network, "homophily", list(NULL)), K, 1L)[[1L]]$labels
}

# EM from `labels`, with a run for its E step. Returns the last `network` and
# its `run`.
relearn <- function(network, x, labels, K, known = NULL) {
  run <- certain_run(labels, K)
  before <- -Inf
  for (round in seq_len(search_options$relearning_rounds)) {
    network <- network_given(network, x, run)
    run <- propagate(
      network, list(run), K, known,
      membership = TRUE, draws = 1L
    )[[1L]]
    if (!is.null(known)) run$membership <- hold_known(run$membership, known)
    least <- search_options$tolerance * length(labels)
    if (run$evidence - before < max(least, 1)) break
    before <- run$evidence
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
