test_that("EM with held labels ends where propagation with them does", {
  use_seed(1)
  x <- nsbm_simulate(120, 4, avg_degree = 15)
  labels <- unname(x$labels)
  M <- dense_ties(x) + diag(120)
  for (ties in list(M, replace(M, runif(length(M)) < 0.3, NA))) {
    for (corrected in c(FALSE, TRUE)) {
      network <- working_network(quietly(as_nominations(ties)), corrected)
      held <- held_state(
        network, labels, 4L, likelihood_options(tolerance = 1e-7)
      )
      start <- start_from(network, labels, 4L, doubt = 0)
      passed <- propagate(network, start, 200L, 1e-7, TRUE, draws = 1L)
      expect_equal(held$evidence, passed$evidence, tolerance = 1e-4)
      fields <- c("log_b", "lambda_weight", "counts", "drawn_counts")
      expect_equal(held[fields], passed[fields], tolerance = 0.02)
    }
  }
})

test_that("one community has the likelihood that proportional fitting gives", {
  use_seed(2)
  M <- matrix(rpois(900, rlnorm(30)[col(diag(30))]), 30)
  M[runif(900) < 0.4] <- NA
  diag(M) <- 0
  network <- working_network(quietly(as_nominations(M)), TRUE)
  network$inverse_temperature <- 1
  seen <- !is.na(M) & row(M) != col(M)
  ties <- as.matrix(network$working)
  fitted <- stats::loglin(
    ties, list(1, 2), seen,
    fit = TRUE, eps = 1e-8, iter = 200, print = FALSE
  )$fit
  exact <- sum((ties * log(fitted / rowSums(fitted)))[ties > 0])
  expect_lt(abs(null_evidence(network) - exact), 0.05)
})
