test_that("accuracy is the best over all pairings of communities", {
  use_seed(1)
  pairings <- as.matrix(expand.grid(rep(list(1:5), 5)))
  pairings <- pairings[apply(pairings, 1, anyDuplicated) == 0, ]
  for (draw in 1:30) {
    labels <- sample(sample(5, 1), 25, replace = TRUE)
    truth <- sample(sample(5, 1), 25, replace = TRUE)
    best <- max(apply(pairings, 1, function(to) mean(to[labels] == truth)))
    expect_equal(cluster_accuracy(labels, truth), best)
  }
})

test_that("labels may be of any type, and are matched by name", {
  expect_equal(cluster_accuracy(c("x", "x", "y"), factor(c(9, 9, 2))), 1)
  labels <- c(a = 1, b = 1, c = 2, d = 2)
  truth <- c(e = 7, a = 5, c = 6, b = 5, d = 6)
  expect_equal(cluster_accuracy(labels, list(labels = truth)), 1)
  expect_equal(cluster_accuracy(1:5000, rep(1:2, 2500)), 2 / 5000)
})

test_that("labels that cannot be compared are refused", {
  refused <- function(pattern, ...) {
    expect_error(cluster_accuracy(...), pattern, class = "nsbm_error")
  }
  refused("`truth` has 2 values for 3 nodes", 1:3, 1:2)
  refused("`truth` is missing", 1:2, c(1, NA))
  refused("`labels` must be a vector", NULL, 1:2)
  refused("`labels` must be a vector", diag(2), 1:4)
  refused("more than 1,000 communities", 1:2000, 1:2000)
})

test_that("the adjusted Rand index counts pairs, however many the groups", {
  # Of 15 pairs, 6 and 3 share a group, and 2 do so in both.
  expected <- (2 - 6 * 3 / 15) / (4.5 - 6 * 3 / 15)
  expect_equal(adjusted_rand(rep(1:2, each = 3), rep(1:3, each = 2)), expected)
  twos <- rep(1:50000, each = 2)
  expect_equal(expect_silent(adjusted_rand(twos, twos)), 1)
})
