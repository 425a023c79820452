# Repeated values leave the vectors free to rotate, so the test is that they
# are orthonormal and lie in the space that base svd() gives for their value.
expect_matches_svd <- function(dense, K, tolerance = 1e-7, ...) {
  ours <- truncated_svd(as_sparse(dense), K, ...)
  exact <- svd(dense)
  top <- exact$d[1]
  testthat::expect_lt(max(abs(ours$values - exact$d[1:K])) / top, tolerance)
  testthat::expect_lt(max(abs(crossprod(ours$vectors) - diag(K))), 1e-9)
  alike <- abs(outer(exact$d, exact$d[1:K], "-")) < 1e-4 * top
  outside <- crossprod(exact$v, ours$vectors) * !alike
  testthat::expect_lt(max(abs(outside)), 100 * tolerance)
  invisible(ours)
}

hard_matrices <- function() {
  hierarchy <- matrix(0, 5, 5)
  hierarchy[cbind(c(1, 1, 2, 2, 3, 4), c(2, 3, 3, 4, 5, 5))] <- 1
  classroom <- random_ties(25)
  square <- random_ties(60)
  star <- matrix(0, 50, 50)
  star[-1, 1] <- 1
  list(
    hierarchy = hierarchy,
    long_hierarchy = upper.tri(diag(80)) + 0,
    identical_classrooms = kronecker(diag(5), classroom),
    disconnected = as.matrix(Matrix::bdiag(classroom, square, 1)),
    cliques = kronecker(diag(6), 1 - diag(8)),
    rank_two = kronecker(diag(2), matrix(1, 30, 30)),
    symmetric = pmax(square, t(square)),
    bipartite = kronecker(1 - diag(2), pmax(classroom, t(classroom))),
    cycle = diag(40)[, c(2:40, 1)],
    star = star
  )
}

test_that("both solvers agree with svd() on hard matrices", {
  use_seed(1)
  for (dense in hard_matrices()) {
    for (K in c(1, 2, 4, 5)) {
      expect_matches_svd(dense, K)
      expect_matches_svd(dense, K, 1e-3, solver = "fast")
    }
  }
})

test_that("every network of 2 nodes, and random tiny ones, agree with svd()", {
  use_seed(2)
  for (code in 1:15) {
    for (K in 1:2) expect_matches_svd(matrix(bitwAnd(code, 2^(0:3)) > 0, 2), K)
  }
  for (trial in 1:150) {
    n <- sample(3:30, 1)
    dense <- random_ties(n, runif(1))
    dense[1, 2] <- 1
    expect_matches_svd(dense, sample(n, 1))
  }
})

test_that("the unit of the weights does not matter", {
  use_seed(3)
  dense <- random_ties(200) * rexp(200^2)
  for (unit in c(1e-200, 1e-30, 1e30, 1e200)) {
    expect_matches_svd(dense * unit, 3)
    fast <- expect_matches_svd(dense * unit, 3, 1e-3, solver = "fast")
    expect_equal(fast$solver, "fast")
  }
})

test_that("one huge weight does not drown the other vectors", {
  use_seed(4)
  dense <- random_ties(100)
  dense[3, 7] <- 1e9
  exact <- svd(dense)
  for (solver in c("accurate", "fast")) {
    ours <- truncated_svd(as_sparse(dense), 3, solver = solver)
    expect_equal(ours$values / exact$d[1:3], rep(1, 3), tolerance = 1e-6)
    cosines <- abs(colSums(ours$vectors * exact$v[, 1:3]))
    expect_equal(cosines, rep(1, 3), tolerance = 1e-6)
  }
})

test_that("the rank is reported, and low rank falls back to Spectra", {
  blocks <- as_sparse(kronecker(diag(2), matrix(1, 100, 100)))
  found <- truncated_svd(blocks, 4, solver = "fast")
  expect_equal(found$solver, "accurate")
  expect_equal(found$values, c(100, 100, 0, 0))
  expect_equal(found$rank, 2)
})

test_that("a result that fails the check in double precision is not used", {
  use_seed(5)
  dense <- random_ties(300)
  # Single precision cannot reach this, though its own estimate says it has.
  found <- truncated_svd(as_sparse(dense), 1, tolerance = 1e-9, solver = "fast")
  expect_equal(found$solver, "accurate")
  expect_equal(found$values, svd(dense)$d[1], tolerance = 1e-12)
})

test_that("each block width meets its tolerance, through restarts", {
  use_seed(6)
  A <- abs(Matrix::rsparsematrix(3000, 3000, 0.004))
  for (K in c(3, 7, 12, 20)) {
    fast <- truncated_svd(A, K, solver = "fast")
    expect_equal(fast$solver, "fast")
    image <- as.matrix(Matrix::crossprod(A, A %*% fast$vectors))
    residuals <- sweep(image, 2, fast$values^2, "/") - fast$vectors
    expect_lt(max(sqrt(colSums(residuals^2))), 1.1e-3)
    accurate <- truncated_svd(A, K, solver = "accurate")
    expect_equal(fast$values, accurate$values, tolerance = 1e-4)
  }
})

test_that("the fast solver finds every copy of a repeated value", {
  use_seed(7)
  classroom <- random_ties(200)
  A <- as_sparse(kronecker(diag(4), classroom))
  fast <- truncated_svd(A, 4, solver = "fast")
  expect_equal(fast$solver, "fast")
  expect_equal(fast$values, rep(svd(classroom)$d[1], 4), tolerance = 1e-5)
})

test_that("threads and instruction sets change no bit", {
  use_seed(8)
  A <- nsbm_simulate(20000, K = 6, beta = 0.1, avg_degree = 30)$adjacency
  for (solver in c("fast", "accurate")) {
    run <- function(threads, ...) {
      with_threads(threads, truncated_svd(A, 6, solver = solver, ...))
    }
    serial <- run(1)
    expect_equal(serial$solver, solver)
    expect_identical(run(2), serial)
    expect_identical(run(8, portable = TRUE), serial)
  }
})

test_that("failure to converge is an error", {
  chain <- Matrix::bandSparse(2000, k = c(-1, 1)) + Matrix::Diagonal(2000)
  expect_error(
    truncated_svd(as_nominations(chain)$adjacency, 3, max_restarts = 3),
    class = "nsbm_error_convergence"
  )
})

test_that("signs do not depend on the seed", {
  A <- with_seed(9, as_sparse(random_ties(50)))
  expect_equal(
    with_seed(1, truncated_svd(A, 3)$vectors),
    with_seed(2, truncated_svd(A, 3)$vectors),
    tolerance = 1e-7
  )
})

test_that("a column that holds most ties is summed whole", {
  use_seed(10)
  for (hub in c(1, 150, 300)) {
    dense <- random_ties(300, 0.002) * rexp(300^2)
    dense[, hub] <- 0.3
    found <- expect_matches_svd(dense, 2, 1e-3, solver = "fast")
    expect_equal(found$solver, "fast")
  }
})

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
