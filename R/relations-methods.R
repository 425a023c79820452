#' Look at relations, and take parts of them
#'
#' These do for each relation what they do for one network. `x[c("a", "b")]`
#' keeps some of the relations, and `x$a` is one as a `nominations`.
#'
#' @inheritParams subset.nominations
#' @param x Relations, from [as_relations()].
#' @param subset A condition on the nodes' attributes. `responded` is `TRUE` for
#'   those who answered any of the questions.
#' @param i The names or positions of relations.
#' @return `subset()` and `[` give relations, and `split()` a named list of
#'   them. `as.data.frame()` and `tidy()` have a row for each tie of each
#'   relation, with `relation`, `from`, `to`, `weight` and, if any relation is
#'   ranked, `rank`. `glance()` has a row for each relation.
#'   `print()` returns `x` invisibly.
#' @examples
#' set.seed(1)
#' friend <- nomination_simulate(n = 60, avg_degree = 5)
#' x <- as_relations(
#'   list(friend = friend, advice = simulate(nsbm(friend, K = 3))[[1]]),
#'   nodes = data.frame(name = 1:60, year = friend$labels)
#' )
#' subset(x, year > 1)
#' names(split(x, "year"))
#' head(as.data.frame(x))
#' @export
subset.nsbm_relations <- function(x, subset, ...) {
  x <- validate_relations(x)
  check_no_dots(...)
  if (missing(subset)) {
    return(x)
  }
  nodes <- joined_network(x)$nodes
  keep <- nodes_that_meet(substitute(subset), nodes, parent.frame())
  relation_parts(x, list(keep))[[1L]]
}

#' @rdname subset.nsbm_relations
#' @export
split.nsbm_relations <- function(x, f, drop = FALSE, ...) {
  x <- validate_relations(x)
  check_no_dots(...)
  if (missing(f)) f <- NULL
  relation_parts(x, node_groups(f, joined_network(x)$nodes))
}

relation_parts <- function(x, parts) {
  taken <- lapply(x, take_parts, parts)
  lapply(stats::setNames(seq_along(parts), names(parts)), function(part) {
    new_relations(lapply(taken, `[[`, part))
  })
}

#' @rdname subset.nsbm_relations
#' @export
`[.nsbm_relations` <- function(x, i) {
  new_relations(some_parts(x, i, "relation"))
}

#' @rdname subset.nsbm_relations
#' @export
# nolint start: object_name_linter. The names of these arguments are R's.
as.data.frame.nsbm_relations <- function(x, row.names = NULL, optional = FALSE,
                                         ...) {
  # nolint end
  stack_tables(lapply(validate_relations(x), tie_table), "relation")
}

#' @rdname subset.nsbm_relations
#' @export
print.nsbm_relations <- function(x, ...) {
  relations <- validate_relations(x)
  nodes <- relations[[1L]]$nodes
  rows <- lapply(relations, function(one) {
    A <- one$adjacency
    c(
      ties = big_number(length(A@x)),
      respondents = big_number(sum(one$nodes$responded)),
      sign = if (one$negative) "negative" else "positive",
      weights = c(describe_range(A@x), "")[[1L]],
      ranks = c(describe_range(slot_of(one[["ranks"]], "x")), "")[[1L]]
    )
  })
  table <- do.call(rbind, unname(rows))
  rownames(table) <- paste0("  ", encodeString(names(relations)))
  writeLines(paste(
    count_of(length(relations), "relation"), "among",
    count_of(nrow(nodes), "node")
  ))
  used <- colSums(table != "") > 0L
  print(table[, used, drop = FALSE], quote = FALSE, right = TRUE)
  aside <- lapply(relations, function(one) as.character(one$set_aside))
  writeLines(c(
    if (ncol(nodes) > 2L) {
      paste("Node attributes:", encodeString(list_of(names(nodes)[-(1:2)], 8L)))
    },
    strwrap(
      sprintf("Set aside: %s", notes_by_class(aside, "relation", bare = TRUE)),
      exdent = 2L
    )
  ))
  invisible(x)
}

#' @rdname subset.nsbm_relations
#' @method tidy nsbm_relations
#' @export
tidy.nsbm_relations <- function(x, ...) {
  ignore_dots(...)
  as.data.frame(x)
}

#' @rdname subset.nsbm_relations
#' @method glance nsbm_relations
#' @export
glance.nsbm_relations <- function(x, ...) {
  ignore_dots(...)
  stack_tables(lapply(validate_relations(x), glance), "relation")
}
