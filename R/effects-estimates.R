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

# The number of names ----

# Effects on the number of names: a Poisson regression with a level for each
# community. The variance is measured, since caps make it far from Poisson.

# `senders` has `labels`, `names`, and `reach`: the share of their likely
# nominees that they reported on. The result is as effect_covariance() takes it.
names_effects <- function(senders, columns) {
  group <- match(senders$labels, unique(senders$labels))
  names <- senders$names
  total <- function(values) rowsum(values, group, reorder = FALSE)[group, ]
  # At the best levels, each community's expected names add up to its own.
  score <- function(effects) {
    relative <- senders$reach * exp(drop(columns %*% effects))
    mean <- relative * total(names) / total(relative)
    centred <- columns - total(mean * columns) / total(mean)
    list(
      effects = effects, mean = mean, centred = centred,
      value = sum(names[names > 0] * log(mean[names > 0])),
      slope = drop(crossprod(centred, names - mean)),
      inverse = safe_inverse(crossprod(sqrt(mean) * centred))
    )
  }
  top <- climb_names(score, numeric(ncol(columns)))
  # What is left of a perfect fit is rounding.
  residuals <- names - top$mean
  residuals[abs(residuals) < 1e-9] <- 0
  left <- max(length(names) - max(group) - ncol(columns), 0)
  pearson <- residuals / sqrt(top$mean)
  list(
    estimate = top$effects, variance = top$inverse * sum(pearson^2) / left,
    influence = (residuals * top$centred) %*% top$inverse, residuals = pearson,
    vague = left == 0 | diag(top$inverse) > effect_options$effect_sd^2,
    converged = top$converged
  )
}

climb_names <- function(score, effects) {
  now <- score(effects)
  for (iteration in seq_len(effect_options$most_steps)) {
    step <- drop(now$inverse %*% now$slope)
    rise <- sum(step * now$slope) / 2
    if (rise < effect_options$least_rise^2) break
    for (cut in seq_len(effect_options$most_cuts)) {
      tried <- score(now$effects + step / max(1, abs(step)) / 2^(cut - 1L))
      if (isTRUE(tried$value > now$value)) break
    }
    if (!isTRUE(tried$value > now$value)) break
    now <- tried
  }
  c(now, converged = rise < sqrt(effect_options$least_rise))
}

# Variance ----

# How sure the effects are, without trusting the model's own law.

# `found` has the model's `variance`, and for each sender its `residuals` and
# its `influence` on the estimates. `ties` is symmetric, among those senders.
#
# The sandwich allows for any spread among senders, but is too small for a rare
# level, or for one whose members all do the same. So each variance is the
# larger of the sandwich and the model's.
effect_covariance <- function(found, columns, labels, ties) {
  n <- nrow(columns)
  left <- max(n - length(unique(labels)) - ncol(columns), 1)
  sandwich <- crossprod(found$influence) * n / left
  model <- found$variance
  variance <- pmax(diag(sandwich), diag(model)) *
    friend_inflation(found$residuals, columns, labels, ties)
  both <- sandwich + model
  scale <- sqrt(variance / pmax(diag(both), .Machine$double.xmin))
  both * outer(scale, scale)
}

# Friends name alike, and often share an attribute, so that they count for fewer
# independent senders. A slope is in effect the product r . x of the residuals
# with a column, given the other columns. Had x nothing to do with naming, that
# would have the variance r' Cov(x) r, in place of r' r. Cov(x) is taken as that
# of noise which was averaged over friends so many times, in the mixture that
# makes friends as alike as they are in x.
friend_inflation <- function(residuals, columns, labels, ties) {
  n <- nrow(ties)
  self <- Matrix::sparseMatrix(seq_len(n), seq_len(n), x = 1)
  friends <- merge_sparse(ties, self)
  size <- diff(friends@p)
  blur <- function(values) as.matrix(Matrix::crossprod(friends, values)) / size
  # Its transpose.
  spread <- function(values) blur(values / size) * size
  noises <- blurred_noises(n, blur, labels)
  variances <- unlist(Map(function(noise, times) {
    reached <- repeated(residuals / noise$sd, times, spread)
    sum(reached^2) / sum(residuals^2) / noise$inside
  }, noises, effect_options$blurs))
  mixable <- vapply(noises, `[[`, effect_options$blurs, "likeness")
  # Where all in a community are friends, nothing is left of blurred noise.
  usable <- is.finite(variances) & variances < n & !is.na(colSums(mixable))
  if (!usable[[1L]]) {
    return(rep(1, ncol(columns)))
  }
  alike <- likeness(columns %*% safe_inverse(crossprod(columns)), blur)
  apply(alike, 2L, function(wanted) {
    shares <- mixture_of(mixable[, usable, drop = FALSE], wanted)
    max(1, sum(shares * variances[usable]) / variances[[1L]])
  })
}

# For each number of blurs: the `sd` of the noise at each node, and once that is
# made 1, its variance `inside` communities and its `likeness`. The noise is
# always the same, and the user's random numbers are left alone.
blurred_noises <- function(n, blur, labels) {
  enough <- ceiling(effect_options$noise_values / n)
  noise <- keeping_seed({
    set.seed(1L, "Mersenne-Twister", "Inversion")
    matrix(sign(stats::rnorm(n * max(enough, effect_options$least_noises))), n)
  })
  lapply(blurred(noise, blur), function(noise) {
    sd <- sqrt(pmax(rowMeans(noise^2), 1 / n))
    some <- noise[, seq_len(enough), drop = FALSE] / sd
    some <- inside_communities(some, labels)
    alike <- rowMeans(likeness(some, blur))
    list(sd = sd, inside = mean(some^2), likeness = alike)
  })
}

repeated <- function(values, times, step) {
  for (time in seq_len(times)) values <- step(values)
  values
}

# The `values` after each number of blurs.
blurred <- function(values, blur) {
  again <- function(values, times) repeated(values, times, blur)
  Reduce(again, diff(effect_options$blurs), values, accumulate = TRUE)
}

# Blurs by columns: how much of itself each column keeps.
likeness <- function(values, blur) {
  kept <- lapply(blurred(values, blur), function(mean) colSums(values * mean))
  do.call(rbind, kept) / rep(kept[[1L]], each = length(kept))
}

# The shares of the columns of `kinds` that come nearest to `wanted`.
mixture_of <- function(kinds, wanted) {
  gap <- function(shares) drop(kinds %*% shares) - wanted
  proportions(stats::nlminb(
    rep(1 / ncol(kinds), ncol(kinds)), function(shares) sum(gap(shares)^2),
    function(shares) 2 * drop(gap(shares) %*% kinds),
    lower = 0
  )$par)
}
