# How many people move between waves, and where to.

# Each row of the `flows` over its sum. That of an empty community is NA.
transition_chances <- function(flows) {
  totals <- apply(flows, c(1L, 3L), sum)
  sweep(flows, c(1L, 3L), replace(totals, totals < 1e-3, NA), `/`)
}

# A fit's `$steps`, from the probabilities that people `moved`.
step_table <- function(moved, present, level = 0.95) {
  before <- present[, -ncol(present), drop = FALSE]
  after <- present[, -1L, drop = FALSE]
  count <- function(cells) as.integer(colSums(cells))
  shares <- vapply(seq_len(ncol(moved)), function(step) {
    share_moved(moved[, step], level)
  }, c(estimate = 0, conf.low = 0, conf.high = 0))
  data.frame(
    step = as.character(colnames(moved)), stayed = count(before & after),
    left = count(before & !after), joined = count(after & !before),
    t(shares)
  )
}

# The mean of the probabilities `p` of a move, with the interval of the
# likelihood ratio. Each p is a posterior under the prior of their mean, so its
# odds over the mean's are the likelihood ratio of that person's move.
share_moved <- function(p, level) {
  p <- p[!is.na(p)]
  share <- if (length(p) > 0L) mean(p) else NA_real_
  if (is.na(share)) {
    return(rep(share, 3L))
  }
  tiny <- 1e-9
  p <- pmin(pmax(p, tiny), 1 - tiny)
  top <- mean(p)
  above <- function(other) {
    sum(log(other * p / top + (1 - other) * (1 - p) / (1 - top))) +
      stats::qchisq(level, 1) / 2
  }
  ends <- vapply(c(0, 1), function(end) {
    if (above(end) >= 0) {
      return(end)
    }
    stats::uniroot(above, sort(c(top, end)), tol = 1e-8)$root
  }, 1)
  c(share, min(ends[[1L]], share), max(ends[[2L]], share))
}
