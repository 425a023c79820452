# The senders as the estimates take them: a list of their `labels`, and of their
# `counts` of ties and their `exposure` to each community.

# n x K: the members of each community that a node could have named. It counts
# among them only if some node names itself.
expected_exposure <- function(x, membership, popularity,
                              homophily = x$strata$apart) {
  mass <- if (is.null(popularity)) membership else membership * popularity
  unseen <- if (has_self_ties(x)) 0 * mass else mass
  if (!is.null(homophily)) unseen <- unseen * self_ratios(homophily)
  if (!is.null(x$unobserved)) {
    hidden <- with_ratios(unname_sparse(x$unobserved), homophily)
    Matrix::diag(hidden) <- 0
    unseen <- unseen + as.matrix(hidden %*% mass)
  }
  # In this order R subtracts in place.
  exposure <- ratio_sums(homophily, mass) - unseen
  # Classes that lack a community must not add up to evidence against it.
  least <- estimate_options$least_exposure / max(1L, homophily$class)
  if (min(exposure) < least) pmax(exposure, least) else exposure
}

# The respondents as the core takes them. `counts` lacks the self-ties.
sender_rows <- function(x, labels, counts, exposure, unit) {
  if (has_self_ties(x)) {
    own <- cbind(seq_along(labels), labels)
    counts[own] <- counts[own] + Matrix::diag(unname_sparse(x$adjacency))
  }
  senders <- list(labels = labels, counts = counts / unit, exposure = exposure)
  responded <- x$nodes$responded
  if (all(responded)) senders else keep_senders(senders, responded)
}

# The senders under each draw of the labels.
drawn_rows <- function(state, rows) {
  K <- ncol(state$membership)
  lapply(seq_len(ncol(state$drawn_labels)), function(m) {
    counts <- state$drawn_counts
    if (ncol(counts) > K) {
      counts <- counts[, (m - 1L) * K + seq_len(K), drop = FALSE]
    }
    rows(state$drawn_labels[, m], counts)
  })
}

# The senders of all draws, each with a `weight`. A draw that repeats the first
# only adds to its weight.
pooled_draws <- function(draws) {
  first <- draws[[1L]]
  if (length(draws) == 1L) {
    return(c(first, list(weight = rep(1, length(first$labels)))))
  }
  same <- do.call(cbind, lapply(draws, function(draw) {
    draw$labels == first$labels & rowSums(draw$counts != first$counts) == 0
  }))
  weight <- c(rowSums(same), !same[, -1L]) / length(draws)
  keep_senders(c(stack_draws(draws), list(weight = weight)), weight > 0)
}

stack_draws <- function(draws) {
  stacked <- function(field) do.call(rbind, lapply(draws, `[[`, field))
  list(
    labels = field_of(draws, "labels"), counts = stacked("counts"),
    exposure = stacked("exposure")
  )
}

keep_senders <- function(senders, kept) {
  lapply(senders, function(field) {
    if (is.matrix(field)) field[kept, , drop = FALSE] else field[kept]
  })
}
