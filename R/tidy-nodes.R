# Joins results to a user's table of nodes, and that table to the nodes.

# `columns` has vectors in the order of the data frame `nodes`, or NULLs.
add_node_columns <- function(columns, nodes, data, by) {
  data <- if (is.null(data)) nodes else node_table(data)
  rows <- node_of_rows(data, by, nodes)
  for (name in names(Filter(Negate(is.null), columns))) {
    data[[name]] <- unname(columns[[name]])[rows]
  }
  data
}

# For each row of `data`, the position of its node or NA.
node_of_rows <- function(data, by, nodes) {
  if (is.null(by) && !"name" %in% names(data)) {
    return(node_of_unnamed_rows(data, nodes))
  }
  by <- check_choice(if (is.null(by)) "name" else by, names(data), "by")
  column <- paste("Column", quoted(by), "of `data`")
  rows <- match(as_ids(data[[by]], column), nodes$name)
  if (length(rows) > 0L && all(is.na(rows))) {
    abort(
      column, " names none of the nodes, which are ", quoted(nodes$name),
      ". Give the column that does as `by`.",
      class = "node"
    )
  }
  rows
}

node_of_unnamed_rows <- function(data, nodes) {
  # Automatic row names are numbers, and say nothing about nodes called "1".
  row_names <- attr(data, "row.names")
  if (is.character(row_names) && all(row_names %in% nodes$name)) {
    return(match(row_names, nodes$name))
  }
  # Under `within`, the ids of a user's table are an attribute, not the names.
  reordered <- function(column, title) {
    is_reordering(column, nodes$name) || is_reordering(column, nodes[[title]])
  }
  suspects <- names(data)[as.logical(Map(reordered, data, names(data)))]
  problem <- if (nrow(data) != nrow(nodes)) {
    paste(count_of(nrow(data), "row"), "for", count_of(nrow(nodes), "node"))
  } else if (length(suspects) > 0L) {
    paste("the nodes in another order, to judge by", quoted(suspects))
  }
  if (!is.null(problem)) {
    abort(
      "`data` has ", problem, ". Give as `by` a column of the nodes' names, ",
      "which are ", quoted(nodes$name, 3L), ".",
      class = "node"
    )
  }
  seq_len(nrow(nodes))
}

# Whether `ids` tell the nodes apart, and `column` has them in another order.
is_reordering <- function(column, ids) {
  if (!is.atomic(column) || !is.atomic(ids) || length(column) != length(ids)) {
    return(FALSE)
  }
  # as.character() would write 100000 as 1e+05.
  text <- function(values) {
    if (is.numeric(values)) values <- sprintf("%.15g", as.double(values))
    as.character(values)
  }
  column <- text(column)
  ids <- text(ids)
  !anyDuplicated(ids) && setequal(column, ids) && !identical(column, ids)
}

# The user's `data`, with a row for each wave unless it has a column of those,
# and their `places` among people by waves.
person_wave_rows <- function(data, by, present) {
  person <- node_of_rows(data, by, list2DF(list(name = rownames(present))))
  if (!"wave" %in% names(data)) {
    rows <- rep(seq_len(nrow(data)), ncol(present))
    waves <- rep(colnames(present), each = nrow(data))
    data <- data[rows, , drop = FALSE]
    data$wave <- factor(waves, colnames(present))
    rownames(data) <- NULL
    person <- person[rows]
  }
  time <- match(as_ids(data$wave, "The column \"wave\""), colnames(present))
  if (length(time) > 0L && all(is.na(time))) {
    abort(
      "Column \"wave\" of `data` names none of the waves, which are ",
      quoted(colnames(present)), ".",
      class = "node"
    )
  }
  list(data = data, places = person + nrow(present) * (time - 1L))
}

# The reverse of add_node_columns(): `nodes` with the columns of `data`, which
# is NULL for none.
with_node_data <- function(nodes, data, by) {
  if (is.null(data)) {
    return(nodes)
  }
  data <- node_table(data)
  rows <- node_of_rows(data, by, nodes)
  repeated <- unique(rows[duplicated(rows, incomparables = NA)])
  if (length(repeated) > 0L) {
    abort(
      "`data` has more than one row for ", quoted(nodes$name[repeated]), ".",
      class = "node"
    )
  }
  added <- setdiff(attribute_names(data), by)
  nodes[added] <- data[match(seq_len(nrow(nodes)), rows), added, drop = FALSE]
  nodes
}

node_table <- function(data) {
  if (inherits(data, "nominations")) data <- as_nominations(data)$nodes
  if (!is.data.frame(data)) {
    abort_argument("data", "a data frame or a `nominations`", data)
  }
  data
}
