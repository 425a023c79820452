# Effects on lambda, by maximum likelihood. Given how many names sender i of
# community k gives, each goes to community l with a chance proportional to
#
#   exposure[i, l] B[k, l]^lambda[i], where
#   log lambda[i] = columns[i, ] . effects + spread (a standard normal).
#
# B is estimated afresh and carries each community's scale of lambda.

# `senders` has `labels`, `counts` and `exposure`, and `columns` a row for each.
# The result is as effect_covariance() takes it.
lambda_effects <- function(senders, columns) {
  groups <- lambda_groups(senders, columns)
  centre <- pooled_log_b(senders)
  now <- score_effects(
    groups, lapply(groups, first_log_b, centre),
    c(numeric(ncol(columns)), effect_options$first_spread), centre
  )
  for (iteration in seq_len(effect_options$most_steps)) {
    step <- effect_step(now)
    if (step$rise < effect_options$least_rise) break
    tried <- take_effect_step(now, step, groups, centre)
    if (is.null(tried)) break
    now <- tried
  }
  step <- effect_step(now)
  effects <- seq_len(ncol(columns))
  rows <- order(field_of(groups, "rows"))
  scores <- do.call(rbind, lapply(now$groups, `[[`, "efficient"))
  variance <- step$inverse[effects, effects, drop = FALSE]
  list(
    estimate = now$shared[effects], variance = variance,
    influence = scores[rows, , drop = FALSE] %*% step$inverse[, effects],
    residuals = field_of(now$groups, "residuals")[rows],
    vague = diag(variance) / effect_options$effect_sd^2 >
      effect_options$most_prior_share,
    converged = step$rise < sqrt(effect_options$least_rise)
  )
}

# The senders of each community, with their own community's column first, and
# without the communities that none of them could have named.
lambda_groups <- function(senders, columns) {
  names <- rowSums(senders$counts)
  counts <- senders$counts * pmin(1, effect_options$most_names / names)
  lapply(unname(split(seq_along(names), senders$labels)), function(rows) {
    own <- senders$labels[[rows[[1L]]]]
    open <- colSums(senders$exposure[rows, , drop = FALSE]) > 0
    order <- union(own, which(open))
    list(
      rows = rows, counts = counts[rows, order, drop = FALSE],
      log_exposure = log(senders$exposure[rows, order, drop = FALSE]),
      columns = columns[rows, , drop = FALSE]
    )
  })
}

# The log of one rate for all ties between communities over one for those
# inside.
pooled_log_b <- function(senders) {
  own <- cbind(seq_along(senders$labels), senders$labels)
  ratio <- function(values, least) {
    (sum(values) - sum(values[own]) + least) / (sum(values[own]) + least)
  }
  log(ratio(senders$counts, 0.5) / ratio(senders$exposure, 0.5))
}

first_log_b <- function(group, centre) {
  names <- colSums(group$counts)
  exposure <- colSums(exp(group$log_exposure))
  even <- (names[[1L]] + 0.5) * exposure[-1L] / (exposure[[1L]] + 0.5)
  log((names[-1L] + 0.5) / (even + 0.5 / exp(centre)))
}

# The log posterior with its slopes and information. `shared` holds the effects
# and then the spread.
score_effects <- function(groups, log_b, shared, centre) {
  options <- effect_options
  precision <- c(
    rep(options$effect_sd, length(shared) - 1L), options$spread_sd
  )^-2
  scored <- Map(score_senders, groups, log_b, list(shared), centre)
  total <- function(field) Reduce(`+`, lapply(scored, `[[`, field))
  list(
    log_b = log_b, shared = shared, groups = scored,
    value = total("value") - sum(precision * shared^2) / 2,
    slope = total("slope") - precision * shared,
    information = total("information") + diag(precision)
  )
}

# One community's part, with its row of B eliminated, since no other sender
# depends on that. The information is by Louis (1982): the mean curvature over
# the grid, less the variance of the slope.
score_senders <- function(group, log_b, shared, centre) {
  grid <- effect_options$grid
  log_lambda <- drop(group$columns %*% utils::head(shared, -1L))
  spread <- utils::tail(shared, 1L)
  lambda_at <- function(point) exp(log_lambda + spread * point)
  summed <- sum_over_grid(group, log_b, lambda_at)
  scores <- information <- residuals <- 0
  for (q in seq_along(grid)) {
    weight <- summed$posterior[, q]
    at <- sender_derivatives(
      group, log_b, lambda_at(grid[[q]]), summed$log_totals[, q],
      cbind(group$columns, grid[[q]]), weight
    )
    scores <- scores + weight * at$scores
    residuals <- residuals + weight * at$by_lambda
    information <- information + at$curvature -
      crossprod(sqrt(weight) * at$scores)
  }
  information <- information + crossprod(scores)
  b <- seq_along(log_b)
  precision <- effect_options$block_sd^-2
  inverse <- safe_inverse(information[b, b] + diag(precision, length(b)))
  carried <- inverse %*% information[b, -b, drop = FALSE]
  by_b <- colSums(scores)[b] - precision * (log_b - centre)
  list(
    value = summed$value - precision * sum((log_b - centre)^2) / 2,
    slope = colSums(scores)[-b] - drop(by_b %*% carried),
    information = information[-b, -b] - information[-b, b] %*% carried,
    own_step = drop(inverse %*% by_b), own_rise = sum(by_b * inverse %*% by_b),
    carried = carried, residuals = residuals,
    efficient = scores[, -b] - scores[, b, drop = FALSE] %*% carried
  )
}

# For each sender, the log chance that a name goes to each community, but for a
# constant.
log_odds <- function(group, log_b, lambda) {
  group$log_exposure + outer(lambda, c(0, log_b))
}

log_row_sums <- function(logs) {
  top <- logs[cbind(seq_len(nrow(logs)), likeliest(logs))]
  top + log(rowSums(exp(logs - top)))
}

# The log-likelihood, and for each sender and point of the grid its `posterior`
# probability and the `log_totals` that turn odds into chances. The chances
# themselves would take K times the memory.
sum_over_grid <- function(group, log_b, lambda_at) {
  grid <- effect_options$grid
  log_prior <- log(proportions(stats::dnorm(grid)))
  joint <- log_totals <- matrix(0, nrow(group$counts), length(grid))
  for (q in seq_along(grid)) {
    odds <- log_odds(group, log_b, lambda_at(grid[[q]]))
    log_totals[, q] <- log_row_sums(odds)
    joint[, q] <- log_prior[[q]] +
      rowSums(group$counts * (odds - log_totals[, q]))
  }
  each <- log_row_sums(joint)
  list(
    value = sum(each), posterior = exp(joint - each), log_totals = log_totals
  )
}

# At known lambdas: each sender's slopes in log B and then in the coefficients
# of `design`, and minus the second derivatives, summed by `weight`.
sender_derivatives <- function(group, log_b, lambda, log_total, design,
                               weight) {
  names <- rowSums(group$counts)
  shares <- exp(log_odds(group, log_b, lambda)[, -1L, drop = FALSE] - log_total)
  by_b <- lambda * (group$counts[, -1L, drop = FALSE] - names * shares)
  by_lambda <- drop(by_b %*% log_b)
  scale <- names * lambda^2
  mean_b <- drop(shares %*% log_b)
  variance_b <- drop(shares %*% log_b^2) - mean_b^2
  cross <- scale * shares * outer(-mean_b, log_b, "+") - by_b
  cross <- crossprod(weight * cross, design)
  of_b <- diag(colSums(weight * scale * shares), length(log_b)) -
    crossprod(sqrt(weight * scale) * shares)
  of_design <- crossprod(
    weight * (scale * variance_b - by_lambda) * design, design
  )
  list(
    scores = cbind(by_b, by_lambda * design), by_lambda = by_lambda,
    curvature = rbind(cbind(of_b, cross), cbind(t(cross), of_design))
  )
}

effect_step <- function(scores) {
  inverse <- safe_inverse(scores$information)
  shared <- drop(inverse %*% scores$slope)
  log_b <- lapply(scores$groups, function(group) {
    group$own_step - drop(group$carried %*% shared)
  })
  rise <- sum(shared * scores$slope, field_of(scores$groups, "own_rise")) / 2
  list(shared = shared, log_b = log_b, inverse = inverse, rise = rise)
}

# The scores after as much of `step` as raises the value, or NULL if none does.
take_effect_step <- function(now, step, groups, centre) {
  size <- min(1, 0.5 / max(abs(step$shared)), 2 / max(abs(unlist(step$log_b))))
  for (cut in seq_len(effect_options$most_cuts)) {
    log_b <- Map(function(from, by) from + size * by, now$log_b, step$log_b)
    shared <- now$shared + size * step$shared
    tried <- score_effects(groups, log_b, shared, centre)
    if (isTRUE(tried$value > now$value)) {
      return(tried)
    }
    size <- size / 2
  }
  NULL
}
