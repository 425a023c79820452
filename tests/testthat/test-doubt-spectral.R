test_that("senders with tastes of their own do not spoil the labels", {
  use_seed(1)
  labels <- rep(1:3, 100)
  tastes <- matrix(rexp(900, 8), 300)
  A <- matrix(rpois(300^2, tastes[, labels]), 300)
  expect_warning(fit <- fit_by_likelihood(A, 3), class = "nsbm_warning_misfit")
  expect_gt(cluster_accuracy(unname(fit$labels), labels), 0.98)
  expect_true(fit$search$fallback)
  expect_output(print(fit), "spectral\\s+labels")
  expect_match(summary(fit)$notes, "spectral labels", all = FALSE)
})

test_that("spectral labels are about as sure as they are right", {
  use_seed(3)
  labels <- rep(1:3, 100)
  found <- replicate(3, {
    A <- matrix(rpois(300^2, matrix(rexp(900, 25), 300)[, labels]), 300)
    fit <- quietly(fit_by_likelihood(A, 3))
    c(cluster_accuracy(unname(fit$labels), labels), mean_certainty(fit))
  })
  expect_lt(mean(found[2, ]), 0.99)
  expect_lt(abs(diff(rowMeans(found))), 0.05)
})

test_that("networks from the model keep the likelihood's labels", {
  use_seed(2)
  for (beta in c(0.2, 0.5, 0.7, 1)) {
    x <- nsbm_simulate(n = 150, beta = beta, avg_degree = 12)
    fit <- quietly(fit_by_likelihood(x, 3))
    expect_false(fit$search$fallback)
  }
})

test_that("the gain of free senders is the Dirichlet-multinomial's", {
  use_seed(1)
  x <- dependent_survey(90)
  labels <- as.integer(x$labels)
  relation <- network_of(x)$relations[[1]]
  counts <- as.matrix(relation$weights) %*% as_membership(labels, 3)
  usual <- proportions(rowsum(counts, labels) + 1 / 2, 1)[labels, ]
  of_concentration <- function(log_a) {
    a <- exp(log_a)
    sum(lgamma(a * usual + counts) - lgamma(a * usual)) -
      sum(lgamma(a + rowSums(counts)) - lgamma(a))
  }
  best <- stats::optimize(of_concentration, c(-10, 10), maximum = TRUE)
  by_chance <- sum(counts %*% log(tabulate(labels) / 90))
  expect_equal(
    free_gain(relation, x, labels, FALSE), best$objective - by_chance,
    tolerance = 1e-3
  )
})
