#' Share of nodes in the right community
#'
#' Communities have no natural numbers, so each community of `labels` is paired
#' with at most one of `truth`, in the way that gets the most nodes right.
#'
#' @param labels,truth Vectors of any type with a community for each node, or
#'   results that hold `$labels`, such as fits and simulated networks. They may
#'   have different numbers of communities. If both have node names, they are
#'   matched by name, and `truth` may cover further nodes. Nodes that are
#'   `NA` in `labels` are left out.
#' @return A number above 0, and 1 if the two partitions are the same.
#' @seealso [relative_error()]
#' @examples
#' cluster_accuracy(c(2, 2, 1, 1, 1), c("a", "a", "a", "b", "b"))
#' @export
cluster_accuracy <- function(labels, truth) {
  labels <- label_vector(labels, "labels")
  truth <- label_vector(truth, "truth")
  truth <- align_to_nodes(truth, names(labels), length(labels), "truth")
  placed <- !is_missing_label(labels)
  if (!any(placed)) abort("`labels` has only NA.", class = "labels")
  agreement(
    encode_labels(unname(labels)[placed], "labels")$codes,
    encode_labels(truth[placed], "truth")$codes
  )
}

# The share of nodes on which two sets of codes agree, under the best matching.
agreement <- function(one, other) {
  counts <- cross_counts(one, other)
  best <- matching_order(counts)
  sum(counts[cbind(seq_along(best), best)]) / length(one)
}

# The adjusted Rand index (Hubert and Arabie 1985): 1 for the same division, and
# 0 on average for unrelated ones.
adjusted_rand <- function(one, other) {
  # Only the cells in use are numbered, as the whole table can be vast.
  cells <- one + max(one) * (other - 1)
  cells <- match(cells, cells)
  pairs <- function(sizes) sum(sizes * (sizes - 1)) / 2
  margins <- c(pairs(tabulate(one)), pairs(tabulate(other)))
  by_chance <- prod(margins) / max(pairs(length(one)), 1)
  room <- mean(margins) - by_chance
  if (room > 0) (pairs(tabulate(cells)) - by_chance) / room else 1
}

# The table of two sets of codes, with no more rows than columns.
cross_counts <- function(rows, cols) {
  if (max(rows) > max(cols)) {
    return(cross_counts(cols, rows))
  }
  K <- max(rows)
  if (K > limits$K) {
    abort(
      "`labels` and `truth` both have more than ", big_number(limits$K),
      " communities, which is the limit.",
      class = "limit"
    )
  }
  check_dense(K, max(cols), "Matching the communities")
  counts <- code_table(rows, cols, K, max(cols))
  # The matching takes cubic time, and a row's partner is always among its K
  # largest counts.
  useful <- apply(counts, 1L, function(row) order(-row)[seq_len(K)])
  counts[, unique(c(useful)), drop = FALSE]
}

code_table <- function(rows, cols, height, width) {
  matrix(tabulate(rows + height * (cols - 1L), height * width), height)
}

# The column that goes with each row of a table of `overlap`.
matching_order <- function(overlap) {
  as.integer(clue::solve_LSAP(overlap, maximum = TRUE))
}
