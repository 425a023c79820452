group_labels <- function(A, K, popularity = TRUE) {
  lapply(group_starts(network_of(A, K, popularity), K, 2L), `[[`, "labels")
}

test_that("searches among groups use every label, whatever the network", {
  use_seed(1)
  for (draw in 1:60) {
    n <- sample(2:40, 1)
    A <- random_ties(n, sample(c(0.02, 0.1, 0.5, 1), 1))
    A[1, 2] <- 1
    K <- sample(n, 1)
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

test_that("each cut of a tree merges two communities of the last", {
  use_seed(1)
  x <- dependent_survey(400, 5, 0.01)
  tree <- merge_trees(network_of(x, dependence = TRUE), list(NULL), 16L)[[1]]
  expect_gte(length(tree$cuts), 16)
  for (K in 2:16) {
    crossed <- table(cut_tree(tree, K), cut_tree(tree, K - 1L)) > 0
    expect_equal(dim(crossed), c(K, K - 1))
    expect_equal(sum(crossed), K)
  }
})

test_that("a tree first joins the halves of true communities", {
  use_seed(1)
  x <- dependent_survey(600, 4, 0.01)
  truth <- unname(x$labels)
  halves <- 2L * truth - sample(0:1, 600, replace = TRUE)
  network <- network_of(x, dependence = TRUE)
  trees <- merge_trees(network, list(halves, halves))
  expect_equal(cluster_accuracy(cut_tree(trees[[1]], 8L), halves), 1)
  expect_equal(cluster_accuracy(cut_tree(trees[[1]], 4L), truth), 1)
  expect_identical(proposed_k(trees), 4L)
})
