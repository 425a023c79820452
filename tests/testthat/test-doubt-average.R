test_that("labels are accurate, and about as sure as they are right", {
  use_seed(1)
  found <- vapply(1:4, function(network) {
    x <- dependent_survey(450, beta = 0.07, closure = 0.5)
    fit <- quiet_nsbm(x, 3, starts = 4)
    c(cluster_accuracy(fit, x), mean_certainty(fit))
  }, numeric(2))
  expect_gt(mean(found[1, ]), 0.8)
  expect_lt(abs(diff(rowMeans(found))), 0.06)
})

test_that("divisions are drawn by their evidence, under one numbering", {
  run <- function(labels, evidence) {
    list(labels = labels, evidence = evidence, filled = 2L, log_b = diag(2))
  }
  labels <- rep(1:2, each = 50)
  other <- replace(labels, 1:16, 2L)
  runs <- list(run(labels, 100), run(3L - other, 100 - 4 * log(3)))
  network <- network_of(planted(labels, 0.3, 0.1))
  drawn <- drawn_divisions(runs, runs[[1]], 8L, network)
  expect_identical(
    lapply(drawn, `[[`, "labels"), rep(list(labels, other), c(6, 2))
  )
  runs[[2]]$filled <- 1L
  drawn <- drawn_divisions(runs, runs[[1]], 8L, network)
  expect_identical(drawn, runs[rep(1, 8)])
})

test_that("two of four equal communities can be joined in three ways", {
  use_seed(2)
  A <- planted(rep(1:4, each = 40), 0.3, 0.01)
  network <- network_of(A)
  ways <- lapply(2:3, function(k) 1L + rep(1:4, each = 40) %in% c(1, k))
  runs <- ranked_runs(network, as_starts(ways, "groups"), 2L)
  runs[[2]]$evidence <- runs[[1]]$evidence
  best <- carry_on(network, runs[[1]], membership = TRUE)
  expect_gt(mean_certainty(best), 0.99)
  averaged <- average_runs(network, NULL, runs, best, NULL)
  expect_equal(mean_certainty(averaged), 0.75, tolerance = 0.02)

  # When the second way prevails, the estimates follow it and not the best run.
  averaged <- average_runs(network, NULL, runs[c(1, 2, 2, 2)], best, NULL)
  labels <- likeliest(averaged$membership)
  expect_lt(agreement(labels, best$labels), 0.55)
  expect_gt(mean(averaged$drawn_labels == labels), 0.8)
  expect_gt(mean(likeliest(averaged$counts) == labels), 0.95)
})
