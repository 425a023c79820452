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

test_that("a tree of waves charges once for a label that is kept", {
  use_seed(1)
  labels <- moving_labels(400, 4)
  x <- as_survey(planted_waves(labels, 0.15, names = 3), NULL, TRUE)
  network <- weighted_network(x, new_specification(TRUE, TRUE))
  truth <- labels[cell_places(x)]
  halves <- 2L * truth - network$node %% 2L
  expect_identical(proposed_k(merge_trees(network, list(halves))), 4L)
  # The same ties are too few for labels that are each of another person.
  network$node <- seq_along(truth)
  expect_identical(proposed_k(merge_trees(network, list(halves))), 1L)
})

test_that("crossings lead to better divisions of a school", {
  network <- network_of(add_health_school(59), 6L)
  use_seed(1)
  evidence <- vapply(c(FALSE, TRUE), function(crossed) {
    starts <- group_starts(network, 6L, 8L, crossed)
    mean(field_of(propagate(network, starts, 6L), "evidence"))
  }, 1)
  expect_gt(diff(evidence), 15)
})

test_that("with communities to spare, small ones are told apart", {
  use_seed(1)
  labels <- rep(1:5, c(600, 300, 150, 100, 50))
  found <- replicate(4, {
    x <- nsbm_simulate(labels = labels, avg_degree = 20)
    network <- network_of(x, 5L, FALSE)
    accuracy <- function(starts) {
      cluster_accuracy(ranked_runs(network, starts, 5L)[[1]]$labels, x)
    }
    c(
      accuracy(spare_starts(network, 5L, start_source(network))),
      accuracy(group_starts(network, 5L, 2L))
    )
  })
  expect_gt(mean(found[1, ]), 0.78)
  expect_lt(mean(found[2, ]), 0.72)
})

test_that("singular vectors are kept until the weights change", {
  use_seed(1)
  network <- network_of(dependent_survey(), 3L)
  start_source(network)("right", 3L)
  vectors <- network$vectors$right
  expect_equal(dim(vectors), c(240, 3))
  start_source(network)("right", 2L)
  expect_identical(network$vectors$right, vectors)
  expect_null(with_start_weights(network)$vectors$right)
})
