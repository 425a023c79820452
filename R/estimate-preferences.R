# B and the distribution of lambda, by Newton's method on the likelihood of how
# senders divide their ties, with each sender's lambda integrated out.

# Lambda's prior is a histogram, whose log weights are drawn towards a gamma
# distribution by penalties on their differences (Eilers and Marx 1996).
lambda_edges <- local({
  prior <- lambda_prior_options
  top <- log1p(prior$largest / prior$offset)
  prior$offset * expm1(seq(0, top, length.out = prior$cells + 1L))
})
lambda_middles <- lambda_edges[-1L] - diff(lambda_edges) / 2
lambda_guess <- log(diff(stats::pgamma(
  lambda_edges, lambda_prior_options$shape, lambda_prior_options$shape
)))
lambda_penalty <- local({
  prior <- lambda_prior_options
  identity <- diag(prior$cells)
  prior$smoothness * crossprod(diff(identity, differences = 3L)) +
    prior$spread * crossprod(diff(identity, differences = 2L)) +
    prior$level * identity
})

# `senders` is from pooled_draws(), and `state` from propagate().
fit_preferences <- function(senders, state) {
  state$restraint <- lambda_restraint(senders)
  # In this order the core reads them several times as fast.
  senders <- keep_senders(senders, order(senders$labels))
  from <- list(model = list(log_b = state$log_b), log_weight = lambda_guess)
  # Most steps of a large network are taken on a sample of its senders.
  sample_size <- max(
    estimate_options$sampled_nodes,
    estimate_options$senders_a_block * length(state$log_b)
  )
  stride <- length(senders$labels) %/% sample_size
  if (stride > 1L) {
    sample <- keep_senders(senders, seq(1L, length(senders$labels), stride))
    # It need come no nearer than its own error.
    from <- newton(sample, state, from, length(state$log_b))
  }
  least_rise <- estimate_options$least_rise * nrow(state$log_b)
  top <- newton(senders, state, from, least_rise)
  # As far as lambda's spread is assumed, log B is as doubtful as the model.
  assumed <- sqrt(state$restraint) *
    (estimate_options$model_error * top$model$log_b)^2
  list(
    model = top$model,
    variance = log_b_variance(top) + assumed,
    scale = top$communities[, "lambda"] / top$communities[, "size"]
  )
}

# A further penalty on the log weights. Where B is near 1, the few who name only
# their own kind could be explained by a far smaller B and a lambda near 0 for
# all others. That is a second peak, to which a handful of nodes can tip the
# estimate. So the prior keeps to its gamma unless the average sender's names
# meet much `contrast`: a variance of log B, over those named or over all.
lambda_restraint <- function(senders) {
  counts <- rowsum(senders$weight * senders$counts, senders$labels)
  exposure <- rowsum(senders$weight * senders$exposure, senders$labels)
  log_rate <- log((counts + 1 / 2) / exposure)
  contrast <- vapply(list(counts, exposure), function(targets) {
    shares <- targets / pmax(rowSums(targets), 1e-9)
    squares <- shares * (log_rate - rowSums(shares * log_rate))^2
    sum(rowSums(counts) * squares) / sum(senders$weight)
  }, numeric(1L))
  lambda_prior_options$restraint * exp(-max(contrast)^2)
}

# The scores at the peak, and the `step` from there. One that fails is halved.
newton <- function(senders, state, from, least_rise) {
  now <- score_preferences(senders, state, from$model$log_b, from$log_weight)
  step <- newton_step(now)
  share <- 1
  for (iteration in seq_len(estimate_options$most_steps)) {
    if (share * step$rise < least_rise) break
    size <- share * min(1, 1 / max(abs(step$log_b)))
    tried <- score_preferences(
      senders, state, now$model$log_b + size * step$log_b,
      now$log_weight + size * step$log_weight
    )
    share <- share / 2
    if (isTRUE(tried$value > now$value)) {
      now <- tried
      step <- newton_step(now)
      share <- 1
    }
  }
  c(now, list(step = step))
}

# The sums of src/core/posterior/preference_scores.h, with the log posterior's
# `value`. Its `slope` and `information` are for the prior of lambda, and
# `b_slope` and `b_inverse` for the entries of log B, column by column.
score_preferences <- function(senders, state, log_b, log_weight) {
  log_prior <- log_weight - max(log_weight)
  log_prior <- log_prior - log(sum(exp(log_prior)))
  model <- list(log_b = log_b, edges = lambda_edges, log_prior = log_prior)
  sums <- run_core("Estimating", cpp_preference_scores, senders, model)
  total <- colSums(sums$communities)
  free <- c(row(log_b) != col(log_b))
  gap <- free * c(log_b - state$prior_mean)
  prior <- exp(log_prior)
  penalty <- lambda_penalty + diag(max(0, state$restraint), length(prior))
  pull <- drop(penalty %*% (log_weight - lambda_guess))
  # Only the product of lambda and log B is identified: this holds the scale.
  average <- sum(prior * lambda_middles)
  lean <- prior * (lambda_middles / average - 1)
  stiffness <- estimate_options$scale_precision
  c(sums, list(
    model = model, log_weight = log_weight,
    value = total[["log_likelihood"]] - sum(gap^2) / state$prior_variance / 2 -
      sum(pull * (log_weight - lambda_guess)) / 2 -
      stiffness * log(average)^2 / 2,
    b_slope = sums$blocks[, "score"] - gap / state$prior_variance,
    b_inverse = invert_blocks(sums$blocks, free, 1 / state$prior_variance),
    slope = colSums(sums$cell_counts) - total[["size"]] * prior - pull -
      stiffness * log(average) * lean,
    information = total[["size"]] * (diag(prior) - tcrossprod(prior)) -
      fill_upper(sums$cell_covariance) + penalty +
      stiffness * tcrossprod(lean)
  ))
}

# Two entries of a row of B compete for the same ties, in proportion to what
# each expects, e. So the row's information is taken as D - kappa e e'. That has
# the true diagonal, and the true sum, which is the information on the row's own
# block. It is exact up to K = 3. By Sherman and Morrison its inverse is
#
#   diag(own) + scale * shared shared'.
#
# Away from the peak it need not be positive definite, and is made so.
invert_blocks <- function(blocks, free, precision) {
  K <- sqrt(length(free))
  by_row <- function(values) rowSums(matrix(free * values, K))
  information <- blocks[, "information"]
  e <- blocks[, "expected"]
  products <- by_row(e)^2 - by_row(e^2)
  kappa <- (by_row(information) - information[!free]) / products
  kappa[products <= 1e-8 * by_row(e^2)] <- 0
  own <- free / (abs(information + kappa * e^2) + precision)
  left <- abs(1 - kappa * by_row(own * e^2))
  list(own = own, shared = own * e, scale = kappa / pmax(left, 1e-8))
}

# That inverse times `values`, which have a row for each block.
solve_blocks <- function(inverse, values) {
  rows <- rep_len(seq_along(inverse$scale), length(inverse$own))
  sums <- inverse$scale * rowsum(inverse$shared * values, rows)
  inverse$own * values + inverse$shared * unname(sums)[rows, , drop = FALSE]
}

fill_upper <- function(lower) {
  lower + t(lower) - diag(diag(lower), nrow(lower))
}

# Away from the peak the information need not be positive definite.
safe_inverse <- function(information) {
  parts <- eigen(information, symmetric = TRUE)
  size <- abs(parts$values)
  parts$vectors %*% (t(parts$vectors) / pmax(size, 1e-12 * max(size)))
}

# The rows of B meet only through the prior, so they are eliminated first.
newton_step <- function(scores) {
  b_inverse <- scores$b_inverse
  by_cell <- scores$block_by_cell
  rows <- rep_len(seq_along(b_inverse$scale), nrow(by_cell))
  shared <- rowsum(b_inverse$shared * by_cell, rows)
  inverse <- safe_inverse(
    scores$information - crossprod(sqrt(b_inverse$own) * by_cell) -
      crossprod(shared, b_inverse$scale * shared)
  )
  alone <- solve_blocks(b_inverse, scores$b_slope)
  log_weight <- drop(inverse %*% (scores$slope + crossprod(by_cell, alone)))
  log_b <- alone + solve_blocks(b_inverse, by_cell %*% log_weight)
  list(
    log_b = matrix(log_b, nrow(scores$model$log_b)), log_weight = log_weight,
    inverse = inverse,
    rise = (sum(log_weight * scores$slope) + sum(log_b * scores$b_slope)) / 2
  )
}

# What is reported is log B times the mean lambda of the community's members.
# Its variance, by the delta method, includes the error of that mean. `scores`
# are from newton().
log_b_variance <- function(scores) {
  K <- nrow(scores$model$log_b)
  rows <- rep_len(seq_len(K), K * K)
  size <- scores$communities[, "size"]
  size[size == 0] <- Inf
  lambda <- scores$communities[, "lambda"] / size
  each <- c(scores$model$log_b / size)
  inverse <- scores$b_inverse
  by_b <- scores$blocks[, "by_lambda"]
  moved <- c(solve_blocks(inverse, by_b))
  total_variance <- rowSums(matrix(by_b * moved, K)) +
    pmax(scores$communities[, "lambda_variance"], 0)
  # How log B follows the prior's log weights.
  carried <- solve_blocks(inverse, scores$block_by_cell)
  total_by_cell <- scores$lambda_by_cell + rowsum(by_b * carried, rows)
  by_cell <- lambda * carried + each * unname(total_by_cell)[rows, ]
  variance <- lambda^2 * (inverse$own + inverse$scale * inverse$shared^2) +
    2 * lambda * each * moved + each^2 * total_variance +
    rowSums((by_cell %*% scores$step$inverse) * by_cell)
  matrix(variance, K)
}

# Senders ----------------------------------------------------------------------

# The senders as the estimates take them: a list of their `labels`, and of their
# `counts` of ties and their `exposure` to each community.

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
