#' Look at a network, relations or waves, and take parts of them
#'
#' `print()` shows what was understood of the input. `subset()` keeps the nodes
#' that meet a condition, and `split()` makes a part for each group of nodes.
#' `x[1:2]` keeps some of the relations or waves, and `x[[1]]` is one of them.
#'
#' A part has the ties among its nodes, with their weights, attributes and
#' missing answers. Its `set_aside`, which `print()` shows, counts the ties that
#' led out of it or into it. It leaves out the waves in which it has nobody. The
#' truth of a simulated network is not kept.
#'
#' @param x A result of [read_nominations()], [as_nominations()],
#'   [as_relations()] or [as_waves()].
#' @param subset A condition on the nodes' attributes, which a person may meet
#'   in some waves and not in others. `responded` is `TRUE` for those who
#'   answered any question. As for a data frame, `NA` counts as `FALSE`.
#' @param f The name of a node attribute, several names, a formula such as
#'   `~ school + year`, or a value for each person. Nodes whose value is `NA`
#'   are in no part, and a warning says so.
#' @param i The names or positions of relations or waves.
#' @param drop,row.names,optional Not used. A network needs a node, so empty
#'   groups are always dropped.
#' @param ... Not used.
#' @return `subset()` and `[` give the same kind of object as `x`, and `split()`
#'   a named list of those. `print()` returns `x` invisibly.
#'
#'   `as.data.frame()` and `tidy()` have a row for each tie, with `from`, `to`,
#'   `weight` and any `rank`; the nodes, isolates among them, are in `x$nodes`.
#'   `glance()` has a row for each network, with its numbers of `nodes`,
#'   `respondents`, `ties`, `self_ties` and respondents' `unobserved` pairs, and
#'   its total `weight`. Any `wave` and `relation` come first.
#' @aliases subset.nsbm_relations subset.nsbm_waves
#' @seealso `vignette("questions")` fits many schools in parallel.
#' @examples
#' file <- system.file("extdata/year-group.csv", package = "nsbm")
#' x <- as_waves(file, to = list(friend = 6:11, dislike = 12:13))
#' subset(x, sex == "girl")
#' names(split(x, "club"))
#' head(as.data.frame(x))
#' x$autumn$friend
#' @export
subset.nominations <- function(x, subset, ...) {
  x <- open_survey(x)
  check_no_dots(...)
  if (missing(subset)) {
    return(x)
  }
  keep <- nodes_that_meet(substitute(subset), cell_table(x), parent.frame())
  split_survey(x, list(keep), take_parts)[[1L]]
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
  x <- open_survey(x)
  check_no_dots(...)
  if (missing(f)) f <- NULL
  cells <- cell_table(x)
  if (is.atomic(f) && length(f) > 1L && !all(f %in% names(cells))) {
    people <- people_of(x)
    f <- align_to_nodes(label_vector(f, "f"), people, length(people), "f")
    f <- f[match(cells$name, people)]
  }
  split_survey(x, node_groups(f, cells), take_parts)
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

# As split_nodes(), and each part says what it has lost.
take_parts <- function(x, parts) {
  ends <- ties_sent(x$adjacency) + diff(x$adjacency@p)
  Map(function(part, keep) {
    others <- nrow(x$nodes) - length(keep)
    crossing <- sum(ends[keep]) - 2 * length(part$adjacency@x)
    ties <- if (crossing > 0) {
      paste(", and", count_of(crossing, "tie"), "to or from them")
    }
    if (others) set_aside(part, count_of(others, "other node"), ties) else part
  }, split_nodes(x, parts), parts)
}

#' @rdname subset.nominations
#' @export
`[.nsbm_relations` <- function(x, i) {
  structure(some_parts(x, i, part_word(x)), class = class(x))
}

#' @rdname subset.nominations
#' @export
# nolint start: object_name_linter. The names of these arguments are R's.
as.data.frame.nominations <- function(x, row.names = NULL, optional = FALSE,
                                      ...) {
  # nolint end
  network_tables(x, tie_table)
}

#' @rdname subset.nominations
#' @method tidy nominations
#' @export
tidy.nominations <- function(x, ...) {
  ignore_dots(...)
  network_tables(x, tie_table)
}

#' @rdname subset.nominations
#' @method glance nominations
#' @export
glance.nominations <- function(x, ...) {
  ignore_dots(...)
  network_tables(x, function(one) {
    A <- unname_sparse(one$adjacency)
    data.frame(
      network_counts(one),
      self_ties = sum(Matrix::diag(A) != 0),
      unobserved = length(slot_of(one$unobserved, "x")), weight = sum(A@x)
    )
  })
}

network_tables <- function(x, table) {
  answer_parts(networks_in(open_survey(x)), "wave", function(networks) {
    answer_parts(networks, "relation", table, stack_tables)
  }, stack_tables)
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
