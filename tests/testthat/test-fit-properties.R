# A few nodes with ties of any density and unit, and answers missing at random.
odd_network <- function() {
  n <- sample(2:12, 1)
  weights <- switch(sample(4, 1),
    1,
    rpois(n * n, 3),
    rexp(n * n) * 10^sample(c(-30, -3, 0, 30), 1),
    10^runif(n * n, -20, 20)
  )
  A <- random_ties(n, sample(c(0.05, 0.3, 0.9, 1), 1)) * weights
  if (runif(1) < 0.3) A[lower.tri(A)] <- 0
  if (runif(1) < 0.3) A[runif(n * n) < 0.4] <- NA
  if (runif(1) < 0.3) A[runif(n) < 0.4, ] <- NA
  A[1, 2] <- max(A[1, 2], weights[1], 1e-30, na.rm = TRUE)
  A
}

# The names of the promises that a fit breaks.
broken_promises <- function(fit) {
  asked <- fit$network$nodes$responded
  labels <- fit$labels[asked]
  answering <- unique(labels)
  near_one <- function(values, by) all(abs(tapply(values, by, mean) - 1) < 1e-6)
  estimates <- cbind(fit$theta, fit$lambda, fit$rates)
  kept <- c(
    finite = all(is.finite(c(estimates[asked, ], fit$B[answering, ]))),
    absent = all(is.na(estimates[!asked, ])),
    diagonal = all(diag(fit$B)[answering] == 1),
    positive = all(fit$theta[asked] > 0) && all(fit$rates[asked, ] >= 0),
    lambda = near_one(fit$lambda[asked], labels),
    popularity = !fit$degree_corrected || near_one(fit$popularity, fit$labels)
  )
  names(kept)[!kept %in% TRUE]
}

test_that("renumbering the nodes only renumbers the fit", {
  use_seed(1)
  for (family in c("bernoulli", "poisson")) {
    x <- nsbm_simulate(
      labels = rep(1:3, c(40, 60, 80)), theta = runif(180, 0.3, 0.7),
      lambda_spread = 0.5, family = family
    )
    A <- as.matrix(x$adjacency)
    A[sample(180, 10), ] <- NA
    A[sample(length(A), 300)] <- NA
    order <- sample(180)
    for_each_fit(A, K = 3, function(fit) {
      moved <- quietly(nsbm_fit(
        A[order, order],
        K = 3, method = fit$method, degree_corrected = fit$degree_corrected
      ))
      tolerance <- if (fit$method == "moments") 1e-8 else 1e-3
      expect_identical(moved$labels, fit$labels[order])
      expect_equal(moved$B, fit$B, tolerance = tolerance)
      expect_equal(moved$lambda, fit$lambda[order], tolerance = tolerance)
      expect_equal(
        fitted(moved), fitted(fit)[order, order],
        tolerance = tolerance
      )
    })
  }
})

test_that("fits keep the constraints of Proposition 2", {
  use_seed(2)
  for (draw in 1:6) {
    K <- sample(2:4, 1)
    x <- nomination_simulate(
      n = 150, B = matrix(runif(K^2), K), avg_degree = sample(c(4, 30), 1),
      lambda_spread = 1, respondents = 0.8, family = "poisson"
    )
    for_each_fit(x, K = K, function(fit) {
      expect_identical(broken_promises(fit), character())
    })
  }
})

test_that("the truth is recovered better as the network grows", {
  use_seed(3)
  for (method in fit_methods) {
    errors_at <- function(n) {
      x <- nsbm_simulate(
        theta = runif(n, 0.1, 0.3), beta = 0.4, lambda_spread = 0.7
      )
      fit <- quietly(nsbm_fit(x, K = 3, method = method))
      c(
        labels = 1 - cluster_accuracy(fit, x), mean = relative_error(fit, x),
        theta = mean(abs(fit$theta - x$theta)),
        lambda = mean(abs(fit$lambda - x$lambda)), B = max(abs(fit$B - x$B))
      )
    }
    # One small network can be lucky.
    errors <- cbind(
      rowMeans(replicate(4, errors_at(100))),
      rowMeans(replicate(4, errors_at(300))), errors_at(900)
    )
    expect_true(all(errors[, 3] <= errors[, 2] & errors[, 3] < errors[, 1]))
    expect_true(all(errors[, 3] < c(0.01, 0.02, 0.03, 0.25, 0.03)))
  }
})

test_that("no odd network gives a respondent NaN or Inf", {
  use_seed(4)
  for (draw in 1:40) {
    A <- odd_network()
    labels <- sample(sample(4, 1), nrow(A), replace = TRUE)
    check <- function(fit) {
      expect_identical(broken_promises(fit), character(), info = draw)
    }
    for_each_fit(A, check, labels = labels)
    # A K beyond the distinct points is the one refusal allowed.
    tryCatch(for_each_fit(A, check, K = 2), nsbm_error_k = identity)
  }
})

test_that("no option of the moments gives a respondent NaN or Inf", {
  use_seed(5)
  options <- list(
    list(smoothing = "add_one"), list(support = "all"),
    list(floor = 1e-5, lambda_min = 0), list(floor = 1e-100)
  )
  for (draw in 1:120) {
    A <- odd_network()
    labels <- sample(3, nrow(A), replace = TRUE)
    arguments <- c(list(A, labels = labels), sample(options, 1)[[1]])
    fit <- quietly(do.call(nsbm_fit, arguments))
    expect_identical(broken_promises(fit), character(), info = draw)
  }
})

test_that("every method of a fit works on odd networks", {
  use_seed(6)
  for (draw in 1:12) {
    A <- odd_network()
    for_each_fit(A, labels = sample(3, nrow(A), TRUE), function(fit) {
      expect_output(print(summary(fit)), "Connection strength")
      expect_s3_class(as_nominations(simulate(fit)[[1]]), "nominations")
      expect_false(anyNA(nsbm_gof(fit, nsim = 10)$statistics))
    })
  }
})

test_that("a tie counts though its target's popularity is lost in rounding", {
  A <- matrix(NA_real_, 5, 5)
  A[1, 2] <- 1e-8
  A[4, ] <- c(0, 0, 0, 1e12, 0)
  labels <- c("b", "a", "b", "a", "a")
  fit <- quietly(moments_fit(A, labels = labels, degree_corrected = TRUE))
  expect_identical(broken_promises(fit), character())
  expect_equal(predict(fit, "1", "2") / 1e-8, 1, tolerance = 1e-4)
})
