# Clustering the rows of an embedding into labels from 1 to K.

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
