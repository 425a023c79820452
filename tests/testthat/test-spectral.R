spectral_methods <- list(right_sc, right_smst, left_sc, symmetric_sc)

test_that("each method embeds the matrix that it is defined on", {
  use_seed(1)
  dense <- random_ties(60) * rpois(3600, 2)
  same_vectors <- function(clusters, exact) {
    expect_equal(abs(colSums(clusters$embedding * exact)), rep(1, 3))
  }
  same_vectors(right_sc(dense, 3), svd(dense)$v[, 1:3])
  same_vectors(right_smst(dense, 3), svd(dense)$v[, 1:3])
  same_vectors(left_sc(dense, 3), svd(dense)$u[, 1:3])
  both <- eigen(pmax(dense, t(dense)))
  largest <- order(-abs(both$values))[1:3]
  same_vectors(symmetric_sc(dense, 3), both$vectors[, largest])
  expect_equal(right_sc(dense, 3)$singular_values, svd(dense)$d[1:3])
})

test_that("the right vectors hold the communities, and the left ones do not", {
  use_seed(2)
  network <- nsbm_simulate(900, avg_degree = 45)
  score <- function(method, ...) {
    cluster_accuracy(method(network, 3, ...)$labels, network$labels)
  }
  expect_gt(score(right_sc), 0.98)
  expect_gt(score(right_sc, spherical = TRUE), 0.98)
  expect_lt(score(left_sc), 0.8)

  mean <- network$rates[, network$labels]
  for (method in list(right_sc, right_smst)) {
    found <- method(unname(mean), 3)$labels
    expect_equal(partition(found), partition(network$labels))
  }
})

test_that("labels are named, and numbered from the most nominated", {
  dense <- kronecker(diag(c(1, 3, 2)), matrix(1, 4, 4))
  dimnames(dense) <- list(letters[1:12], letters[1:12])
  expected <- setNames(rep(c(3L, 1L, 2L), each = 4), letters[1:12])
  for (method in spectral_methods) {
    clusters <- method(dense, 3)
    expect_identical(clusters$labels, expected)
    expect_identical(rownames(clusters$embedding), letters[1:12])
    expect_identical(unname(method(dense, 1)$labels), rep(1L, 12))
  }
})

test_that("renumbering the nodes only renumbers the result", {
  use_seed(3)
  A <- nsbm_simulate(300, avg_degree = 30, beta = 0.1)$adjacency
  order <- sample(300)
  for (method in list(right_sc, right_smst)) {
    straight <- method(A, 3)
    shuffled <- method(A[order, order], 3)
    expect_identical(shuffled$labels, straight$labels[order])
    expect_equal(shuffled$embedding, straight$embedding[order, ],
      tolerance = 1e-4
    )
  }
})

test_that("nodes without evidence are flagged", {
  use_seed(4)
  dense <- random_ties(30, 0.5)
  dense[, c(2, 9)] <- 0
  dense[c(5, 9), ] <- 0
  flagged <- function(method) unname(which(method(dense, 2)$no_evidence))
  expect_equal(flagged(right_sc), c(2, 9))
  expect_equal(flagged(left_sc), c(5, 9))
  expect_equal(flagged(symmetric_sc), 9)
  expect_output(print(right_sc(dense, 2)), "2 nodes.*\"2\" and \"9\"")
})

test_that("an unobserved pair counts as the respondent's mean, not as zero", {
  use_seed(5)
  dense <- random_ties(40, 0.4)
  dense[sample(which(row(dense) != col(dense)), 200)] <- NA
  filled <- ifelse(is.na(dense), rowMeans(dense, na.rm = TRUE), dense)
  expect_equal(right_sc(dense, 3)$singular_values, svd(filled)$d[1:3])
})

test_that("a rank below K warns, and too few distinct points is an error", {
  columns <- outer(rep(1, 12), rep(1:3, each = 4))
  expect_warning(found <- right_sc(columns, 3), class = "nsbm_warning_rank")
  expect_equal(unname(found$labels), rep(3:1, each = 4))
  for (method in list(right_sc, right_smst)) {
    expect_error(method(columns, 4), "distinct", class = "nsbm_error_k")
  }
  expect_error(right_sc(columns, 2, spherical = TRUE), class = "nsbm_error_k")
})

test_that("bad arguments name their cause", {
  dense <- 1 - diag(4)
  for (K in list(0, 5, 1.5, NA, Inf, "2", 1:2, NULL, TRUE)) {
    expect_error(right_sc(dense, K), "`K` must be", class = "nsbm_error_k")
  }
  expect_error(right_sc(dense), "missing", class = "nsbm_error_k")
  expect_error(right_sc(0 * dense, 2), "no ties", class = "nsbm_error")
  expect_error(right_sc(dense, 2, NA), "`spherical`", class = "nsbm_error")
  expect_error(right_sc(dense, 2, solver = 1), "`solver`", class = "nsbm_error")
})

test_that("large networks take the fast solver unless told otherwise", {
  use_seed(6)
  network <- nsbm_simulate(6000)
  fast <- right_sc(network, 3)
  accurate <- right_sc(network, 3, solver = "accurate")
  expect_equal(c(fast$solver, accurate$solver), c("fast", "accurate"))
  expect_equal(fast$embedding, accurate$embedding, tolerance = 1e-3)
  expect_gt(mean(fast$labels == accurate$labels), 0.999)
  withr::local_options(nsbm.solver = "accurate")
  expect_equal(right_sc(network, 3)$solver, "accurate")
})

test_that("results are identical on any threads and after a fork", {
  network <- with_seed(7, nsbm_simulate(10000, avg_degree = 25))
  run <- function(threads) with_threads(threads, right_sc(network, 3))
  serial <- run(1)
  expect_identical(run(2), serial)
  expect_identical(run(8), serial)
  skip_on_os("windows")
  forked <- parallel::mclapply(c(2, 8), run, mc.cores = 2)
  expect_identical(forked, list(serial, serial))
})

test_that("middling networks get the accurate solver's result", {
  use_seed(8)
  for (design in list(c(300, 3, 15), c(1200, 3, 50), c(900, 6, 40))) {
    K <- design[2]
    x <- nsbm_simulate(design[1], K, 0.1, avg_degree = design[3])
    fast <- with_seed(1, right_sc(x, K))
    accurate <- with_seed(1, right_sc(x, K, solver = "accurate"))
    expect_equal(c(fast$solver, accurate$solver), c("fast", "accurate"))
    expect_equal(fast$embedding, accurate$embedding, tolerance = 1e-3)
    expect_equal(fast$singular_values, accurate$singular_values,
      tolerance = 1e-5
    )
    expect_gt(cluster_accuracy(fast, accurate), 0.995)
  }
})

test_that("spherical clustering gives a stray pair no direction", {
  use_seed(9)
  A <- nsbm_simulate(300, avg_degree = 30)$adjacency
  pairs <- kronecker(diag(20), 1 - diag(2))
  labels <- right_sc(Matrix::bdiag(A, pairs), 3, spherical = TRUE)$labels
  expect_length(unique(labels[-(1:300)]), 1L)
})
