# `adjacency` is a checked dgCMatrix with names and no stored zeros. `nodes` has
# a row for each of its rows. `unobserved` is NULL, or a dgCMatrix of ones at
# the pairs that respondents left unanswered. `...` are further fields.
new_nominations <- function(adjacency, nodes = NULL, unobserved = NULL, ...,
                            set_aside = character()) {
  if (is.null(nodes)) {
    name <- rownames(adjacency)
    nodes <- list2DF(list(name = name, responded = rep(TRUE, length(name))))
  }
  fields <- list(
    adjacency = adjacency, nodes = nodes, unobserved = unobserved,
    set_aside = set_aside
  )
  new_result(c(fields, list(...)), "nominations")
}

# Records, for print(), something of the input that is not in the network.
set_aside <- function(x, ...) {
  x$set_aside <- c(x$set_aside, paste0(...))
  x
}

# The network among the nodes at the positions `keep`. The truth of a simulated
# network describes all its nodes, so it does not come along.
keep_nodes <- function(x, keep) {
  split_nodes(x, list(keep))[[1L]]
}

# The same for each of `parts`, which share no node, in one pass over the ties.
split_nodes <- function(x, parts) {
  fields <- x[intersect(c("adjacency", "unobserved", "ranks"), names(x))]
  fields <- lapply(Filter(Negate(is.null), fields), split_sparse, parts)
  Map(function(keep, part) {
    nodes <- x$nodes[keep, , drop = FALSE]
    rownames(nodes) <- NULL
    own <- lapply(fields, function(blocks) {
      A <- blocks[[part]]
      A@Dimnames <- list(nodes$name, nodes$name)
      A
    })
    hidden <- own$unobserved
    if (!is.null(hidden) && length(hidden@x) == 0L) hidden <- NULL
    rebuilt(x, own$adjacency, nodes, hidden, own$ranks)
  }, parts, seq_along(parts))
}

split_sparse <- function(A, parts) {
  kept <- unlist(parts, use.names = FALSE)
  A <- unname_sparse(A)[kept, kept, drop = FALSE]
  if (length(parts) == 1L) {
    return(list(A))
  }
  part <- rep(seq_along(parts), lengths(parts))
  A <- some_ties(A, which(part[A@i + 1L] == part[tie_targets(A)]))
  Map(function(size, before) {
    p <- A@p[before + seq_len(size + 1L)]
    ties <- p[[1L]] + seq_len(p[[size + 1L]] - p[[1L]])
    A@Dim <- c(size, size)
    A@p <- p - p[[1L]]
    A@i <- A@i[ties] - before
    A@x <- A@x[ties]
    A
  }, unname(lengths(parts)), unname(cumsum(lengths(parts)) - lengths(parts)))
}

# The same for a network that is still as it was read.
keep_read <- function(x, keep) {
  if (identical(keep, seq_len(nrow(x$nodes)))) {
    return(x)
  }
  kept <- keep_nodes(x, keep)
  kept$reading <- x[["reading"]]
  kept
}

# A new network that keeps what still holds of `x`.
rebuilt <- function(x, adjacency, nodes, unobserved, ranks = NULL) {
  new <- new_nominations(adjacency, nodes, unobserved, set_aside = x$set_aside)
  new$within <- x[["within"]]
  new$ranks <- ranks
  new$negative <- x[["negative"]]
  new
}

# Users can edit a `nominations`, and the core trusts what it is given.
validate_nominations <- function(x) {
  x <- open_result(x, "nominations", "x")
  A <- x[["adjacency"]]
  if (!is_dgc(A)) abort_edited("adjacency", "must be a dgCMatrix")
  found <- inspect_sparse(A, "`x$adjacency`")
  validate_nodes(x[["nodes"]], A)
  if (!weights_are_plain(found)) {
    check_sparse_weights(A)
    if (anyNA(A@x)) abort_edited("adjacency", "must not hold NA")
    x$adjacency <- Matrix::drop0(A)
  }
  responded <- x$nodes$responded
  if (!all(responded) && any(ties_sent(x$adjacency)[!responded] > 0L)) {
    abort_edited("nodes$responded", "must be TRUE for all who sent a tie")
  }
  if (!is.null(x[["unobserved"]])) validate_unobserved(x)
  if (!is.null(x[["ranks"]])) validate_ranks(x$ranks, x$adjacency)
  x
}

abort_edited <- function(field, problem) {
  abort(
    "`x$", field, "` ", problem, ". To change a network, change its matrix ",
    "and pass that to as_nominations().",
    class = "damaged"
  )
}

validate_nodes <- function(nodes, A) {
  name <- A@Dimnames[[1L]]
  if (!is.character(name) || !identical(name, A@Dimnames[[2L]])) {
    abort_edited("adjacency", "must have the same names on rows and columns")
  }
  if (!is.data.frame(nodes) || !identical(nodes[["name"]], name)) {
    abort_edited("nodes", "must list the nodes of `x$adjacency`, in order")
  }
  as_node_names(name, "`x$nodes$name`")
  responded <- nodes[["responded"]]
  if (!is.logical(responded) || length(responded) != nrow(A) ||
    anyNA(responded)) {
    abort_edited("nodes$responded", "must be TRUE or FALSE for each node")
  }
}

validate_unobserved <- function(x) {
  pairs <- x$unobserved
  if (!is_dgc(pairs)) abort_edited("unobserved", "must be NULL or a dgCMatrix")
  inspect_sparse(pairs, "`x$unobserved`")
  valid <- nrow(pairs) == nrow(x$adjacency) && isTRUE(all(pairs@x == 1)) &&
    all(x$nodes$responded[pairs@i + 1L]) &&
    sum(unname_sparse(pairs) * unname_sparse(x$adjacency)) == 0
  if (!valid) {
    abort_edited("unobserved", "must hold ones, at respondents' untied pairs")
  }
}

validate_ranks <- function(ranks, A) {
  same <- function(slot) identical(slot_of(ranks, slot), slot_of(A, slot))
  valid <- is_dgc(ranks) && all(vapply(c("Dim", "p", "i"), same, NA)) &&
    weights_are_plain(inspect_sparse(ranks, "`x$ranks`"))
  if (!valid) {
    abort_edited("ranks", "must hold a rank for each tie of `x$adjacency`")
  }
}

drop_weights <- function(x) {
  if (all(x$adjacency@x == 1)) {
    return(x)
  }
  x$adjacency@x[] <- 1
  set_aside(keep_nodes(x, seq_len(nrow(x$nodes))), "the weights")
}
