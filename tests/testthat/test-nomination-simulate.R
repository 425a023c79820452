test_that("the true network follows the block model", {
  use_seed(1)
  B <- rbind(c(0.3, 0.05), c(0.15, 0.2))
  labels <- rep(1:2, c(100, 200))
  x <- nomination_simulate(B = B, labels = labels, nominate = 0.4)
  pairs <- total_by_block(1 - diag(300), labels)
  true <- as.matrix(x$true_network)
  expect_near_counts(total_by_block(true, labels), B * pairs)
  expect_identical(x$B, B)
  expect_identical(dimnames(true), dimnames(x$adjacency))
  expect_true(all(dense_ties(x) <= true))
  expect_identical(as_nominations(x), x)

  y <- nomination_simulate(n = 2000, beta = 0.3, avg_degree = 12)
  expect_near_counts(sum(y$true_network), 2000 * 12)
  expect_equal(y$B / diag(y$B), 0.3 + diag(0.7, 3))
  expect_identical(y$adjacency, y$true_network)
})

test_that("each node reports at its own constant rate", {
  use_seed(2)
  rate <- c(0, 1, runif(398))
  x <- nomination_simulate(avg_degree = 100, nominate = rate)
  true <- Matrix::rowSums(x$true_network)
  expect_near_counts(
    Matrix::rowSums(x$adjacency), true * rate, true * rate * (1 - rate)
  )
  expect_equal(unname(x$reporting), matrix(rate, 400, 3))
  expect_true(all(x$nodes$responded))
})

test_that("the power form is the model that nsbm_fit() estimates", {
  use_seed(3)
  x <- nomination_simulate(
    n = 300, beta = 0.4, lambda_spread = 0.7, avg_degree = 3000,
    family = "poisson", nominate = 0.8
  )
  relative <- x$B / diag(x$B)
  expect_equal(unname(x$rates), x$theta * relative[x$labels, ]^x$lambda)
  expect_equal(unname(apply(x$reporting, 1, max)), rep(0.8, 300))
  fit <- moments_fit(x, K = 3)
  expect_identical(fit$labels, x$labels)
  expect_lt(max(abs(fit$B - relative)), 0.01)
  expect_gt(cor(fit$lambda, x$lambda), 0.98)
  expect_lt(relative_error(fit, x), 0.005)
})

test_that("the power form copes with empty blocks and extreme lambda", {
  x <- nomination_simulate(
    B = rbind(c(0, 0.5, 0.1), c(0, 0, 0), c(0.2, 0.2, 0.8)),
    labels = rep(1:3, 2), lambda = c(0, 0, 1e300, -1e300, 5, 2)
  )
  expect_equal(x$reporting[1, 2:3], c(0.2, 1))
  expect_equal(x$reporting[3, ], c(0, 0, 1))
  expect_equal(x$reporting[6, ], c(0.25, 0.25, 1))
  expect_true(all(is.finite(x$rates)))
})

test_that("a function sees each node's means and position", {
  use_seed(4)
  shy <- function(p, i) if (i %% 2 == 0) sqrt(p) else p == max(p)
  x <- nomination_simulate(n = 400, avg_degree = 80, nominate = shy)
  P <- x$B[x$labels, x$labels]
  chance <- t(vapply(1:400, function(i) shy(P[i, ], i) + 0, numeric(400)))
  expect_equal(dense_mean(x), P * chance)
  true <- as.matrix(x$true_network)
  expect_near_counts(
    total_by_block(dense_ties(x), x$labels),
    total_by_block(true * chance, x$labels)
  )
  expect_null(x$lambda)

  y <- nomination_simulate(n = 20, K = 1, avg_degree = 19 / 4, nominate = sqrt)
  expect_equal(unname(y$reporting), matrix(0.5, 20))
  optional <- function(p, rate = 0.5, ...) rate
  expect_true(all(nomination_simulate(nominate = optional)$reporting == 0.5))
  blank <- function(p, note = "") if (note == "") 0.5 else 1
  expect_true(all(nomination_simulate(nominate = blank)$reporting == 0.5))
  z <- nomination_simulate(
    B = diag(0.5, 2), n = 10, nominate = function(p) 0.25 / p
  )
  expect_equal(unname(rowSums(z$rates)), rep(0.25, 10))
})

test_that("counts are thinned unit by unit", {
  use_seed(5)
  x <- nomination_simulate(
    n = 200, B = matrix(6), family = "poisson", nominate = 0.3,
    self_ties = TRUE
  )
  reported <- dense_ties(x)[as.matrix(x$true_network) == 5]
  expect_near_counts(
    tabulate(reported + 1, 6), length(reported) * dbinom(0:5, 5, 0.3)
  )
})

test_that("egocentric sampling marks those who were not asked", {
  use_seed(6)
  x <- nomination_simulate(n = 200, respondents = 0.7)
  asked <- x$nodes$responded
  expect_identical(sum(asked), 140L)
  expect_equal(dense_ties(x), unname(as.matrix(x$true_network)) * asked)
  expect_identical(unname(is.na(x$theta)), !asked)
  expect_identical(is.na(quietly(moments_fit(x, 3))$lambda), is.na(x$lambda))

  chosen <- c(ann = TRUE, bo = FALSE, cy = TRUE)
  y <- nomination_simulate(B = matrix(1), respondents = chosen)
  expect_equal(Matrix::rowSums(y$adjacency), 2 * chosen)
})

test_that("a survey follows the seed, on any number of threads", {
  draw <- function() {
    nomination_simulate(lambda_spread = 1, respondents = 0.9, max_names = 5)
  }
  expect_identical(with_threads(1, draw()), with_threads(2, draw()))
})

test_that("a survey that cannot be drawn is refused by name", {
  refused <- function(pattern, ...) {
    expect_error(
      nomination_simulate(n = 300, ...), pattern,
      class = "nsbm_error"
    )
  }
  refused("`nominate` must be .* at most 1, not 2", nominate = 2)
  refused("`nominate` has 2 values", nominate = c(0.1, 0.2))
  refused("probabilities or a function", nominate = "all")
  refused("returned 2 for node \"7\"", nominate = function(p, i) 1 + (i == 7))
  refused("returned NA", nominate = function(p) NA)
  refused("returned 2 values", nominate = function(p) c(1, 1))
  refused("returned NULL", nominate = function(p) NULL)
  refused("first argument", nominate = function() 1)
  refused("`lambda` has no effect", nominate = sqrt, lambda = 2)
  refused("`lambda_spread` has no effect", lambda = 2, lambda_spread = 1)
  refused("`respondents` must be a share", respondents = 70)
  refused("`respondents` must be", respondents = rep(NA, 300))
  refused("`max_names` must be a whole number", max_names = 2.5)
  refused("without a cap", prefer = "own")
  refused("probabilities above 1", avg_degree = 200)
  refused("`B` holds probabilities above 1", B = diag(2, 2))
})
