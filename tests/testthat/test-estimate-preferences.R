random_senders <- function(k, rows = 6, size = 8, K = 3) {
  list(
    labels = rep(k, rows), weight = runif(rows),
    counts = t(rmultinom(rows, size, 1 + 2 * (seq_len(K) == k))) + 0,
    exposure = matrix(runif(rows * K, 20, 30), rows)
  )
}

test_that("lambda is integrated out as integrate() does it", {
  use_seed(1)
  model <- list(
    log_b = diag(3) - 1, edges = lambda_edges, log_prior = lambda_guess
  )
  # Large counts make the likelihood narrower than a cell of the prior.
  for (size in c(0, 8, 600)) {
    senders <- random_senders(1L, 1, size)
    cell <- function(g) {
      integrate(
        split_likelihood, lambda_edges[g], lambda_edges[g + 1],
        counts = senders$counts, exposure = senders$exposure,
        log_b = model$log_b[1, ], abs.tol = 0
      )$value
    }
    mass <- vapply(seq_along(lambda_guess), cell, 1) / diff(lambda_edges)
    sums <- run_core("", cpp_preference_scores, senders, model)
    found <- sums$communities[1, "log_likelihood"]
    expected <- log(sum(mass * exp(lambda_guess))) -
      sum(senders$counts * log(senders$exposure))
    expect_lt(abs(found / senders$weight - expected), 0.02)
  }
})

# Scores as a function of a change to entry `block` of log B, and to one cell.
scores_about <- function(K, rows) {
  each <- lapply(seq_len(K), random_senders, rows, K = K)
  senders <- c(stack_draws(each), list(weight = field_of(each, "weight")))
  state <- list(prior_mean = -1, prior_variance = 0.2)
  function(b = 0, cell = 0, block = K + 1) {
    score_preferences(
      senders, state, diag(K) - 1 + b * (seq_len(K * K) == block),
      lambda_guess + cell * (seq_along(lambda_guess) == 12)
    )
  }
}

test_that("slopes and information match finite differences", {
  use_seed(2)
  at <- scores_about(3, 6)
  change <- function(field, ...) (at(...)[[field]] - at()[[field]]) / 1e-6
  close <- function(a, b) expect_equal(a, b, tolerance = 1e-2)
  row <- c(4, 7)
  close(change("value", b = 1e-6), at()$b_slope[4])
  expect_lt(abs(change("value", cell = 1e-6) - at()$slope[12]), 0.02)
  inverse <- solve_blocks(at()$b_inverse, diag(9))[row, row]
  close(-change("b_slope", b = 1e-6)[row], solve(inverse)[, 1])
  close(change("b_slope", cell = 1e-6)[row], at()$block_by_cell[row, 12])
  expect_lt(
    max(abs(change("slope", cell = 1e-6) + at()$information[, 12])), 0.02
  )
})

test_that("with many communities, variances are near the exact ones", {
  use_seed(2)
  at <- scores_about(7, 60)
  row <- 1 + 7 * (1:6)
  information <- vapply(row, function(block) {
    (at()$b_slope - at(1e-6, block = block)$b_slope)[row] / 1e-6
  }, numeric(6))
  inverse <- solve_blocks(at()$b_inverse, diag(49))[row, row]
  expect_equal(diag(inverse), diag(solve(information)), tolerance = 0.03)
})

test_that("a network of many senders is fitted from a sample of them first", {
  use_seed(3)
  x <- nsbm_simulate(n = 21000, K = 2, avg_degree = 8)
  fit <- fit_by_likelihood(x, labels = x$labels)
  expect_lt(max(abs(fit$B - x$B)), 0.02)
})

test_that("a few who name only their own kind do not halve a B near 1", {
  use_seed(1)
  labels <- rep(1:2, 250)
  between <- ifelse(runif(500) < 0.15, 0.02, 0.9)
  chance <- between^outer(labels, labels, "!=") * (1 - diag(500))
  A <- matrix(rbinom(500^2, 1, 5 * chance / rowSums(chance)), 500)
  totals <- total_by_block(A, labels)
  raw <- log(c(totals[2, 1], totals[1, 2]) / diag(totals)[2:1])
  fit <- nsbm(A, labels = labels)
  expect_lt(max(abs(log(fit$B[2:3]) - raw)), 0.15)
})

test_that("lambda's spread is restrained only where B is near 1", {
  restraint <- function(between) {
    shares <- rbind(c(1, between), c(between, 1)) / (1 + between)
    lambda_restraint(list(
      labels = 1:2, weight = c(100, 100), counts = 5 * shares,
      exposure = matrix(100, 2, 2)
    ))
  }
  expect_gt(restraint(0.7), 0.9)
  expect_lt(max(restraint(0.1), restraint(0.001), restraint(0)), 1e-5)
})
