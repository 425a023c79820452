blobs <- function(sizes, dims, spread) {
  centres <- matrix(rnorm(length(sizes) * dims), ncol = dims)
  noise <- rnorm(sum(sizes) * dims, sd = spread)
  centres[rep(seq_along(sizes), sizes), , drop = FALSE] + noise
}

test_that("k-means finds the optimum that enumeration finds", {
  use_seed(1)
  every <- as.matrix(expand.grid(rep(list(1:3), 6)))
  every <- every[apply(every, 1, function(l) length(unique(l)) == 3), ]
  for (trial in 1:5) {
    points <- matrix(rnorm(12), 6)
    best <- min(apply(every, 1, kmeans_cost, points = points))
    expect_equal(kmeans_cost(points, cluster_rows(points, 3L)), best)
  }
})

test_that("k-means on a sample is as good as kmeans() on all points", {
  use_seed(2)
  points <- blobs(c(9000, 6000, 3000, 2000), 4, 0.5)
  theirs <- suppressWarnings(kmeans(points, 4, nstart = 5, iter.max = 100))
  ours <- kmeans_cost(points, cluster_rows(points, 4L))
  expect_lt(ours, theirs$tot.withinss * 1.0001)
})

test_that("the sample does not miss a tiny community", {
  use_seed(3)
  truth <- rep(1:3, c(30000, 30000, 5))
  points <- diag(1 / sqrt(tabulate(truth)))[truth, ] + rnorm(180015, sd = 1e-4)
  expect_equal(partition(cluster_rows(points, 3L)), truth)
})

test_that("a rare distinct point is found, and a lacking one is an error", {
  points <- cbind(rep(c(1, 2, 0), c(10000, 10000, 1)))
  for (cluster in list(cluster_rows, cut_spanning_tree)) {
    expect_equal(partition(cluster(points, 3L)), partition(points[, 1]))
    expect_error(cluster(points, 4L), "distinct", class = "nsbm_error_k")
  }
})

test_that("spherical k-means ignores lengths and rows of zeros", {
  use_seed(4)
  truth <- rep(1:2, c(40, 20))
  points <- (diag(2)[truth, ] + runif(120, 0, 0.1)) * exp(rnorm(60, sd = 2))
  labels <- cluster_rows(rbind(points, matrix(0, 90, 2)), 2L, spherical = TRUE)
  expect_equal(partition(labels), c(truth, rep(1, 90)))
})

test_that("the spanning tree equals single linkage", {
  use_seed(5)
  for (trial in 1:40) {
    dims <- sample(6, 1)
    points <- blobs(sample(2:150, 4), dims, 10^runif(1, -3, 0))
    points <- points[sample(nrow(points), replace = TRUE), , drop = FALSE]
    K <- sample(2:min(30, nrow(unique(points))), 1)
    single <- cutree(hclust(dist(points), "single"), K)
    expect_equal(partition(cut_spanning_tree(points, K)), partition(single))
  }
})

test_that("the spanning tree is exact across tasks and among equal lengths", {
  use_seed(6)
  points <- blobs(c(1500, 1500, 1500), 3, 0.2)
  single <- cutree(hclust(dist(points), "single"), 500)
  expect_equal(partition(cut_spanning_tree(points, 500L)), partition(single))

  grid <- as.matrix(expand.grid(c(1:40, 43:60), 1:50)) + 0
  expect_equal(partition(cut_spanning_tree(grid, 2L)), 1 + (grid[, 1] > 40))
})

test_that("threads change no label", {
  points <- with_seed(7, blobs(rep(4000, 5), 3, 1))
  for (cluster in list(cluster_rows, cut_spanning_tree)) {
    serial <- with_threads(1, cluster(points, 5L))
    expect_identical(with_threads(2, cluster(points, 5L)), serial)
    expect_identical(with_threads(8, cluster(points, 5L)), serial)
  }
})

test_that("no single move improves k-means, however the blocks are filled", {
  use_seed(8)
  for (n in c(5, 8, 9, 23, 40)) {
    points <- matrix(rnorm(2 * n), n)
    labels <- cluster_rows(points, 4L)
    movable <- which(tabulate(labels)[labels] > 1L)
    moved <- outer(movable, 1:4, Vectorize(function(i, k) {
      kmeans_cost(points, replace(labels, i, k))
    }))
    expect_equal(min(moved), kmeans_cost(points, labels))
  }
})
