# Networks without their weakest nodes, heaviest weights or last ranks.

#' Drop weakly tied nodes and cap heavy ties
#'
#' Nodes with very few ties cannot be placed reliably, and a few very heavy
#' ties can dominate the singular vectors.
#'
#' Nodes are dropped first, in one pass, by their totals before any weight is
#' capped; self-ties count. A kept node can therefore end up below `min_degree`.
#' What a non-respondent would have sent is unknown, so only the weight that
#' they received is judged.
#'
#' @param x A network: anything that [as_nominations()] takes.
#' @param min_degree A node is kept if the total weight that it sent and the
#'   total weight that it received are both at least this.
#' @param max_weight Heavier ties are lowered to this weight.
#' @return A `nominations` with the fields `adjacency`, `nodes`, `unobserved`
#'   and `set_aside` (see [as_nominations()]); the last records what was
#'   trimmed. The truth of a simulated network is not kept.
#' @examples
#' A <- rbind(a = c(0, 5, 1), b = c(2, 0, 0), c = c(0, 1, 0))
#' trimmed <- trim_nominations(A, min_degree = 2, max_weight = 3)
#' trimmed$adjacency
#' @export
trim_nominations <- function(x, min_degree = 0, max_weight = Inf) {
  min_degree <- check_number(min_degree, min = 0)
  max_weight <- check_number(max_weight, weight_range[[1L]], finite = FALSE)
  x <- as_nominations(x)
  A <- unname_sparse(x$adjacency)
  keep <- weight_received(A) >= min_degree &
    (Matrix::rowSums(A) >= min_degree | !x$nodes$responded)
  if (!any(keep)) {
    abort(
      "No node both sent and received a weight of `min_degree` = ", min_degree,
      ". Choose a smaller value.",
      class = "empty"
    )
  }
  x <- keep_nodes(x, which(keep))
  if (!all(keep)) {
    x <- set_aside(
      x, count_of(sum(!keep), "node"), " below a degree of ", min_degree
    )
  }
  heavy <- x$adjacency@x > max_weight
  x$adjacency@x[heavy] <- max_weight
  ties <- count_of(sum(heavy), "tie")
  if (any(heavy)) set_aside(x, "weight above ", max_weight, " on ", ties) else x
}

# Where over half of all pairs are ranked, a late place says whom one does not
# choose. So the last ranks are no ties, until at most half the pairs of each
# class are left. Those who neither answered nor were named are in no pair.
leading_ranks <- function(x) {
  if (is.null(x[["ranks"]])) {
    return(x)
  }
  class <- cell_classes(x)
  size <- tabulate(class[x$nodes$responded | !is_isolated(x)], max(class))
  pairs <- tabulate(class[x$nodes$responded], length(size)) * (size - 1)
  class <- class[x$adjacency@i + 1L]
  most <- dependence_options$most_density * pairs[class]
  if (all(tabulate(class)[class] <= most)) {
    return(x)
  }
  place <- function(method) {
    among <- function(ranks) rank(ranks, ties.method = method)
    stats::ave(x$ranks@x, class, FUN = among)
  }
  kept <- place("max") <= most | place("min") == 1
  if (all(kept)) {
    return(x)
  }
  x[c("adjacency", "ranks")] <-
    lapply(x[c("adjacency", "ranks")], some_ties, which(kept))
  set_aside(x, count_of(sum(!kept), "name"), " in the later half of the ranks")
}
