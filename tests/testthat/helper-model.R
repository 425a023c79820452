# Muffles the package's own warnings, for tests that are about something else.
quietly <- function(code) {
  suppressWarnings(code, classes = "nsbm_warning")
}

moments_fit <- function(x, ...) {
  nsbm_fit(x, ..., method = "moments")
}

# The n x n mean of a fit or of a simulated network, entry by entry.
dense_mean <- function(object) {
  n <- length(object$labels)
  popularity <- if (is.null(object$popularity)) rep(1, n) else object$popularity
  outer(seq_len(n), seq_len(n), function(i, j) {
    object$rates[cbind(i, object$labels[j])] * unname(popularity)[j]
  })
}

dense_ties <- function(x) {
  unname(as.matrix(x$adjacency))
}

# The K x K totals of a dense matrix.
total_by_block <- function(A, labels) {
  unname(t(rowsum(t(rowsum(A, labels)), labels)))
}

# Independent counts lie within chance of their means.
expect_near_counts <- function(observed, expected, variance = expected) {
  z <- (observed - expected) / sqrt(pmax(variance, 1e-12))
  testthat::expect_lt(max(abs(z)), 4.5)
}

# A small network of counts whose communities are beyond doubt.
clear_network <- function(...) {
  with_seed(1, nsbm_simulate(
    labels = stats::setNames(rep(1:2, c(20, 30)), paste0("node ", 50:1)),
    theta = 3, lambda_spread = 0.3, family = "poisson", ...
  ))
}

# Calls `check(fit)` on a fit by each method, with and without correction.
for_each_fit <- function(x, check, ...) {
  for (method in fit_methods) {
    for (corrected in c(FALSE, TRUE)) {
      fit <- quietly(
        nsbm_fit(x, ..., method = method, degree_corrected = corrected)
      )
      check(fit)
    }
  }
}

fit_methods <- c("moments", "likelihood")

# Two calls may reach one fit, and still differ in what update() repeats.
expect_same_fit <- function(fit, other) {
  fit[c("settings", "call")] <- other[c("settings", "call")] <- NULL
  testthat::expect_identical(fit, other)
}

without_call <- function(fit) replace(fit, "call", NULL)
