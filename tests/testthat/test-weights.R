test_that("the unit of the weights changes only theta", {
  use_seed(1)
  counts <- nsbm_simulate(n = 150, avg_degree = 20, family = "poisson")
  real <- reweigh(counts, function(w) rgamma(w, w / 2))
  for (x in list(counts, real, reweigh(counts, sign))) {
    fits <- lapply(c(1, 1e-7, pi), function(unit) {
      use_seed(2)
      fit <- fit_by_likelihood(reweigh(x, function(w) w * unit), 3)
      list(fit$membership, fit$B, fit$lambda, fit$theta / unit)
    })
    expect_equal(fits[[2]], fits[[1]], tolerance = 1e-5)
    expect_equal(fits[[3]], fits[[1]], tolerance = 1e-5)
  }
})

test_that("weights that are heavy-tailed noise do not hide the communities", {
  use_seed(3)
  x <- nsbm_simulate(n = 300, avg_degree = 15)
  noisy <- reweigh(x, function(w) rlnorm(w, 0, 2))
  expect_gt(cluster_accuracy(fit_by_likelihood(noisy, 3), x), 0.95)
})

test_that("communities that show only in the weights are found", {
  use_seed(4)
  x <- nsbm_simulate(n = 90, beta = 0.5, theta = 1, lambda_spread = 0.3)
  A <- dense_mean(x) * rgamma(90^2, 3, 3)
  fit <- fit_by_likelihood(A, 3)
  expect_gt(cluster_accuracy(unname(fit$labels), unname(x$labels)), 0.97)
  expect_equal(mean(fit$B[row(fit$B) != col(fit$B)]), 0.5, tolerance = 0.05)
})

test_that("dispersion is the variance of a weight over its mean", {
  use_seed(5)
  draws <- list(
    list(rpois(4e4, 3), 1), list(rbinom(4e4, 1, 0.3), 0.7),
    list(rnbinom(4e4, size = 1, mu = 2), 3)
  )
  for (draw in draws) {
    x <- as_nominations(matrix(draw[[1]], 200))
    found <- dispersion(x$adjacency, x, rep(1L, 200))
    expect_equal(found, draw[[2]], tolerance = 0.04)
  }
})

test_that("a tie that is always returned counts half", {
  use_seed(6)
  x <- nsbm_simulate(n = 500, K = 1, theta = 0.01)
  both <- as_nominations(symmetrise(x$adjacency, larger = TRUE))
  expect_equal(range(network_of(x)$weights@x), c(1, 1), tolerance = 0.03)
  expect_equal(range(network_of(both)$weights@x), c(0.5, 0.5), tolerance = 0.03)
  A <- matrix(rpois(400, 1), 20)
  expect_equal(
    cpp_mutual_weight(as_nominations(A)$adjacency),
    sum(A * t(A)) - sum(diag(A)^2)
  )
})

test_that("a fit says when its labels do not rest on the weights as they are", {
  use_seed(9)
  x <- as_nominations(planted(rep(1:2, each = 50), 0.2, 0.03))
  fit <- fit_by_likelihood(reweigh(x, function(w) rlnorm(w, 0, 2)), 2)
  expect_lt(fit$weight_power, 1)
  expect_output(print(fit), "The labels rest on")
  expect_identical(fit_by_likelihood(x, 2)$weight_power, 1)
})
