test_that("a sparse network is labelled well, and the doubt is stated", {
  use_seed(1)
  runs <- replicate(4, {
    x <- nsbm_simulate(avg_degree = 5)
    fit <- fit_by_likelihood(x, 3)
    c(
      accuracy = cluster_accuracy(fit, x), converged = fit$converged,
      certainty = mean(apply(fit$membership, 1, max))
    )
  })
  means <- rowMeans(runs)
  expect_gt(means[["accuracy"]], 0.8)
  expect_lt(abs(means[["certainty"]] - means[["accuracy"]]), 0.03)
  expect_identical(means[["converged"]], 1)
})

test_that("a fit keeps the model's constraints and conventions", {
  use_seed(2)
  x <- nsbm_simulate(n = 300, avg_degree = 15)
  for (corrected in c(FALSE, TRUE)) {
    fit <- fit_by_likelihood(x, 3, degree_corrected = corrected)
    labels <- unname(fit$labels)
    expect_identical(fit$labels, public_labels(labels, x$adjacency))
    expect_identical(labels, max.col(fit$membership, "first"))
    expect_equal(unname(rowSums(fit$membership)), rep(1, 300))
    expect_equal(unname(diag(fit$B)), rep(1, 3))
    expect_equal(as.vector(tapply(fit$lambda, labels, mean)), rep(1, 3))
    expect_gt(min(fit$theta, fit$lambda), 0)
    expect_equal(
      fit$rates, fit$theta * fit$B[labels, ]^fit$lambda,
      ignore_attr = TRUE
    )
  }
  expect_equal(as.vector(tapply(fit$popularity, labels, mean)), rep(1, 3))
})

test_that("results follow set.seed() on any number of threads", {
  use_seed(3)
  x <- nsbm_simulate(n = 1500, avg_degree = 8)
  fits <- lapply(c(1, 2), function(threads) {
    withr::local_options(nsbm.threads = threads)
    use_seed(4)
    fit <- fit_by_likelihood(x, 3, degree_corrected = TRUE)
    list(fit, confint(fit))
  })
  expect_identical(fits[[1]], fits[[2]])
})

test_that("given labels stay, however wrong", {
  use_seed(5)
  x <- nsbm_simulate(n = 150, avg_degree = 15)
  given <- sample(c("a", "b"), 150, replace = TRUE)
  fit <- fit_by_likelihood(x, labels = given)
  expect_identical(fit$communities[fit$labels], given)
  expect_equal(fit$membership, diag(2)[fit$labels, ], ignore_attr = TRUE)
  expect_false(any(fit$no_evidence))
})

test_that("one community has the Poisson likelihood of the senders' totals", {
  use_seed(6)
  x <- nsbm_simulate(n = 40, K = 1, avg_degree = 30, family = "poisson")
  fit <- fit_by_likelihood(x, 1)
  A <- dense_ties(x)
  cells <- dpois(A, rowSums(A) / 39, log = TRUE)
  expect_equal(as.numeric(logLik(fit)), sum(cells[row(A) != col(A)]))
  expect_equal(unname(fit$lambda), rep(1, 40))
  expect_equal(sum(fit$theta) * 39, sum(A))
})

test_that("non-respondents are placed, and isolated nodes are marked", {
  use_seed(7)
  x <- nsbm_simulate(n = 300, avg_degree = 25)
  A <- dense_ties(x)
  A[1:90, ] <- NA
  A[-(1:90), 1] <- 0
  fit <- fit_by_likelihood(A, 3)
  expect_gt(cluster_accuracy(unname(fit$labels), unname(x$labels)), 0.95)
  expect_identical(unname(is.na(fit$theta)), 1:300 <= 90)
  expect_identical(unname(which(fit$no_evidence)), 1L)
})

test_that("unobserved pairs are not taken for absent ties", {
  use_seed(8)
  x <- nsbm_simulate(n = 200, K = 2, beta = 0.4, theta = 0.5, lambda = 1)
  A <- dense_ties(x)
  between <- outer(x$labels, x$labels, "!=")
  A[between & runif(length(A)) < 0.5] <- NA
  fit <- fit_by_likelihood(A, 2)
  expect_equal(c(fit$B[1, 2], fit$B[2, 1]), c(0.4, 0.4), tolerance = 0.08)
  expect_equal(mean(fit$theta), 0.5, tolerance = 0.03)
})

test_that("a search that is cut short, or leaves a community empty, warns", {
  use_seed(9)
  x <- nsbm_simulate(n = 200, avg_degree = 10)
  expect_warning(
    fit <- fit_by_likelihood(x, 3, max_sweeps = 1),
    class = "nsbm_warning_convergence"
  )
  expect_false(fit$converged)
  expect_warning(
    warn_search(list(
      converged = TRUE, labels = c(1L, 2L, 2L), membership = diag(3),
      search = list(fallback = FALSE)
    )),
    "show only 2 communities. Some are empty",
    class = "nsbm_warning_empty"
  )
})

test_that("bad arguments are refused", {
  x <- clear_network()
  mistakes <- list(
    list(max_sweeps = 0), list(tolerance = -1), list(floor = 1),
    list(starts = 0), list(starts = 2.5), list(starts = NA)
  )
  for (bad in mistakes) {
    expect_error(
      do.call(fit_by_likelihood, c(list(x, 2), bad)), names(bad),
      class = "nsbm_error_argument"
    )
  }
})

test_that("tiny and degenerate networks give finite answers", {
  use_seed(10)
  shapes <- list(
    identity, function(A) A * (row(A) == 1), function(A) A * (col(A) == 1),
    function(A) diag(nrow(A)), function(A) A + t(A), function(A) A * 1e99,
    function(A) A * rlnorm(length(A), 0, 6), function(A) A * 0 + 1
  )
  for (shape in shapes) {
    for (n in c(2, 7)) {
      A <- shape(matrix(c(1, 1, rbinom(n^2 - 2, 1, 0.5)), n))
      fit <- quietly(
        fit_by_likelihood(A, sample(n, 1), degree_corrected = runif(1) < 0.5)
      )
      expect_true(all(is.finite(c(fit$membership, fit$rates, logLik(fit)))))
      expect_false(any(is.nan(confint(fit))))
    }
  }
})

test_that("the evidence finds the number of communities, even if it is 1", {
  use_seed(11)
  chosen <- function(x) select_k(x, 4L, "likelihood")$K
  noise <- nsbm_simulate(n = 200, K = 1, avg_degree = 15)
  expect_identical(chosen(nsbm_simulate(n = 300, avg_degree = 10)), 3L)
  expect_identical(chosen(noise), 1L)
  # With such heavy tails, about one network in forty seems to have two.
  heavy <- replicate(3, chosen(reweigh(noise, function(w) rlnorm(w, 0, 1.5))))
  expect_identical(median(heavy), 1L)
  even <- nsbm_simulate(n = 300, K = 1, theta = 0.02)$adjacency
  expect_identical(chosen(as_nominations(symmetrise(even, TRUE))), 1L)
})

test_that("a fit says when its communities are no better than one", {
  use_seed(1)
  printed <- function(x) {
    fit <- suppressWarnings(nsbm_fit(x, 2, method = "likelihood"))
    paste(capture.output(print(fit)), collapse = " ")
  }
  none <- nsbm_simulate(200, 1, avg_degree = 10)
  expect_match(printed(none), "the ties show only 1 community")
  expect_no_match(printed(clear_network()), "show only")
})
