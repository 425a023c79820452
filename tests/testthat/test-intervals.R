# The share of each parameter's 80% intervals that hold the truth.
coverage <- function(x, fit) {
  shared <- table(factor(fit$labels, seq_len(fit$K)), x$labels)
  true <- c(clue::solve_LSAP(unclass(shared), maximum = TRUE))
  x$strength <- (rowsum(x$rates, x$labels) / tabulate(x$labels))[true, true]
  x$B <- x$B[true, true]
  vapply(interval_parameters, function(parm) {
    ends <- confint(fit, parm, 0.8)
    covered <- ends[, 1] <= c(x[[parm]]) & c(x[[parm]]) <= ends[, 2]
    mean(covered[ends[, 1] < ends[, 2]])
  }, numeric(1))
}

test_that("intervals cover the truth about as often as they claim", {
  use_seed(1)
  runs <- replicate(25, {
    x <- nsbm_simulate(n = 400, avg_degree = 25)
    coverage(x, fit_by_likelihood(x, labels = x$labels))
  })
  expect_gt(min(rowMeans(runs)), 0.68)
  expect_lt(max(rowMeans(runs)), 0.92)
})

test_that("intervals still cover when some labels are estimated wrongly", {
  use_seed(4)
  runs <- replicate(25, {
    x <- nsbm_simulate(n = 400, beta = 0.3, avg_degree = 15)
    fit <- fit_by_likelihood(x, 3)
    c(accuracy = cluster_accuracy(fit, x), coverage(x, fit))
  })
  expect_lt(mean(runs["accuracy", ]), 0.98)
  expect_gt(min(rowMeans(runs[-1, ])), 0.65)
  expect_lt(max(rowMeans(runs[-1, ])), 0.92)
})

test_that("confint() names its rows and columns, and nests its levels", {
  fit <- fit_by_likelihood(clear_network(), 2)
  wide <- confint(fit)
  narrow <- confint(fit, level = 0.5)
  expect_identical(colnames(wide), c("2.5 %", "97.5 %"))
  expect_identical(
    rownames(wide)[c(2, 7, 9, 108)],
    c("B[2,1]", "strength[1,2]", "theta[node 50]", "lambda[node 1]")
  )
  estimate <- c(fit$B, connection_strength(fit), fit$theta, fit$lambda)
  ordered <- cbind(wide[, 1], narrow[, 1], estimate, narrow[, 2], wide[, 2])
  expect_false(any(apply(ordered, 1, is.unsorted)))
  expect_identical(confint(fit, "B"), wide[1:4, ])
})

test_that("a block without ties has a tight upper limit", {
  use_seed(2)
  x <- nsbm_simulate(n = 60, beta = 0, theta = 0.2, lambda = 1)
  ends <- confint(fit_by_likelihood(x, 3), "strength")
  expect_lt(max(ends[diag(3) == 0, 2]), 0.04)
})

test_that("non-respondents have no intervals", {
  A <- dense_ties(clear_network())
  A[1:3, ] <- NA
  ends <- confint(fit_by_likelihood(A, 2), c("theta", "lambda"))
  expect_identical(unname(which(is.na(ends[, 1]))), c(1:3, 51:53))
})

test_that("BIC prefers the true number of communities", {
  use_seed(3)
  x <- nsbm_simulate(n = 300, avg_degree = 15)
  criteria <- vapply(1:4, function(K) BIC(quietly(fit_by_likelihood(x, K))), 1)
  expect_identical(which.min(criteria), 3L)
})

test_that("a moments fit, bad arguments and edited fits are refused", {
  x <- clear_network()
  moments <- quietly(moments_fit(x, 2))
  expect_error(confint(moments), "biased.*nsbm", class = "nsbm_error")
  expect_error(logLik(moments), "likelihood", class = "nsbm_error_method")
  fit <- fit_by_likelihood(x, 2)
  for (parm in list("rho", "B[3,1]", 0, 1e6, c(1, -2), character(), NA)) {
    expect_error(confint(fit, parm), "`parm`", class = "nsbm_error_argument")
  }
  for (level in list(0, 1, NA, "high", c(0.5, 0.9))) {
    expect_error(confint(fit, level = level), "`level`", class = "nsbm_error")
  }
  fit$posterior$senders$counts <- fit$posterior$senders$counts[1:2, ]
  expect_error(confint(fit), class = "nsbm_error_damaged")
})

test_that("intervals of B allow for few ties and for undirected ones", {
  use_seed(5)
  outside <- function(fit) confint(fit, "B")[c(row(fit$B) != col(fit$B)), ]
  covered <- function(ends, B) mean(ends[, 1] < B & B < ends[, 2])
  sparse <- replicate(20, {
    x <- nsbm_simulate(n = 900, avg_degree = 5)
    covered(outside(quietly(fit_by_likelihood(x, 3))), 0.2)
  })
  expect_gt(mean(sparse), 0.85)
  undirected <- replicate(30, {
    A <- planted(rep(1:3, each = 80), 0.14, 0.035, directed = FALSE)
    covered(outside(fit_by_likelihood(A, 3)), 0.25)
  })
  expect_gt(mean(undirected), 0.85)
})

test_that("where labels are in doubt, strengths are as unsure as they say", {
  use_seed(1)
  errors <- replicate(12, {
    x <- nsbm_simulate(avg_degree = 5)
    fit <- quietly(fit_by_likelihood(x, 3))
    own <- apply(table(fit$labels, x$labels), 1, which.max)
    truth <- diag(rowsum(x$rates, x$labels) / tabulate(x$labels))[own]
    ends <- log(confint(fit, "strength")[c(1, 5, 9), ])
    (rowMeans(ends) - log(truth)) / (ends[, 2] - ends[, 1]) * 2 * qnorm(0.975)
  })
  expect_lt(sqrt(mean(errors^2)), 1.2)
})

test_that("the expected totals of the blocks are those of dense algebra", {
  use_seed(1)
  for (K in c(1L, 3L, 14L)) {
    x <- as_nominations(random_ties(40) * runif(1600))
    A <- as.matrix(x$adjacency) / mean(x$adjacency@x)
    chances <- proportions(matrix(runif(40 * K)^30, 40), 1L)
    total <- function(p) unname(crossprod(p, A %*% p)) + 1
    expect_equal(
      expected_blocks(x, chances),
      list(total = total(chances), known = total(chances^2) / total(chances)),
      tolerance = 1e-5
    )
  }
})
