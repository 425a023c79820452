# A network's leading singular vectors, and the clustering of their rows into
# labels from 1 to K.

svd_options <- list(
  # From this many ties on, the accurate solver is too slow to be the default.
  large_ties = 2e5,
  # Below that, a few more passes cost little and buy the labels of the accurate
  # solver. Single precision does not reliably reach a smaller residual.
  fine_tolerance = 1e-5,
  # Each step of the fast solver has a dense cost that grows with K alone. It
  # pays from this many nodes, and this many for each K^2, up to `most_k`.
  fewest_nodes = 200, nodes_per_square = 12, most_k = 16
)

is_large <- function(A) length(A@x) >= svd_options$large_ties

# truncated_svd() for vectors that are to be clustered. Scaling the rows to
# length 1 would magnify single precision's noise in those that should be zero.
embedding_svd <- function(A, K, solver, spherical) {
  fewest <- max(svd_options$fewest_nodes, svd_options$nodes_per_square * K^2)
  pays <- K <= svd_options$most_k && nrow(A) >= fewest
  if (solver == "auto" && pays && !spherical && !is_large(A)) {
    return(truncated_svd(A, K, svd_options$fine_tolerance, "fast"))
  }
  truncated_svd(A, K, solver = solver)
}

# The K leading right singular vectors of a square dgCMatrix. `tolerance` binds
# the fast solver only. `solver = "fast"` tries it at any size, and `portable`
# keeps it to baseline instructions.
truncated_svd <- function(A, K, tolerance = 1e-3, solver = default_solver(),
                          portable = FALSE, max_restarts = 1000L) {
  if (length(A@x) == 0L) {
    return(list(vectors = diag(1, nrow(A), K), values = numeric(K), rank = 0L))
  }
  settings <- list(
    try_fast = solver == "fast" || (solver == "auto" && is_large(A)),
    tolerance = tolerance, portable = portable, max_restarts = max_restarts
  )
  svd <- run_core(
    "Finding singular vectors", cpp_truncated_svd, A, K, settings,
    seed = draw_seed()
  )
  if (!svd$converged) {
    abort(
      "The singular vectors did not converge for `K` = ", K, ". The singular ",
      "values lie too close to tell apart, as in a long chain or a lattice, ",
      "which has no communities to find. Try another `K`.",
      class = "convergence"
    )
  }
  svd$rank <- sum(svd$values > 0)
  svd
}

# The vectors past the rank are arbitrary.
ranked_vectors <- function(svd) {
  svd$vectors[, seq_len(svd$rank), drop = FALSE]
}

# Clustering the rows ----

# Differences below this share of the largest entry are rounding error.
embedding_precision <- 1e-8

# K-means. `spherical` clusters the rows' directions and ignores their lengths.
cluster_rows <- function(points, K, spherical = FALSE) {
  if (K == 1L) {
    return(rep(1L, nrow(points)))
  }
  stopifnot(is.finite(sum(points)))
  split <- if (spherical) split_directions else split_points
  check_split(split(points, K), K)
}

# Single linkage: the minimum spanning tree less its K - 1 longest edges.
cut_spanning_tree <- function(points, K) {
  if (K == 1L) {
    return(rep(1L, nrow(points)))
  }
  task <- "Building the spanning tree"
  check_split(run_core(task, cpp_cut_spanning_tree, points, K), K)
}

# `rough` labels take only a few restarts.
split_points <- function(points, K, rough = FALSE) {
  run_core("Clustering", cpp_kmeans, points, K, rough, seed = draw_seed())
}

# A row of zeros has no direction. Such rows join the largest cluster, and
# become one of their own only if the others cannot fill K.
split_directions <- function(points, K, rough = FALSE) {
  norms <- sqrt(rowSums(points^2))
  placed <- norms > embedding_precision * max(norms)
  directions <- points / ifelse(placed, norms, Inf)
  if (ncol(points) < K) directions <- merge_close_rows(directions)
  found <- if (any(placed) && !all(placed)) {
    split_points(directions[placed, , drop = FALSE], K, rough)
  }
  if (is.null(found)) {
    return(split_points(directions, K, rough))
  }
  replace(rep(which.max(tabulate(found)), length(placed)), placed, found)
}

# With fewer dimensions than clusters, rows that differ by rounding error alone
# could otherwise be split.
merge_close_rows <- function(points) {
  # An irrational step keeps simple values such as 1/2 off the grid's edges.
  step <- embedding_precision * pi * max(abs(points), .Machine$double.xmin)
  round(points / step) * step
}

check_split <- function(labels, K) {
  if (is.null(labels)) {
    abort(
      "`K` is ", K, ", but the embedding has fewer than ", K, " distinct ",
      "points: the ties do not tell that many groups apart. ",
      "Use a smaller `K`.",
      class = "k"
    )
  }
  labels
}
