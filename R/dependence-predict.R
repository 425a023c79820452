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
  mean <- rate * popularity_of(fit, to) * fit_ratios(fit)(from, to) / mean(A@x)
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
