printed <- function(x) {
  gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))
}

test_that("a fit and its summary are laid out as before", {
  labels <- rep(c("{up}", "%s down"), each = 4)
  A <- ifelse(outer(labels, labels, "=="), 8, c(1, 2, 4, 8) / 2)
  A[, 1:4] <- 2 * A[, 1:4]
  A[8, ] <- NA
  fit <- moments_fit(A, labels = labels)
  expect_snapshot(fit)
  expect_snapshot(summary(fit))
})

test_that("every kind of fit prints and summarises itself", {
  x <- clear_network()
  for_each_fit(x, K = 2, function(fit) {
    expect_match(printed(fit), paste("fitted by", fit$method))
    expect_identical(
      grepl("degree-corrected", printed(fit)), fit$degree_corrected
    )
    found <- summary(fit)
    expect_equal(found$communities$size, c(30, 20))
    expect_equal(
      found$communities$theta, as.vector(tapply(fit$theta, fit$labels, median))
    )
    expect_false(grepl("NA|NaN|NULL", printed(found)))
  })
})

test_that("print() repeats what the fit warned of", {
  use_seed(1)
  x <- nsbm_simulate(n = 300, avg_degree = 4)
  text <- printed(quietly(moments_fit(x, labels = x$labels)))
  expect_match(text, "too sparse for moments. Use nsbm")
  expect_match(
    printed(quietly(moments_fit(x, K = 1))), "not identified in community 1"
  )
  expect_match(
    printed(summary(quietly(moments_fit(x, K = 13)))),
    "B is too large.*named nobody.*No evidence for the label"
  )
})

test_that("a likelihood fit tells how it ended", {
  x <- clear_network()
  fit <- nsbm_fit(x, labels = x$labels, method = "likelihood")
  expect_match(printed(fit), "Converged; a node's label has probability 1 ")
  fit$converged <- FALSE
  fit$labels[] <- match("1", fit$communities)
  expect_match(printed(summary(fit)), "Did not converge.*show only 1 community")
})

test_that("the summary suggests degree correction only where it is needed", {
  use_seed(2)
  summarise <- function(x, ..., method = "moments") {
    summary(quietly(nsbm_fit(x, labels = x$labels, method = method, ...)))
  }
  suggests <- function(found) any(grepl("degree_corrected", found$notes))
  even <- list(
    nsbm_simulate(), nsbm_simulate(family = "poisson", avg_degree = 500),
    nomination_simulate(max_names = 5, respondents = 0.6)
  )
  for (x in even) {
    expect_equal(summarise(x)$dispersion, 1, tolerance = 0.15)
    expect_false(suggests(summarise(x)))
  }
  uneven <- nsbm_simulate(popularity = runif(1200, 0.4, 1.6))
  expect_true(suggests(summarise(uneven)))
  expect_false(suggests(summarise(uneven, degree_corrected = TRUE)))
})

test_that("hundreds of communities are listed only in part", {
  labels <- rep(1:300, 2)
  fit <- quiet_fit(1 * outer(labels, labels, "=="), labels = labels)
  found <- summary(fit)
  expect_identical(nrow(found$communities), 300L)
  for (shown in list(fit, found)) {
    expect_match(printed(shown), "and 200 more, all in")
    expect_lt(length(utils::capture.output(print(shown))), 130L)
  }
})
