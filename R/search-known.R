# Labels that are known for some nodes. `known` holds a label or NA for each.
# Ties cannot tell the communities' names, so those rest on the known nodes.

needs_search <- function(known, K) {
  K > 1L && (is.null(known) || anyNA(known))
}

hold_known <- function(membership, known) {
  held <- which(!is.na(known))
  membership[held, ] <- as_membership(known[held], ncol(membership))
  membership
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
