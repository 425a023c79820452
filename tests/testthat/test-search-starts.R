group_labels <- function(A, K, popularity = TRUE) {
  network <- network_of(A, popularity)
  groups <- lapply(small_groups(network, K, K), `[[`, "labels")
  assembled(network, groups, c(K, K))
}

test_that("searches among groups use every label, whatever the network", {
  use_seed(1)
  for (draw in 1:60) {
    n <- sample(2:40, 1)
    A <- random_ties(n, sample(c(0.02, 0.1, 0.5, 1), 1))
    A[1, 2] <- 1
    K <- 1L + sample(n - 1L, 1)
    for (labels in group_labels(A, K, runif(1) < 0.5)) {
      expect_setequal(labels, seq_len(K))
    }
  }
})

test_that("groups find communities of unequal size", {
  use_seed(2)
  labels <- rep(1:6, c(15, 20, 25, 30, 40, 50))
  found <- group_labels(planted(labels, 0.3, 0.02), 6L)
  expect_gt(max(vapply(found, cluster_accuracy, 1, labels)), 0.95)
})

test_that("more groups than the cap still give the communities", {
  use_seed(4)
  labels <- rep(1:2, each = 60)
  pairs <- rep(list(1 - diag(2)), 200)
  A <- Matrix::bdiag(c(list(planted(labels, 0.3, 0)), pairs))
  found <- group_labels(A, 3L)[[1]]
  expect_false(any(found[1:60] %in% found[61:120]))
})

test_that("the halves of true communities are joined first", {
  use_seed(1)
  x <- dependent_survey(600, 4, 0.01)
  truth <- unname(x$labels)
  halves <- 2L * truth - sample(0:1, 600, replace = TRUE)
  network <- network_of(x, dependence = TRUE)
  found <- assembled(network, rep(list(halves), 3), c(8, 4, 2), c(8, 4, 8))
  expect_equal(cluster_accuracy(found[[1]], halves), 1)
  expect_equal(cluster_accuracy(found[[2]], truth), 1)
  expect_equal(cluster_accuracy(found[[3]], truth), 1)
})

test_that("many pieces without a tie between them are merged too", {
  use_seed(1)
  network <- network_of(Matrix::bdiag(rep(list(1 - diag(2)), 150)))
  labels <- assembled(network, list(rep(1:150, each = 2)), 20L)[[1]]
  expect_setequal(labels, 1:20)
  expect_identical(labels[c(TRUE, FALSE)], labels[c(FALSE, TRUE)])
})

test_that("small communities are told apart beside large ones", {
  use_seed(1)
  labels <- rep(1:5, c(600, 300, 150, 100, 50))
  found <- replicate(6, {
    x <- nsbm_simulate(labels = labels, avg_degree = 20)
    cluster_accuracy(quietly(fit_by_likelihood(x, 5)), x)
  })
  expect_gt(mean(found), 0.9)
})

test_that("singular vectors are kept until the weights change", {
  use_seed(1)
  network <- network_of(dependent_survey())
  vector_start(network, "right", 2L)
  vectors <- network$vectors$right
  expect_equal(dim(vectors), c(240, 3))
  vector_start(network, "left", 3L)
  expect_identical(network$vectors$right, vectors)
  expect_null(with_start_weights(network)$vectors$right)
})

test_that("held groups do not lead where they lose much evidence", {
  use_seed(2)
  network <- network_of(nsbm_simulate(600, K = 1, avg_degree = 5))
  search <- list(network = network, groups = new_groups(network, 3L, 3L))
  flat <- list(list(evidence = -10, K = 3L, filled = 0L))
  expect_identical(with_held_groups(search, flat), flat)
})
