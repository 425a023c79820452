sharp_network <- function(x, K) {
  with_parts(fresh_network(clearest_network(x, K), 3), K)
}

test_that("each cut of a tree merges two communities of the last", {
  use_seed(1)
  x <- dependent_survey(400, 5, 0.01)
  tree <- merge_trees(sharp_network(x, 5), list(NULL), 16L)[[1]]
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
  trees <- merge_trees(sharp_network(x, 4), list(halves, halves))
  expect_equal(cluster_accuracy(cut_tree(trees[[1]], 8L), halves), 1)
  expect_equal(cluster_accuracy(cut_tree(trees[[1]], 4L), truth), 1)
  expect_identical(trees_k(trees, 1L), 4L)
})

test_that("no cut joins large unconnected parts", {
  use_seed(1)
  parts <- replicate(3, dependent_survey(60, 1)$adjacency)
  x <- as_nominations(Matrix::bdiag(parts))
  x <- among_nodes(x, searched_nodes(x, 3L))
  trees <- merge_trees(sharp_network(x, 3), list(NULL), 8L)
  expect_false(has_cut(trees, 2L))
  part <- (as.integer(x$nodes$name) - 1) %/% 60
  expect_gt(cluster_accuracy(cut_tree(trees[[1]], 3L), part + 1), 0.97)
})
