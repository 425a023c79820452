# How much each tie counts, when names are returned and friends share
# friends. src/core/dependence/tie_origins.h has the model.

# For each stored tie, the chance that it was `returned` or made by `closure`:
# a list of those for each of the `multipliers`. One says how many times
# likelier a tie is, as a fresh name, than a name given by popularity alone.
# Each tie is so many `times` likelier still. Those that are `kept`, from
# kept_ties(), are neither.
tie_origins <- function(A, multipliers, kept = logical(), times = 1) {
  origins <- explain_ties(A, multipliers, times, kept, each_tie = TRUE)
  lapply(origins, `[`, c("returned", "closure"))
}

# Their means over the new ties, which a sample of those gives.
copied_shares <- function(A, times, kept = logical()) {
  explain_ties(A, 1, times, kept, each_tie = FALSE)[[1L]]$shares
}

explain_ties <- function(A, multipliers, times, kept, each_tie) {
  run_core(
    "Weighing ties", cpp_tie_origins, A, times * by_popularity(A), multipliers,
    kept, each_tie
  )
}

# For each tie, the chance of its target if popularity alone decided.
by_popularity <- function(A) {
  received <- diff(A@p)
  popularity <- received + mean(received)
  rep.int(popularity / sum(popularity), received)
}

# For each tie, the ties of its block over those that the communities' totals
# alone would give it. Weights play no part.
block_multipliers <- function(A, labels) {
  from <- labels[A@i + 1L]
  to <- labels[tie_targets(A)]
  block <- tie_blocks(A, labels, max(labels))
  as.double(length(block)) * tabulate(block)[block] /
    tabulate(from)[from] / tabulate(to)[to]
}

# Communities make returns and triangles too, so the shares that users see are
# those that `labels` leave unexplained. Half of a node's other nominees are
# taken by the time of a name, which makes the rest likelier. In a dense network
# that would otherwise pass for closure.
mechanisms_given <- function(A, labels, homophily = NULL, kept = logical()) {
  if (is_dense(A)) {
    return(c(returned = returned_beyond_chance(A) / 2, closure = 0))
  }
  multipliers <- block_multipliers(A, labels) * tie_multipliers(homophily, A)
  senders <- A@i + 1L
  taken <- community_totals(multipliers * by_popularity(A), senders, nrow(A))
  copied_shares(A, multipliers / (1 - pmin(taken[senders], 1) / 2), kept)
}

is_dense <- function(A) {
  length(A@x) > dependence_options$most_density * nrow(A) * (nrow(A) - 1)
}

# How many times the variance of a block's total exceeds that for independent
# ties. One fresh tie between communities draws friends of friends after it.
design_effect <- function(mechanisms) {
  new <- 1 - c(mechanisms, kept = 0)[["kept"]]
  (1 - new * mechanisms[["closure"]])^-dependence_options$cascade_power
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
# So do those of a pair with an earlier tie, whose order is known.
# `A` holds the face values, and `origins` is one of tie_origins().
fresh_weights <- function(x, A, origins, share, closure_odds = 1) {
  least <- dependence_options$least_weight
  kept <- kept_ties(x)
  open <- pmax(1 - origins$closure, least)
  direct <- 1 - share * (1 - open / (1 + (closure_odds - 1) * origins$closure))
  fresh <- pmax(1 - origins$returned / open, least)
  lead <- pmin(1 / fresh - 1, 1 - least)
  if (!is.null(x$unobserved)) lead[ties_sent(x$unobserved)[A@i + 1L] > 0L] <- 0
  if (any(kept)) {
    fresh[kept] <- kept_weight(x)
    lead[kept | is_tied(x$earlier, tie_targets(A), A@i + 1L)] <- 0
  }
  A@x <- A@x * direct * fresh
  list(mean = A, lead = lead, direct = direct)
}
