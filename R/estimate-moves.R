# How many people move between waves, and where to.

# Each row of the `flows` over its sum. That of an empty community is NA.
transition_chances <- function(flows) {
  totals <- colSums(aperm(flows, c(2L, 1L, 3L)))
  totals <- totals[, rep(seq_len(ncol(totals)), each = nrow(totals))]
  flows / replace(c(totals), totals < 1e-3, NA)
}

# People by steps: the chance of a move that the chain assumed, before it heard
# of the person's ties.
move_priors <- function(found) {
  K <- nrow(found$flows)
  chances <- vapply(consecutive(rep(K, ncol(found$moved))), function(step) {
    sizes <- rowSums(found$flows[, step, drop = FALSE]) + 1e-9
    staying <- found$transitions[cbind(seq_len(K), step)]
    1 - sum(sizes * staying) / sum(sizes)
  }, 1)
  matrix(rep(chances, each = nrow(found$moved)), nrow(found$moved))
}

# A fit's `$steps`, from the probabilities that people `moved`, and their
# `prior`.
step_table <- function(moved, prior, present, level = 0.95) {
  before <- present[, -ncol(present), drop = FALSE]
  after <- present[, -1L, drop = FALSE]
  count <- function(cells) as.integer(colSums(cells))
  shares <- vapply(seq_len(ncol(moved)), function(step) {
    stayed <- !is.na(moved[, step])
    pooled_share(moved[stayed, step], prior[stayed, step], level)
  }, c(estimate = 0, conf.low = 0, conf.high = 0))
  data.frame(
    step = as.character(colnames(moved)), stayed = count(before & after),
    left = count(before & !after), joined = count(after & !before),
    t(shares)
  )
}

# Pooled classes each have a `prior` and a share of their own. Their intervals
# are added side by side (Zou and Donner 2008, Statistics in Medicine 27, 1693).
pooled_share <- function(p, prior, level) {
  if (length(p) == 0L) {
    return(rep(NA_real_, 3L))
  }
  classes <- split(seq_along(p), match(prior, prior))
  reach <- vapply(classes, function(own) {
    share <- share_moved(p[own], prior[own], level)
    (share[-1L] - share[[1L]]) * length(own) / length(p)
  }, numeric(2L))
  pmin(pmax(mean(p) + c(0, -1, 1) * c(0, sqrt(rowSums(reach^2))), 0), 1)
}

# The mean of the probabilities `p` of a move, with the interval of the
# likelihood ratio. A person's odds over their `prior` odds are the likelihood
# ratio of their move.
share_moved <- function(p, prior, level) {
  # A single community has a prior of 0, and there nobody moved.
  prior <- pmin(pmax(prior, 1e-6), 1 - 1e-6)
  height <- function(share) {
    chances <- share * p / prior + (1 - share) * (1 - p) / (1 - prior)
    sum(log(pmax(chances, 1e-300)))
  }
  top <- stats::optimize(height, 0:1, maximum = TRUE, tol = 1e-8)
  above <- function(share) {
    height(share) - top$objective + stats::qchisq(level, 1) / 2
  }
  ends <- vapply(0:1, function(end) {
    if (above(end) >= 0) {
      return(end)
    }
    stats::uniroot(above, sort(c(top$maximum, end)), tol = 1e-8)$root
  }, 1)
  c(mean(p), range(ends, mean(p)))
}
