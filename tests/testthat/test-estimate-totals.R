strength_gaps <- function(fit) {
  ties <- total_by_block(dense_ties(fit$network), fit$labels)
  sizes <- tabulate(fit$labels)
  density <- ties / (outer(sizes, sizes) - diag(sizes))
  abs(connection_strength(fit) / density - 1)[ties >= 20]
}

test_that("with given labels, a strength is near the density of its block", {
  use_seed(1)
  for (draw in 1:8) {
    K <- sample(3:5, 1)
    x <- nsbm_simulate(
      n = 300, B = matrix(runif(K^2, 0.02, 1.5)^3, K)^(1 - diag(K)),
      avg_degree = 8, lambda_spread = 1, family = "poisson"
    )
    fit <- fit_by_likelihood(
      sign(x$adjacency),
      labels = x$labels, degree_corrected = draw > 4
    )
    expect_lt(max(strength_gaps(fit)), 0.1)
  }
})

test_that("so it is between the grades of real schools", {
  for (school in c(7, 23, 35)) {
    fit <- fit_by_likelihood(add_health_school(school), labels = "grade")
    expect_lt(max(strength_gaps(fit)), 0.08)
  }
})

test_that("a little doubt about the labels moves B only a little", {
  x <- add_health_school(7)
  use_seed(2)
  found <- hold_labels(
    as_survey(x), as.integer(factor(x$nodes$grade)),
    nlevels(factor(x$nodes$grade)), new_specification(FALSE, FALSE)
  )
  certain <- estimate_fit(x, found, FALSE, found$labels)$B
  found$membership <- 0.998 * found$membership + 0.002 / max(found$labels)
  expect_false(is_certain(found$membership))
  in_doubt <- estimate_fit(x, found, FALSE, found$labels)$B
  # Left to the prior, the sparsest block would move by a fifth.
  expect_lt(max(abs(log(in_doubt / certain))), 0.15)
  full <- block_ties(x$adjacency, found$labels, nrow(certain)) >= 20
  expect_lt(max(abs(log(in_doubt / certain))[full]), 0.05)
})
