pair_network <- function(x) {
  list(working = x$adjacency, degree_corrected = TRUE, inverse_temperature = 1)
}

test_that("with the labels held, the evidence is the integrated likelihood", {
  use_seed(1)
  x <- dependent_survey(90, K = 2)
  labels <- unname(x$labels)
  run <- propagate_pairs(pair_network(x), list(labels), 2L)[[1]]
  ties <- as.matrix(x$adjacency + Matrix::t(x$adjacency))
  weight <- rowsum(t(rowsum(ties, labels)), labels) / (1 + diag(2))
  degree <- c(rowsum(rowSums(ties), labels))
  expected <- outer(degree, degree) / sum(degree) / (1 + diag(2))
  block <- function(k, l, shape, mean) {
    y <- weight[k, l]
    stats::dnbinom(y, shape, mu = expected[k, l] * mean, log = TRUE) -
      stats::dpois(y, expected[k, l], log = TRUE) - expected[k, l]
  }
  between <- (weight[1, 2] + 0.5) / (expected[1, 2] + 0.5)
  inside <- between + (1 - between) * sum(degree) / degree
  sizes <- tabulate(labels)
  exact <- block(1, 1, 10, inside[1]) + block(2, 2, 10, inside[2]) +
    block(1, 2, 32, between) + sum(degree) / 2 - log(weight[1, 2] + 1.5) / 2 +
    lbeta(sizes[1] + 12, sizes[2] + 12) - lbeta(12, 12) + log(2)
  expect_equal(run$evidence, exact, tolerance = 1e-5)
})

test_that("a single community has no evidence, and labels have no order", {
  use_seed(1)
  x <- dependent_survey(120, K = 5, beta = 0.01)
  network <- pair_network(x)
  single <- propagate_pairs(network, list(rep(1L, 120)), 1L)[[1]]
  expect_equal(single$evidence, 0)
  start <- soft_labels(unname(x$labels), 5)
  runs <- propagate_pairs(network, list(start, start[, 5:1]), 5L)
  expect_equal(runs[[1]]$evidence, runs[[2]]$evidence, tolerance = 1e-4)
  expect_equal(
    runs[[1]]$membership, runs[[2]]$membership[, 5:1],
    tolerance = 1e-3
  )
})

test_that("labels start a run as their probabilities would", {
  use_seed(1)
  for (K in c(3L, 15L)) {
    x <- dependent_survey(40 * K, K, 0.1 / K)
    labels <- unname(x$labels)
    starts <- list(labels, diag(K)[labels, ])
    runs <- propagate_pairs(pair_network(x), starts, K, doubt = 0.1)
    expect_equal(runs[[1]], runs[[2]], tolerance = 1e-4)
  }
})

test_that("sparse messages give the beliefs of full ones", {
  use_seed(1)
  x <- dependent_survey(720, 12, 0.08, 0, 0, labels = rep(1:12, 60))
  labels <- unname(x$labels)
  full <- propagate_pairs(pair_network(x), list(labels), 12L, 0.1)[[1]]
  # Messages are sparse from 13 communities. This one has no tie to the others.
  A <- Matrix::bdiag(x$adjacency, 1 - diag(20))
  wider <- pair_network(as_nominations(A))
  start <- c(labels, rep(13L, 20))
  listed <- propagate_pairs(wider, list(start), 13L, 0.1)[[1]]
  apart <- rowSums(abs(listed$membership[1:720, 1:12] - full$membership)) / 2
  expect_lt(mean(apart), 0.03)
  expect_lt(certainty(full$membership), 0.99)
})

test_that("labels are accurate, and about as sure as they are right", {
  use_seed(1)
  found <- vapply(1:4, function(network) {
    x <- dependent_survey(450, beta = 0.07, closure = 0.5)
    fit <- quiet_nsbm(x, 3, starts = 4)
    c(cluster_accuracy(fit, x), certainty(fit$membership))
  }, numeric(2))
  expect_gt(mean(found[1, ]), 0.8)
  expect_lt(abs(diff(rowMeans(found))), 0.06)
})

test_that("a fit is the same on any number of threads", {
  x <- with_seed(1, dependent_survey(150))
  fits <- lapply(c(1, 3), function(threads) {
    withr::local_options(nsbm.threads = threads)
    with_seed(2, quiet_nsbm(x))
  })
  expect_identical(fits[[1]], fits[[2]])
})

test_that("a large survey stops at starts that end alike", {
  use_seed(1)
  x <- dependent_survey(9000, 4, 0.02)
  fit <- quiet_nsbm(x, 4)
  expect_gt(cluster_accuracy(fit, x), 0.93)
  expect_equal(nrow(fit$search$starts), 2)
})

test_that("tiny and odd networks give a whole fit", {
  use_seed(1)
  star <- matrix(0, 12, 12)
  star[-1, 1] <- 1
  networks <- list(
    matrix(1), diag(3), rbind(0:1, 0), 1 - diag(2), 1 - diag(6), star,
    star + t(star), kronecker(diag(6), 1 - diag(2)),
    as.matrix(Matrix::bdiag(1 - diag(3), matrix(0, 9, 9)))
  )
  for (M in networks) {
    for (K in list(NULL, min(4, nrow(M)))) {
      fit <- quiet_nsbm(M, K)
      expect_equal(unname(rowSums(fit$membership)), rep(1, nrow(M)))
      expect_true(all(fit$mechanisms >= 0) && sum(fit$mechanisms) <= 1)
      expect_false(anyNA(predict(fit, "1", names(fit$labels))))
    }
  }
})
