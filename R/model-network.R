# A network as the search for labels sees it: each tie with the weight that it
# counts by, free of the unit in which it was reported.

# `power` is applied to the reported weights, which are then put in units that
# give a tie the variance of a count, as in quasi-likelihood (Wedderburn 1974).
# So a tie counts for more than 1 in a dense binary network, where absent ties
# hold evidence too. With dependence that face value is multiplied by its chance
# of being fresh. Without, all ties share the discount for returns, which is a
# half where every tie is returned and so is seen twice.
weighted_network <- function(x, specification, power = 1) {
  A <- powered_weights(x, power)
  noise <- noise_of(A, x)
  popularity <- specification$popularity
  if (specification$dependence) {
    x <- with_plain_ratios(x, evenly_discounted(A, noise), popularity)
    A@x <- A@x / noise
    ties <- list(face_value = A, multipliers = homophily_multipliers(x))
    share <- closure_share(x, 2L, "search")
    weights <- fresh_weights(x, ties, dependence_options$multiplier, share)
    x <- with_plain_ratios(x, weights$mean, popularity)
    network <- c(fresh_network(x, weights), ties)
  } else {
    A <- evenly_discounted(A, noise)
    network <- new_network(with_plain_ratios(x, A, popularity), A, popularity)
  }
  c(network, list(power = power, dependence = specification$dependence))
}

evenly_discounted <- function(A, noise) {
  A@x <- A@x / (noise + min(max(reciprocity(A), 0), noise))
  A
}

# `x` with the ratios of homophily that `weights` show in a single community.
with_plain_ratios <- function(x, weights, categories) {
  if (!is.null(x$terms)) {
    groups <- margin_groups(x, weights, rep(1L, nrow(weights)))
    x$terms <- learn_ratios(x, groups, categories, is_usable(x$terms))$terms
  }
  x
}

# Attributes are observed, so unlike the labels they may say how likely each tie
# was as a fresh name.
homophily_multipliers <- function(x) {
  if (is.null(x$terms)) {
    return(1)
  }
  popularity <- plain_popularity(x, rep(1L, nrow(x$nodes)))
  tie_multipliers(homophily_in(x, popularity), x$adjacency)
}

# A weighted_network() under the weights that would suit a network without
# communities. NULL without dependence.
cautious_network <- function(x, network) {
  if (network$dependence) {
    reweighted_network(x, network, closure_share(x, 2L, "evidence"))
  }
}

# The cautious weights, as the probabilities of K labels need them.
calibrated_network <- function(x, network, K) {
  share <- closure_share(x, K, "probability")
  reweighted_network(x, network, share, dependence_options$closure_odds)
}

reweighted_network <- function(x, network, ...) {
  x$terms <- network$homophily$terms
  multiplier <- dependence_options$cautious_multiplier
  reweighted <- fresh_network(x, fresh_weights(x, network, multiplier, ...))
  with_shares(reweighted, x, network$shares)
}

# The `network` with the ratios of homophily and the shares that a run gives.
# The ties keep their weights.
network_given <- function(network, x, run) {
  plain <- if (is.null(network$shares)) network$homophily else network$shares
  x$terms <- network$homophily$terms
  free <- is_usable(x$terms) & !coincides(x$terms, run$labels)
  popular <- network$degree_corrected
  groups <- if (is.null(run$drawn_labels)) {
    margin_groups(x, network$weights, run$labels)
  } else {
    margin_groups(x, network$weights, c(run$drawn_labels), run$drawn_counts)
  }
  x$terms <- learn_ratios(x, groups, popular, free)$terms
  new <- new_network(x, network$weights, popular, network$first, network$second)
  shares <- c(attribute_shares(x, run$membership), plain["terms"])
  with_shares(replace(network, names(new), new), x, shares)
}

# `shares` are from attribute_shares(), with the `terms` that suit a single
# community. Evidence is still measured from that, by adding the `head_start`.
with_shares <- function(network, x, shares) {
  if (is.null(shares)) {
    return(network)
  }
  one <- rep(1L, nrow(x$nodes))
  scaler <- margin_scaler(x, margin_groups(x, network$weights, one))
  network$shares <- shares
  network$log_shares <- shares$log_shares
  network$head_start <- scaler(x$terms)$value - scaler(shares$terms)$value -
    shares$cost
  network
}

fresh_network <- function(x, weights) {
  A <- weights$mean
  first <- A@x * (1 + weights$lead)
  second <- A@x * (1 - weights$lead)
  c(new_network(x, A, TRUE, first, second), weights["direct"])
}

# What the core takes. A tie has the mean of its weights as the `first` name of
# its pair and as the `second`. Popularity is that under the `labels`.
new_network <- function(x, weights, degree_corrected, first = weights@x,
                        second = first, labels = rep(1L, nrow(weights))) {
  popularity <- rep(1, length(labels))
  if (degree_corrected) {
    weighted <- replace(x, "adjacency", list(weights))
    popularity <- plain_popularity(weighted, labels)
  }
  homophily <- homophily_in(x, popularity)
  hidden <- with_ratios(x$unobserved, homophily)
  list(
    adjacency = x$adjacency, weights = weights, first = first, second = second,
    popularity = popularity, hidden_senders = hidden,
    hidden_targets = if (!is.null(hidden)) Matrix::t(hidden),
    degree_corrected = degree_corrected, homophily = homophily,
    self_ratios = self_ratios(homophily), log_shares = NULL, head_start = 0
  )
}
