plain_error <- function(fitted, truth) {
  sum((fitted - truth)^2, na.rm = TRUE) / sum(truth[!is.na(fitted)]^2)
}

test_that("the error is the dense one, whatever form the means take", {
  use_seed(1)
  x <- nsbm_simulate(popularity = rexp(90), family = "poisson")
  A <- as.matrix(x$adjacency)
  A[1:5, ] <- NA
  for (corrected in c(FALSE, TRUE)) {
    fit <- quietly(moments_fit(A, K = 2, degree_corrected = corrected))
    expected <- plain_error(dense_mean(fit), dense_mean(x))
    expect_equal(relative_error(fit, x), expected)
    expect_equal(relative_error(fitted(fit), x), expected)
    expect_equal(relative_error(fit, dense_mean(x)), expected)
    expect_equal(relative_error(fitted(fit), dense_mean(x)), expected)
  }
  expect_equal(relative_error(x, x), 0)
  expect_equal(relative_error(0 * x$adjacency, x), 1)
})

test_that("nodes are matched by name, among further ones", {
  use_seed(2)
  x <- nsbm_simulate(n = 90, family = "poisson")
  some <- sample(90, 60)
  fit <- quietly(moments_fit(x$adjacency[some, some], K = 3))
  expect_equal(
    relative_error(fit, x),
    plain_error(dense_mean(fit), dense_mean(x)[some, some])
  )
  expect_error(relative_error(x, fit), "no value for", class = "nsbm_error")
  means <- matrix(1:9, 3, dimnames = list(letters[1:3], letters[1:3]))
  expect_equal(relative_error(means[, c(2, 3, 1)], means[3:1, ]), 0)
})

test_that("extreme units do not overflow", {
  for (unit in c(1e-200, 1e200)) {
    expect_equal(relative_error(diag(unit, 2), diag(2 * unit, 2)), 0.25)
  }
  x <- nsbm_simulate(4, 1, theta = 1e-200, popularity = 1e199)
  expect_equal(relative_error(matrix(0.05, 4, 4), x), 0.25)
})

test_that("what has no mean is refused", {
  refused <- function(pattern, ...) {
    expect_error(relative_error(...), pattern, class = "nsbm_error")
  }
  refused("`truth` must be a fit", diag(2), as_nominations(diag(2)))
  refused("`fit` must be a fit", matrix(1, 2, 3), diag(2))
  refused("`fit` must be a fit", diag(Inf, 2), diag(2))
  refused("`truth` has 3 values for 2 nodes", diag(2), diag(3))
  refused("no mean above 0", diag(2), diag(0, 2))
  unpopular <- nsbm_simulate(2, 1, theta = 0.1, popularity = 0)
  refused("no mean above 0", diag(2), unpopular)
  refused("diagonal is NA", diag(NA_real_, 2), diag(2))
  refused("No node", diag(0), diag(0))
})
