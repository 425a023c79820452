as_sparse <- function(dense) {
  at <- which(dense != 0, arr.ind = TRUE)
  Matrix::sparseMatrix(at[, 1], at[, 2], x = dense[at] + 0, dims = dim(dense))
}

random_ties <- function(n, density = 0.2) {
  matrix(stats::rbinom(n * n, 1, density), n)
}

# CRAN allows two.
with_threads <- function(threads, code) {
  if (Sys.getenv("NOT_CRAN") != "true") threads <- min(threads, 2)
  withr::with_options(list(nsbm.threads = threads), with_seed(1, code))
}

# Labels renumbered by first appearance, so that equal partitions are equal.
partition <- function(labels) {
  match(labels, unique(labels))
}

kmeans_cost <- function(points, labels) {
  centres <- rowsum(points, labels) / tabulate(labels)
  sum((points - centres[labels, , drop = FALSE])^2)
}
