# The model's mean, which an n x K matrix of rates holds in full, but for any
# popularity and homophily. A `fit` here is one of class_parts().

# Each pair's popularity factor: 1 for a model that has none.
popularity_of <- function(object, nodes = seq_along(object$labels)) {
  popularity <- object[["popularity"]]
  if (is.null(popularity)) rep(1, length(nodes)) else unname(popularity)[nodes]
}

mean_ceiling <- function(fit) {
  if (identical(fit$family, "bernoulli")) 1 else Inf
}

# The fitted rates, with 0 for non-respondents.
answered_rates <- function(fit) {
  rates <- unname(fit$rates)
  rates[!fit$network$nodes$responded, ] <- 0
  rates
}

homophily_of <- function(fit) {
  new_homophily(fit[["posterior"]][["terms"]], unname(fit[["popularity"]]))
}

# The means of pairs, which are given by position, up to the `ceiling`.
block_means <- function(fit, from, to, homophily = homophily_of(fit),
                        ceiling = mean_ceiling(fit)) {
  cells <- from + length(fit$labels) * (as.double(fit$labels[to]) - 1)
  factors <- popularity_of(fit, to) * pair_ratios(homophily, from, to)
  pmin(fit$rates[cells] * factors, ceiling)
}

# n x K: block_exposure() under the fit. A node counts among those whom it could
# have named only if some node names itself.
fit_exposure <- function(fit, homophily = homophily_of(fit)) {
  labels <- unname(fit$labels)
  popularity <- popularity_of(fit)
  exposure <- block_exposure(fit$network, labels, fit$K, popularity, homophily)
  if (!has_self_ties(fit$network)) {
    own <- cbind(seq_along(labels), labels)
    self <- popularity * self_ratios(homophily)
    exposure[own] <- remainder(exposure[own], self)
  }
  exposure
}

# n x K: block_means() summed over the members that each node reported on.
expected_counts <- function(fit) {
  x <- fit$network
  rates <- answered_rates(fit)
  homophily <- homophily_of(fit)
  if (!is.null(homophily)) {
    cut <- weight_cut(fit, rates, homophily)
    return(rates * fit_exposure(fit, homophily) - cut)
  }
  popularity <- popularity_of(fit)
  expected <- do.call(cbind, lapply(seq_len(fit$K), function(l) {
    capped_sums(rates[, l], popularity[fit$labels == l], mean_ceiling(fit))
  }))
  hidden <- unasked_pairs(x)
  if (length(hidden@x) == 0L) {
    return(expected)
  }
  hidden@x <- block_means(fit, hidden@i + 1L, tie_targets(hidden))
  remainder(expected, block_sums(hidden, fit$labels, fit$K))
}

# n x K: what the ceiling takes off the means under homophily. Only the senders
# whose means could reach it are looked at, a few at a time.
weight_cut <- function(fit, rates, homophily) {
  ceiling <- mean_ceiling(fit)
  unasked <- unasked_pairs(fit$network)
  tops <- vapply(homophily$terms, function(t) max(kind_table(t)$log_ratio), 1)
  largest <- rates * homophily$scale * exp(sum(tops))
  cut <- 0 * rates
  for (l in unique(fit$labels)) {
    members <- which(fit$labels == l)
    near <- which(largest[, l] * max(popularity_of(fit, members)) > ceiling)
    for (some in split(near, seq_along(near) %/% (1e6 / length(members)))) {
      from <- rep(some, length(members))
      to <- rep(members, each = length(some))
      over <- pmax(block_means(fit, from, to, homophily, Inf) - ceiling, 0)
      at <- which(over > 0)
      over[at[is_tied(unasked, from[at], to[at])]] <- 0
      cut[some, l] <- rowSums(matrix(over, length(some)))
    }
  }
  cut
}

# For each rate, the sum over `popularity` of min(rate * popularity, ceiling).
capped_sums <- function(rates, popularity, ceiling) {
  if (!is.finite(ceiling)) {
    return(rates * sum(popularity))
  }
  popularity <- sort(popularity)
  below <- findInterval(ceiling / rates, popularity)
  rates * c(0, cumsum(popularity))[below + 1L] +
    ceiling * (length(popularity) - below)
}

# The respondents' pairs that could not have been ties.
unasked_pairs <- function(x) {
  n <- nrow(x$nodes)
  self <- if (has_self_ties(x)) integer() else which(x$nodes$responded)
  pairs <- Matrix::sparseMatrix(self, self, x = 1, dims = c(n, n))
  if (is.null(x$unobserved)) pairs else pairs + unname_sparse(x$unobserved)
}

# The core trusts the strata that it is given, which come from these. The
# unseen, whose `labels` are NA, have no levels.
valid_terms <- function(terms, labels) {
  seen <- !is.na(labels)
  is_whole <- function(term) {
    levels <- length(term[["share"]])
    numbers <- unlist(term[c("share", "log_ratio", "own", "values")])
    all(
      length(term[["code"]]) == length(labels), levels > 0L,
      is_index(term[["code"]][seen], sum(seen), 1L, levels + 1L),
      is_number(term[["log_ratio"]]), is.finite(numbers),
      length(c(term[["own"]], term[["values"]])) == levels
    )
  }
  length(terms) > 0L && all(vapply(terms, is.list, NA)) &&
    all(vapply(terms, is_whole, NA))
}

# Given the other ties ----

# The mean of a tie given all the others: a logistic regression on the block
# model's mean, on whether the tie would be a return, and on shared friends. It
# is fitted to the data's own pairs, as a pseudo-likelihood (Strauss and Ikeda
# 1990).
conditional_means <- function(fit, from, to) {
  x <- validate_nominations(fit$network)
  means <- block_means(fit, from, to)
  known <- !is.na(means) & from != to
  sample <- training_pairs(x)
  if (all(sample$tied) || !any(sample$tied) || !any(known)) {
    return(means)
  }
  features <- pair_features(
    fit, c(sample$from, from[known]), c(sample$to, to[known])
  )
  rows <- seq_along(sample$tied)
  slopes <- ridge_logistic(features[rows, ], sample$tied, sample$offset)
  chance <- stats::plogis(drop(features[-rows, , drop = FALSE] %*% slopes))
  replace(means, known, chance * mean(x$adjacency@x))
}

# Evenly spread ties and pairs without one, which takes no random numbers. The
# `offset` is the log odds that the sampling adds.
training_pairs <- function(x) {
  A <- x$adjacency
  n <- nrow(A)
  senders <- which(x$nodes$responded)
  ties <- which(A@i + 1L != tie_targets(A))
  size <- min(length(ties), imitation_options$sampled_ties)
  picked <- ties[round(seq(1, length(ties), length.out = size))]
  # The steps of the plastic number's sequence, which fills a square evenly.
  step <- seq_len(imitation_options$controls * imitation_options$sampled_ties)
  step <- utils::head(step, length(senders) * as.double(n))
  from <- senders[1 + floor((step * 0.7548776662466927) %% 1 * length(senders))]
  to <- as.integer(1 + floor((step * 0.5698402909980532) %% 1 * n))
  open <- from != to & !is_tied(A, from, to) & !is_tied(x$unobserved, from, to)
  list(
    from = c(A@i[picked] + 1L, from[open]),
    to = c(tie_targets(A)[picked], to[open]),
    tied = rep(c(TRUE, FALSE), c(size, sum(open))),
    offset = log(size / length(ties)) - log(length(step) / length(senders) / n)
  )
}

pair_features <- function(fit, from, to) {
  A <- fit$network$adjacency
  shared <- run_core("Counting shared friends", cpp_shared_friends, A, from, to)
  # The target's label may be in doubt.
  rate <- rowSums(
    fit$rates[from, , drop = FALSE] * fit$membership[to, , drop = FALSE]
  )
  ratios <- pair_ratios(homophily_of(fit), from, to)
  mean <- rate * popularity_of(fit, to) * ratios / mean(A@x)
  # In an undirected network the tie back is the tie itself.
  returned <- !is_undirected(A) & is_tied(A, to, from)
  friends <- log1p(drop(shared %*% imitation_options$path_weights))
  cbind(1, log(mean + 1e-12), returned, friends, returned * friends)
}

# A standard normal prior on each slope keeps it finite where, say, every name
# is returned. The block model's own slope is expected to be 1.
ridge_logistic <- function(features, tied, offset) {
  expected <- replace(numeric(ncol(features)), 2L, 1)
  sign <- ifelse(tied, 1, -1)
  margin <- function(slopes) sign * (drop(features %*% slopes) + offset)
  loss <- function(slopes) {
    sum((slopes - expected)^2) / 2 -
      sum(stats::plogis(margin(slopes), log.p = TRUE))
  }
  gradient <- function(slopes) {
    slopes - expected -
      drop(crossprod(features, sign * stats::plogis(-margin(slopes))))
  }
  stats::nlminb(expected, loss, gradient)$par
}
