test_that("fitted() and predict() give the mean that coef() describes", {
  use_seed(1)
  x <- clear_network()
  from <- sample(50, 20)
  to <- sample(50, 20)
  for_each_fit(x, K = 2, function(fit) {
    found <- coef(fit)
    expect_named(
      found, c("B", "theta", "lambda", if (fit$degree_corrected) "popularity")
    )
    means <- unname(found$theta * found$B[fit$labels, fit$labels]^found$lambda)
    if (fit$degree_corrected) means <- t(t(means) * unname(found$popularity))
    expect_equal(unname(fitted(fit)), means)
    expect_identical(dimnames(fitted(fit)), dimnames(x$adjacency))
    expect_equal(predict(fit, from, to), means[cbind(from, to)])
    expect_equal(predict(fit, 3, to), means[3, to])
    expect_equal(predict(fit, from, 3), means[from, 3])
    expect_identical(predict(fit), fitted(fit))
  })
})

test_that("pairs may be names, factors or a table", {
  fit <- moments_fit(clear_network(), labels = rep(1:2, c(20, 30)))
  from <- c("node 50", "node 1")
  to <- c("node 2", "node 49")
  means <- fitted(fit)[cbind(from, to)]
  expect_identical(predict(fit, from, to), means)
  expect_identical(predict(fit, factor(from), factor(to)), means)
  expect_identical(predict(fit, cbind(from, to)), means)
  expect_identical(predict(fit, newdata = data.frame(to, 0, from)), means)
  expect_identical(predict(fit, character(), character()), numeric())
})

test_that("numbers that could be names are not guessed in silence", {
  A <- dense_ties(clear_network())
  dimnames(A) <- rep(list(c("100000", 49:1)), 2)
  fit <- moments_fit(A, K = 2)
  expect_warning(predict(fit, 2, "3"), class = "nsbm_warning_node")
  expect_identical(predict(fit, 2, 3, by = "position"), fitted(fit)[2, 3])
  expect_identical(predict(fit, 1e5, 3, by = "name"), fitted(fit)[1, "3"])
})

test_that("ties from a non-respondent have no mean, and ties to one do", {
  A <- dense_ties(clear_network())
  A[1, ] <- NA
  for_each_fit(A, K = 2, function(fit) {
    expect_identical(is.na(predict(fit, 1:2, 2:1)), c(TRUE, FALSE))
  })
})

test_that("a large fit predicts pairs but refuses the dense matrix", {
  use_seed(2)
  x <- nsbm_simulate(n = 20001, avg_degree = 2)
  fit <- quietly(moments_fit(x, labels = x$labels))
  expect_error(fitted(fit), "Use predict", class = "nsbm_error_limit")
  expect_equal(predict(fit, 20001, 20001), fit$theta[[20001]])
})

test_that("pairs that name no node are refused", {
  fit <- moments_fit(clear_network(), K = 2)
  refused <- function(pattern, ...) {
    expect_error(predict(fit, ...), pattern, class = "nsbm_error")
  }
  refused("names that no node has: \"\\{x\\}\"", "{x}", 1)
  for (bad in c(0, 51, 1.5, NA, Inf)) refused("from 1 to 50", 1, bad)
  refused("`from` has 2 nodes and `to` has 3", 1:2, 1:3)
  refused("either as `from` and `to`", 1:2)
  refused("either as `from` and `to`", newdata = diag(3))
  refused("node names or positions", TRUE, 1)
  refused("numbers when by", "node 1", 1, by = "position")
  refused("Unused argument", 1, 2, kind = "link")
})

test_that("the mean of a binary tie is at most 1, and that of a count is not", {
  use_seed(9)
  chance <- pmin(outer(runif(60, 0.1, 1), rep(c(4, 0.2), c(6, 54))), 1)
  A <- matrix(rbinom(3600, 1, chance), 60)
  for (method in fit_methods) {
    fit <- function(A) {
      quietly(nsbm_fit(A, 1, method = method, degree_corrected = TRUE))
    }
    binary <- fit(A)
    expect_gt(max(dense_mean(binary)), 1)
    expect_equal(unname(fitted(binary)), pmin(dense_mean(binary), 1))
    expect_equal(predict(binary, c(row(A)), c(col(A))), c(fitted(binary)))
    expect_gt(max(fitted(fit(2 * A))), 2)
  }
})
