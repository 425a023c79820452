test_that("early ranks that keep to a community are found among the rest", {
  use_seed(1)
  labels <- rep(1:3, each = 70)
  between <- c(0.05, 0.1, 0.3, 0.7, 1, 1, 1, 1)
  x <- as_nominations(ranked_names(labels, between), rank = TRUE)
  fit <- quiet_nsbm(x)
  expect_gt(cluster_accuracy(fit, labels), 0.92)
  expect_lt(cluster_accuracy(quiet_nsbm(x$adjacency, 3), labels), 0.85)
  table <- tidy(fit, "rank")
  expect_equal(table$ties, rep(210, 8))
  expect_lt(max(abs(table$inside - 1 / (1 + 2 * between))), 0.12)
  expect_true(all(table$conf.low[1:2] > 1))
  expect_true(all(table$conf.high[5:8] < 1))
  expect_output(print(fit), "Each rank follows B")
  ranks <- as.matrix(simulate(fit)[[1]]$ranks)
  inside <- outer(labels, labels, "==")
  expect_gt(mean(inside[ranks == 1]), mean(inside[ranks == 8]) + 0.3)
  expect_refusal(tidy(quiet_nsbm(x$adjacency, 1), "rank"), "argument", "ranks")
})

test_that("where everyone ranks everyone, B is highest within the groups", {
  use_seed(1)
  labels <- rep(1:3, 9)
  liking <- 2.5 * outer(labels, labels, "==") + stats::rnorm(27^2)
  diag(liking) <- -Inf
  # The second has ties between ranks.
  for (liking in list(liking, round(liking))) {
    R <- t(apply(-liking, 1, rank)) * (1 - diag(27))
    fit <- quiet_nsbm(as_nominations(R, rank = TRUE))
    expect_equal(cluster_accuracy(fit, labels), 1)
    expect_equal(max.col(fit$B), 1:3)
  }
})

test_that("lists of unequal length keep their ranks' counts", {
  use_seed(1)
  labels <- rep(1:2, 40)
  R <- ranked_names(labels, c(0.02, 0.05, 0.1, 0.3, 1))
  R[R > rep_len(1:5, 80)] <- 0
  fit <- quiet_nsbm(as_nominations(R, rank = TRUE), 2)
  expect_equal(fit$ranks$ties, 16 * 5:1)
  expect_gt(cluster_accuracy(fit, labels), 0.9)
})
