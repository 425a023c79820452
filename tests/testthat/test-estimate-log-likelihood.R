test_that("with given labels it is the Poisson likelihood, lambda summed out", {
  use_seed(1)
  x <- nsbm_simulate(n = 45, avg_degree = 12, family = "poisson")
  labels <- unname(x$labels)
  A <- dense_ties(x)
  for (corrected in c(FALSE, TRUE)) {
    found <- nsbm(x, NULL, labels, degree_corrected = corrected)
    model <- held_run(face_network(x, corrected, labels), labels, 3L)
    popularity <- if (corrected) colSums(A) / ave(colSums(A), labels) else 1
    senders <- vapply(1:45, function(i) {
      each <- vapply(cpp_lambda_grid(), function(lambda) {
        shape <- (popularity * exp(lambda * model$log_b[labels[i], labels]))[-i]
        prod(dpois(A[i, -i], sum(A[i, ]) * shape / sum(shape)))
      }, 1)
      log(sum(each * model$lambda_prior))
    }, 1)
    expect_equal(found$log_likelihood, sum(senders))
  }
})

test_that("on an undirected network it is not tempered, but the evidence is", {
  use_seed(2)
  labels <- rep(1:3, each = 100)
  A <- planted(labels, 0.15, 0.02, directed = FALSE)
  poisson <- function(fit) {
    sum(dpois(A, fitted(fit), log = TRUE)[row(A) != col(A)])
  }
  true <- fit_by_likelihood(A, labels = labels)
  none <- fit_by_likelihood(A, 1)
  rise <- poisson(true) - poisson(none)
  expect_equal(c(logLik(true) - logLik(none)), rise, tolerance = 0.06)
  expect_lt(true$evidence, 0.6 * rise)
  expect_identical(none$evidence, 0)
  # Labels that are found, and certain, add only their own probability.
  found <- expect_silent(fit_by_likelihood(A, 3))
  expect_equal(c(logLik(true) - logLik(found)), 300 * log(3), tolerance = 0.05)
})

test_that("AIC and BIC see twofold homophily, and reject idle labels", {
  use_seed(3)
  labels <- rep(1:2, each = 200)
  gaps <- replicate(10, {
    A <- planted(labels, 0.02, 0.01)
    criteria <- function(fit) c(AIC(fit), BIC(fit))
    none <- criteria(fit_by_likelihood(A, 1))
    given <- function(labels) criteria(fit_by_likelihood(A, labels = labels))
    c(given(labels) - none, given(sample(labels)) - none)
  })
  expect_true(all(gaps[1:2, ] < 0))
  expect_gte(sum(gaps[3, ] > 0), 7)
  expect_true(all(gaps[4, ] > 0))
})

test_that("it is of the weights as they are, whichever power the labels took", {
  use_seed(4)
  labels <- rep(1:2, each = 40)
  x <- as_nominations(planted(labels, 0.4, 0.05))
  x <- reweigh(x, function(w) ceiling(rlnorm(length(w), 0.5, 1)))
  found <- fit_by_likelihood(x, 2)
  expect_lt(found$weight_power, 1)
  given <- fit_by_likelihood(x, labels = found$labels)
  expect_equal(c(logLik(given) - logLik(found)), 80 * log(2), tolerance = 0.02)
})

test_that("a fit from 1.0.0 keeps its value, and says that it is tempered", {
  fit <- readRDS(test_path("fixtures", "format-1.rds"))$results$likelihood
  expect_message(value <- logLik(fit), "tempered", class = "nsbm_message")
  expect_identical(c(value), fit$log_likelihood)
  expect_identical(attr(value, "df"), 43)
})
