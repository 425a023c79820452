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
