# How much each tie counts, when names are returned and friends share
# friends. src/core/dependence/tie_origins.h has the model.

# For each stored tie, the chance that it was `returned` or made by `closure`.
# `multiplier` is how many times likelier it is, as a fresh name, than a name
# given by popularity alone: one value, or one for each tie.
tie_origins <- function(A, multiplier) {
  explain_ties(A, multiplier, each_tie = TRUE)[c("returned", "closure")]
}

# Their means, which a sample of the ties gives.
copied_shares <- function(A, multiplier) {
  explain_ties(A, multiplier, each_tie = FALSE)$shares
}

explain_ties <- function(A, multiplier, each_tie) {
  fresh <- multiplier * by_popularity(A)
  run_core("Weighing ties", cpp_tie_origins, A, fresh, each_tie)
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
mechanisms_given <- function(A, labels, homophily = NULL) {
  if (is_dense(A)) {
    return(c(returned = returned_beyond_chance(A) / 2, closure = 0))
  }
  multipliers <- block_multipliers(A, labels) * tie_multipliers(homophily, A)
  senders <- A@i + 1L
  taken <- community_totals(multipliers * by_popularity(A), senders, nrow(A))
  copied_shares(A, multipliers / (1 - pmin(taken[senders], 1) / 2))
}

is_dense <- function(A) {
  length(A@x) > dependence_options$most_density * nrow(A) * (nrow(A) - 1)
}

# How many times the variance of a block's total exceeds that for independent
# ties. One fresh tie between communities draws friends of friends after it.
design_effect <- function(mechanisms) {
  (1 - mechanisms[["closure"]])^-dependence_options$cascade_power
}
