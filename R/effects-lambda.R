# Effects on lambda, by maximum likelihood. src/core/posterior/effect_scores.h
# has the model. B is estimated afresh and carries each community's scale of
# lambda.

# `senders` is from effect_senders(), and `columns` has a row for each.
# The result is as effect_covariance() takes it.
lambda_effects <- function(senders, columns) {
  groups <- lambda_groups(senders, columns)
  centre <- pooled_log_b(senders)
  now <- list(
    log_b = lapply(groups, first_log_b, centre),
    shared = c(numeric(ncol(columns)), effect_options$first_spread)
  )
  # Most steps of a large network are taken on a sample of its senders.
  stride <- nrow(columns) %/% estimate_options$sampled_nodes
  if (stride > 1L) {
    now <- climb_effects(lapply(groups, thin_group, stride), now, centre)
  }
  now <- climb_effects(groups, now, centre)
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

climb_effects <- function(groups, from, centre) {
  now <- score_effects(groups, from$log_b, from$shared, centre)
  for (iteration in seq_len(effect_options$most_steps)) {
    step <- effect_step(now)
    if (step$rise < effect_options$least_rise) break
    tried <- take_effect_step(now, step, groups, centre)
    if (is.null(tried)) break
    now <- tried
  }
  now
}

thin_group <- function(group, stride) {
  keep_senders(group, seq(1L, length(group$rows), by = stride))
}

# The senders of each community, with their own community's column first, and
# without the communities that none of them could have named.
lambda_groups <- function(senders, columns) {
  names <- rowSums(senders$counts)
  counts <- senders$counts * pmin(1, effect_options$most_names / names)
  lapply(unname(split(seq_along(names), senders$labels)), function(rows) {
    own <- senders$own[[rows[[1L]]]]
    open <- colSums(senders$exposure[rows, , drop = FALSE]) > 0
    order <- union(own, which(open))
    list(
      rows = rows, counts = counts[rows, order, drop = FALSE],
      exposure = senders$exposure[rows, order, drop = FALSE],
      columns = columns[rows, , drop = FALSE]
    )
  })
}

# The log of one rate for all ties between communities over one for those
# inside.
pooled_log_b <- function(senders) {
  own <- cbind(seq_along(senders$own), senders$own)
  ratio <- function(values, least) {
    (sum(values) - sum(values[own]) + least) / (sum(values[own]) + least)
  }
  log(ratio(senders$counts, 0.5) / ratio(senders$exposure, 0.5))
}

first_log_b <- function(group, centre) {
  names <- colSums(group$counts)
  exposure <- colSums(group$exposure)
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
# depends on that.
score_senders <- function(group, log_b, shared, centre) {
  grid <- effect_options$grid
  summed <- run_core(
    "Estimating", cpp_effect_scores, group, c(0, log_b), shared, grid,
    log(proportions(stats::dnorm(grid)))
  )
  scores <- summed$scores
  information <- fill_upper(summed$information)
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
    carried = carried, residuals = summed$residuals,
    efficient = scores[, -b] - scores[, b, drop = FALSE] %*% carried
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
