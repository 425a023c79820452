# What a single tie counts for: its face value, times its chance of being fresh.

# Face value -------------------------------------------------------------------

# The face value of a tie: its reported weight, in units that give it the
# variance of a count.

# Rounding makes the result the same, bit for bit, in any unit. The least weight
# stays within single precision.
powered_weights <- function(x, power) {
  A <- unname_sparse(x$adjacency)
  if (min(A@x) == max(A@x)) power <- 0
  weights <- if (power > 0) signif(A@x / max(A@x), 7L)^power else 1
  A@x[] <- pmax(weights * sum(weights) / sum(weights^2), 1e-6)
  A
}

# The weight returned beyond chance, for each unit sent.
reciprocity <- function(A, class = NULL) {
  sent <- Matrix::rowSums(A)
  both <- sent * weight_received(A)
  by_chance <- both * class_totals(both, class) / class_totals(sent, class)^2
  (cpp_mutual_weight(A) - sum(by_chance[both > 0])) / sum(A@x)
}

# The same for ties of any weight, as a share.
returned_beyond_chance <- function(A, class = NULL) {
  A <- unname_sparse(A)
  A@x[] <- 1
  min(max(reciprocity(A, class), 0), 1)
}

noise_of <- function(A, x) {
  least <- weight_options$least_dispersion
  if (min(A@x) == max(A@x)) least <- weight_options$least_binary_dispersion
  max(dispersion(A, x, rep(1L, nrow(A))), least)
}

# The variance of a weight over its mean, about each sender's mean tie to each
# community: 1 for Poisson counts, and 1 - p for binary ties. It leans towards
# the value for rare ties where there are few pairs to learn from.
dispersion <- function(A, x, labels) {
  labels <- local_labels(labels, x$strata$class)
  K <- max(labels)
  sums <- block_sums(A, labels, K)
  pairs <- block_exposure(x, labels, K)
  squares <- drop(crossprod(A@x))
  own <- sums
  if (min(A@x) != 1 || max(A@x) != 1) {
    A@x <- A@x^2
    own <- block_sums(A, labels, K)
  }
  products <- (sums^2 - own) / pmax(pairs - 1, 1)
  max(squares - sum(products), 1e-9 * squares) / sum(sums)
}

# Binary ties are measured without the labels: B is as uncertain as the sparser
# blocks make it, not the dense ones on the diagonal.
count_unit <- function(x, labels) {
  A <- unname_sparse(x$adjacency)
  largest <- max(A@x)
  if (largest != 1) A@x <- A@x / largest
  if (min(A@x) < 1) {
    return(largest * dispersion(A, x, labels))
  }
  noise <- dispersion(A, x, rep(1L, nrow(A)))
  largest * max(noise, weight_options$least_binary_unit)
}

# The powers of the weights that are worth a search. Counts with Poisson noise
# are used as they are. Other weights may say more about the labels once their
# largest values are reined in, or nothing at all; and a power under which a few
# ties outweigh the rest would make communities of those few.
weight_powers <- function(x) {
  A <- unname_sparse(x$adjacency)
  if (min(A@x) == max(A@x)) {
    return(1)
  }
  A@x <- signif(A@x / max(A@x), 9L)
  noise <- dispersion(A, x, rep(1L, nrow(A)))
  if (noise < weight_options$count_dispersion * min(A@x)) {
    return(1)
  }
  is_skewed <- function(power) {
    weight <- A@x^power
    sum(weight^3) * sum(weight) / sum(weight^2)^2 >= weight_options$most_skew
  }
  power <- 1
  while (is_skewed(power)) power <- power / 2
  c(power, power / 2, 0)
}

# Dependence -------------------------------------------------------------------

# How much each tie counts, when names are returned and friends share
# friends. src/core/dependence/tie_origins.h has the model.

# For each stored tie, the chance that it was `returned` or made by `closure`:
# a list of those for each of the `multipliers`. One says how many times
# likelier a tie is, as a fresh name, than a name given by popularity alone.
# Each tie is so many `times` likelier still. Those that are `kept`, from
# kept_ties(), are neither.
tie_origins <- function(A, multipliers, kept = logical(), times = 1,
                        class = NULL) {
  fresh <- times * by_popularity(A, class)
  origins <- explain_ties(A, fresh, multipliers, kept, each_tie = TRUE)
  lapply(origins, `[`, c("returned", "closure"))
}

# The `shares` of the new ties need only a sample, and not `each_tie`.
explain_ties <- function(A, fresh, multipliers, kept, each_tie) {
  run_core(
    "Weighing ties", cpp_tie_origins, A, fresh, multipliers, kept, each_tie
  )
}

# For each tie, the chance of its target if popularity alone decided.
by_popularity <- function(A, class = NULL) {
  received <- diff(A@p)
  ties <- as.double(class_totals(received, class))
  rep.int((received + ties / class_sizes(class, nrow(A))) / ties / 2, received)
}

# For each tie, the ties of its block over those that the communities' totals in
# each class alone would give it. Weights play no part.
block_multipliers <- function(A, labels, class = NULL) {
  block_excess(A, labels, class)[tie_blocks(A, labels, max(labels))]
}

# Communities make returns and triangles too, so the shares that users see are
# those that `labels` leave unexplained. Half of a node's other nominees are
# taken by the time of a name, which makes the rest likelier. In a dense network
# that would otherwise pass for closure.
mechanisms_given <- function(A, labels, homophily = NULL, kept = logical()) {
  class <- homophily$class
  if (is_dense(A, class)) {
    return(c(returned = returned_beyond_chance(A, class) / 2, closure = 0))
  }
  fresh <- block_multipliers(A, labels, class) * tie_multipliers(homophily, A) *
    by_popularity(A, class)
  senders <- A@i + 1L
  taken <- community_totals(fresh, senders, nrow(A))
  fresh <- fresh / (1 - pmin(taken[senders], 1) / 2)
  explain_ties(A, fresh, 1, kept, each_tie = FALSE)[[1L]]$shares
}

is_dense <- function(A, class = NULL) {
  pairs <- nrow(A) * (mean(class_sizes(class, nrow(A))) - 1)
  length(A@x) > dependence_options$most_density * pairs
}

# How many times the variance of a block's total exceeds that for independent
# ties. One fresh tie between communities draws friends of friends after it.
design_effect <- function(mechanisms) {
  new <- 1 - c(mechanisms, kept = 0)[["kept"]]
  (1 - new * mechanisms[["closure"]])^-dependence_options$cascade_power
}

# The share of a tie's chance of closure that is taken off its weight. A small
# community is itself a circle of friends, whose every tie closes a triangle, so
# the full discount would leave nothing to find it by. With several classes
# there is a share for each sender.
closure_share <- function(x, K, purpose) {
  size <- class_sizes(x$strata$class, nrow(x$adjacency)) / K /
    dependence_options$small_size[[purpose]]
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
  if (length(share) > 1L) share <- share[A@i + 1L]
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
