# Homophily in simulated ties. A name picks a cell that its sender reads, then a
# stratum that writes into that cell, and then a member: see homophily-strata.R.

# As sample_ties(). Binary ties are drawn too often and then thinned, since a
# pair that is drawn twice is still one tie.
sample_alike <- function(rates, labels, popularity, family, self_ties,
                         homophily) {
  if (is.null(homophily)) {
    return(sample_ties(rates, labels, popularity, family, self_ties))
  }
  n <- length(labels)
  if (is.null(popularity)) popularity <- rep(1, n)
  boost <- if (family == "bernoulli") imitation_options$boost else 1
  drawn <- lapply(seq_len(ncol(rates)), function(l) {
    names_into(boost * rates[, l], popularity * (labels == l), homophily)
  })
  A <- Matrix::sparseMatrix(
    field_of(drawn, "from"), field_of(drawn, "to"),
    x = field_of(drawn, "count"), dims = c(n, n),
    dimnames = list(names(labels), names(labels))
  )
  if (family == "bernoulli") {
    mean <- at_ties(rates, A, labels) * popularity[tie_targets(A)] *
      tie_ratios(homophily, A)
    A@x <- as.double(stats::runif(length(mean)) * -expm1(-boost * mean) < mean)
  }
  Matrix::drop0(if (self_ties) A else without_self_ties(A))
}

# Poisson counts of names, for the senders' `rates` and the targets' `mass`.
names_into <- function(rates, mass, homophily) {
  strata <- length(homophily$reads$start) - 1L
  entries <- lapply(homophily[c("reads", "writes")], function(side) {
    stratum <- rep(seq_len(strata), diff(side$start))
    list(stratum = stratum, cell = side$cell + 1L)
  })
  written <- homophily$writes$value *
    community_totals(mass, homophily$stratum, strata)[entries$writes$stratum]
  cells <- community_totals(written, entries$writes$cell, homophily$cells)
  read <- homophily$reads$value * cells[entries$reads$cell]
  reach <- community_totals(read, entries$reads$stratum, strata)
  means <- rates * homophily$scale * reach[homophily$stratum]
  # Large counts come in lumps, which keeps their number within memory.
  lump <- ceiling(sum(means) / imitation_options$most_names + 1e-9)
  from <- rep(seq_along(rates), stats::rpois(length(rates), means / lump))
  via <- draw_within(read, entries$reads$stratum, homophily$stratum[from])
  via <- draw_within(written, entries$writes$cell, entries$reads$cell[via])
  to <- draw_within(mass, homophily$stratum, entries$writes$stratum[via])
  list(from = from, to = to, count = rep(lump, length(from)))
}

# For each of the `chosen` groups, one of its items, in proportion to `weight`.
draw_within <- function(weight, group, chosen) {
  totals <- community_totals(weight, group, max(group))
  items <- which(weight > 0)
  items <- items[order(group[items])]
  ends <- cumsum(weight[items] / totals[group[items]])
  points <- cumsum(totals > 0)[chosen] - stats::runif(length(chosen))
  items[pmin(findInterval(points, ends) + 1L, length(items))]
}

# Copying moves the ratios of homophily, so fresh names need others than the
# fit's. Their logs rise by `shifts`, and each sender's communities keep their
# shares.
with_shifted_ratios <- function(survey, shifts) {
  if (length(shifts) == 0L) {
    return(survey)
  }
  terms <- survey$homophily$terms
  terms <- with_log_ratios(terms, TRUE, field_of(terms, "log_ratio") + shifts)
  popularity <- popularity_of(survey$fit)
  shifted <- new_homophily(terms, popularity)
  mass <- as_membership(survey$labels, survey$fit$K) * popularity
  survey$rates <- survey$rates * ratio_sums(survey$homophily, mass) /
    pmax(ratio_sums(shifted, mass), 1e-100)
  replace(survey, "homophily", list(shifted))
}

# The pair_slopes() of ties by terms.
term_values <- function(terms, A) {
  values <- lapply(terms, pair_slopes, A@i + 1L, tie_targets(A))
  matrix(as.double(unlist(values)), length(A@i), length(terms))
}

# A term's mean over the ties rises with its log ratio by its variance. One that
# is not identified stays as it is.
shift_gains <- function(fit, terms) {
  values <- term_values(terms, fit$network$adjacency)
  variance <- colMeans(values^2) - colMeans(values)^2
  known <- !is.na(fit[["homophily"]]$terms$estimate)
  known / pmax(variance, imitation_options$least_variance)
}
