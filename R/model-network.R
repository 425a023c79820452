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
  if (specification$dependence) {
    A@x <- A@x / noise
    share <- closure_share(x, 2L, "search")
    network <- fresh_network(x, A, dependence_options$multiplier, share)
  } else {
    A@x <- A@x / (noise + min(max(reciprocity(A), 0), noise))
    network <- new_network(x, A, specification$popularity)
  }
  c(network, list(power = power, dependence = specification$dependence))
}

# The same with dependence, but under the weights that would suit a network
# without communities.
cautious_network <- function(x, network) {
  multiplier <- dependence_options$cautious_multiplier
  share <- closure_share(x, 2L, "evidence")
  fresh_network(x, network$face_value, multiplier, share)
}

# The cautious weights, as the probabilities of K labels need them.
calibrated_network <- function(x, network, K) {
  fresh_network(
    x, network$face_value, dependence_options$cautious_multiplier,
    closure_share(x, K, "probability"), dependence_options$closure_odds
  )
}

# The share of a tie's chance of closure that is taken off its weight. A small
# community is itself a circle of friends, whose every tie closes a triangle, so
# the full discount would leave nothing to find it by.
closure_share <- function(x, K, purpose) {
  size <- nrow(x$adjacency) / K / dependence_options$small_size[[purpose]]
  1 - exp(-size^dependence_options$small_power)
}

# A tie is `direct` if closure did not make it, whose odds are multiplied by
# `closure_odds`. It is then fresh as the first name of its pair, and the less
# likely to be as the second. The core allows for that order where the sender
# could have named anyone, so the ties of other senders keep their mean weight.
fresh_network <- function(x, face_value, multiplier, share, closure_odds = 1) {
  least <- dependence_options$least_weight
  origins <- tie_origins(face_value, multiplier)
  open <- pmax(1 - origins$closure, least)
  direct <- 1 - share * (1 - open / (1 + (closure_odds - 1) * origins$closure))
  fresh <- pmax(1 - origins$returned / open, least)
  lead <- pmin(1 / fresh - 1, 1 - least)
  A <- face_value
  if (!is.null(x$unobserved)) lead[ties_sent(x$unobserved)[A@i + 1L] > 0L] <- 0
  A@x <- A@x * direct * fresh
  c(
    new_network(x, A, TRUE, A@x * (1 + lead), A@x * (1 - lead)),
    list(face_value = face_value, direct = direct)
  )
}

# What the core takes. A tie has the mean of its weights as the `first` name of
# its pair and as the `second`. Popularity is that under the `labels`.
new_network <- function(x, weights, degree_corrected, first = weights@x,
                        second = first, labels = rep(1L, nrow(weights))) {
  popularity <- rep(1, length(labels))
  if (degree_corrected) {
    weighted <- replace(x, "adjacency", list(weights))
    sums <- block_sums(weights, labels, max(labels))
    popularity <- moment_popularity(weighted, labels, sums)
  }
  list(
    adjacency = x$adjacency, weights = weights, first = first, second = second,
    popularity = popularity, hidden_senders = x$unobserved,
    hidden_targets = if (!is.null(x$unobserved)) Matrix::t(x$unobserved),
    degree_corrected = degree_corrected
  )
}
