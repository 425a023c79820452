#' Take parts of a network
#'
#' `subset()` keeps the nodes that meet a condition, and `split()` makes a
#' network for each group of nodes. `as.data.frame()` lists the ties.
#'
#' A part has the ties among its nodes, with their weights, attributes and
#' missing answers. Its `set_aside`, which `print()` shows, counts the ties that
#' led out of it or into it. The truth of a simulated network is not kept.
#'
#' @param x A `nominations`, from [read_nominations()] or [as_nominations()].
#' @param subset A condition on the columns of `x$nodes`. As for a data frame,
#'   `NA` counts as `FALSE`.
#' @param f The name of a node attribute, several names, a formula such as
#'   `~ school + year`, or a value for each node. Nodes whose value is `NA` are
#'   in no part, and a warning says so.
#' @param drop,row.names,optional Not used. A network needs a node, so empty
#'   groups are always dropped.
#' @param ... Not used.
#' @return `subset()` gives a `nominations`, and `split()` a named list of them.
#'   `as.data.frame()` has a row for each tie, with `from`, `to`, `weight` and
#'   any `rank`; the nodes, isolates among them, are in `x$nodes`.
#' @seealso `vignette("questions")` fits many schools in parallel.
#' @examples
#' set.seed(1)
#' x <- nomination_simulate(n = 90, avg_degree = 6)
#' x$nodes$year <- x$labels
#' subset(x, year > 1)
#' sapply(split(x, "year"), function(part) nrow(part$nodes))
#' head(as.data.frame(x))
#' @export
subset.nominations <- function(x, subset, ...) {
  x <- validate_nominations(x)
  check_no_dots(...)
  if (missing(subset)) {
    return(x)
  }
  keep <- nodes_that_meet(substitute(subset), x$nodes, parent.frame())
  take_parts(x, list(keep))[[1L]]
}

# The positions of those for which `condition` holds.
nodes_that_meet <- function(condition, nodes, caller) {
  keep <- tryCatch(eval(condition, nodes, caller), error = function(error) {
    abort(
      "`subset` cannot be used: ", conditionMessage(error), ". ",
      describe_attributes(nodes),
      class = "argument"
    )
  })
  n <- nrow(nodes)
  if (!is.logical(keep) || !length(keep) %in% c(1L, n)) {
    wanted <- paste("TRUE or FALSE for each of the", count_of(n, "node"))
    abort_argument("subset", wanted, keep)
  }
  keep <- which(rep_len(keep, n))
  if (length(keep) == 0L) {
    abort(
      "No node meets `subset`, which is ", quoted(deparse1(condition)), ".",
      class = "empty"
    )
  }
  keep
}

#' @rdname subset.nominations
#' @export
split.nominations <- function(x, f, drop = FALSE, ...) {
  x <- validate_nominations(x)
  check_no_dots(...)
  if (missing(f)) f <- NULL
  take_parts(x, node_groups(f, x$nodes))
}

# The positions of the nodes in each group of `f`.
node_groups <- function(f, nodes) {
  groups <- lapply(splitting_values(f, nodes), node_factor, nodes$name)
  # Unlike interaction(), this keeps "1.1" and "1" apart from "1" and "1.1".
  code <- data.table::frankv(groups, ties.method = "dense", na.last = "keep")
  parts <- split(seq_along(code), code)
  titles <- do.call(paste, c(unname(groups), sep = "."))
  names(parts) <- make.unique(titles[vapply(parts, min, 0L)])
  lost <- which(is.na(code))
  if (length(lost) > 0L) {
    warn(
      "`f` is missing for ", count_of(length(lost), "node"), ", left out of ",
      "every part: ", quoted(nodes$name[lost]), ".",
      class = "labels"
    )
  }
  parts
}

# A list of the vectors that `f` stands for.
splitting_values <- function(f, nodes) {
  if (inherits(f, "formula")) {
    return(as.list(formula_frame(f, nodes, "f")))
  }
  named <- is_string(f) || (is.character(f) && all(f %in% names(nodes)))
  if (named && length(f)) {
    return(lapply(f, node_attribute, nodes = nodes, argument = "f"))
  }
  if (inherits(f, c("list", "data.frame")) && length(f)) f else list(f)
}

node_factor <- function(values, nodes) {
  values <- align_to_nodes(label_vector(values, "f"), nodes, length(nodes), "f")
  coded <- encode_partial_labels(values, "f")
  factor(coded$codes, seq_along(coded$names), coded$names)
}

# A network for each vector of positions in `parts`.
take_parts <- function(x, parts) {
  ends <- ties_sent(x$adjacency) + diff(x$adjacency@p)
  lapply(parts, function(keep) {
    part <- keep_nodes(x, keep)
    others <- nrow(x$nodes) - length(keep)
    crossing <- sum(ends[keep]) - 2 * length(part$adjacency@x)
    ties <- if (crossing > 0) {
      paste(", and", count_of(crossing, "tie"), "to or from them")
    }
    if (others) set_aside(part, count_of(others, "other node"), ties) else part
  })
}

#' @rdname subset.nominations
#' @export
# nolint start: object_name_linter. The names of these arguments are R's.
as.data.frame.nominations <- function(x, row.names = NULL, optional = FALSE,
                                      ...) {
  # nolint end
  tie_table(validate_nominations(x))
}

tie_table <- function(x) {
  # Transposed, so that each respondent's ties come together.
  sent <- Matrix::t(unname_sparse(x$adjacency))
  ties <- data.frame(
    from = rep(x$nodes$name, diff(sent@p)), to = x$nodes$name[sent@i + 1L],
    weight = sent@x
  )
  if (!is.null(x[["ranks"]])) ties$rank <- Matrix::t(unname_sparse(x$ranks))@x
  ties
}
