# Networks from data frames.

# haven and qualtRics keep a column's question as its label.
frame_source <- function(frame, labels = NULL, ...) {
  frame <- plain_frame(frame)
  if (any(dim(frame) == 0L)) {
    abort("`x` has no rows of data, and so no ties.", class = "empty")
  }
  if (is.null(labels)) {
    labels <- vapply(frame, function(cells) {
      label <- attr(cells, "label", exact = TRUE)
      if (is_string(label)) cell_text(label) else NA_character_
    }, "", USE.NAMES = FALSE)
  }
  new_source("frame", frame = frame, labels = labels, ...)
}

# Takes out what is not a tie, and adds the `plan` of the columns that are left.
plan_source <- function(source) {
  wanted <- locate_columns(source$wanted, names(source$frame))
  source$wanted <- with_stated_columns(wanted, source$states)
  if (!is.null(source$wanted$layer)) {
    picked <- select_layer(source$frame, source$wanted)
    source[c("wanted", "choices")] <- picked[c("wanted", "phrase")]
    rows <- picked$rows
    if (length(rows)) source$frame <- keep_rows(source$frame, rows)
    source <- take_columns(source, picked$columns)
  }
  within <- source$wanted$within
  if (!is.null(within)) {
    source$groups <- source$frame[within]
    phrase <- paste("ids within", quoted(names(source$groups)))
    source$choices <- c(source$choices, phrase)
    source$wanted["within"] <- list(NULL)
    source <- take_columns(source, within)
  }
  others <- source$wanted[["others"]]
  source$wanted$others <- NULL
  if (length(others)) source <- take_columns(source, others)
  source <- take_direction(take_totals(take_ranks(source)))
  wanted <- c(source$wanted, list(grouped = !is.null(source$groups)))
  wanted$groups <- source$groups
  plan <- source$plan <- plan_frame(source$frame, source$labels, wanted)
  form <- switch(plan$layout, matrix = "grid", roster = "roster", "list")
  taken <- list(within = within, rank = names(source$ranks))
  check_applies(replace(wanted, names(taken), taken), form)
  ends <- if (form == "list") c(plan$from, plan$to)
  ids <- labelled_ids(as.list(source$frame)[ends])
  if (length(ids)) source$frame[ends] <- ids
  source
}

column_arguments <- c("from", "to", "weight", "within", "rank", "others")

# Turns the names of columns into their positions.
locate_columns <- function(wanted, headings) {
  given <- names(Filter(Negate(is.null), wanted[column_arguments]))
  for (name in setdiff(given, if (isFALSE(wanted$weight)) "weight")) {
    wanted[[name]] <- find_columns(wanted[[name]], headings, name)
  }
  if (length(wanted$from) > 1L) {
    abort_argument("from", "one column", wanted$from)
  }
  wanted
}

# The columns that a file `states` hold unless the user describes others.
with_stated_columns <- function(wanted, states) {
  if (!length(states) || length(c(wanted$from, wanted$to)) ||
    !wanted$layout %in% c("auto", states$layout)) {
    return(wanted)
  }
  if (!is.null(c(wanted$weight, wanted$layer))) states$weight <- NULL
  replace(wanted, names(states), states)
}

# `wanted`, with its columns numbered among those that are `left`.
renumber_columns <- function(wanted, left) {
  for (name in names(Filter(is.numeric, wanted[column_arguments]))) {
    wanted[[name]] <- match(wanted[[name]], left)
  }
  if (anyNA(unlist(wanted[column_arguments]))) {
    abort(
      "The columns of `layer` and `within` can have no other part.",
      class = "column"
    )
  }
  wanted
}

take_columns <- function(source, columns) {
  left <- setdiff(seq_along(source$frame), columns)
  if (!length(left)) abort_lone_column(names(source$frame))
  source$wanted <- renumber_columns(source$wanted, left)
  source$frame <- drop_columns(source$frame, columns)
  source$labels <- source$labels[left]
  source
}

take_totals <- function(source) {
  frame <- source$frame
  labels <- source$wanted$from
  if (is.null(labels)) labels <- unique(pmin(c(1:3, ncol(frame)), ncol(frame)))
  labels <- Find(function(k) labels_match_headings(frame, k), labels)
  if (is.null(labels) || !is.null(source$groups)) {
    return(source)
  }
  totals <- find_totals(frame, labels)
  given <- unlist(source$wanted[column_arguments])
  totals$columns <- setdiff(totals$columns, given)
  if (length(totals$rows)) {
    name <- cell_text(frame[[labels]])[totals$rows]
    source <- set_aside(source, "the totals in the row ", quoted(name))
    source$frame <- keep_rows(frame, -totals$rows)
  }
  if (length(totals$columns)) {
    name <- names(frame)[totals$columns]
    source <- set_aside(source, "the totals in the column ", quoted(name))
  }
  take_columns(source, totals$columns)
}

take_direction <- function(source) {
  wanted <- source$wanted
  free <- setdiff(seq_along(source$frame), unlist(wanted[column_arguments]))
  stated <- if (ncol(source$frame) %in% 3:50) {
    stated_direction(as.list(source$frame)[free])
  }
  if (!is.null(stated)) source$directed <- stated$directed
  take_columns(source, free[stated$column])
}

frame_nominations <- function(source) {
  plan <- source$plan
  wanted <- source$wanted
  if (plan$layout == "matrix") {
    cells <- frame_cells(source$frame, plan$from, wanted)
    x <- matrix_nominations(cells, wanted, recoded = TRUE)
    return(with_reading(x, "rows name columns", "the cells", FALSE, wanted))
  }
  within <- names(source$groups)
  make <- if (plan$layout == "roster") question_listing else slot_listing
  listing <- make(source)
  ignore <- intersect(wanted$ignore, listing$ignore)
  roster <- as_roster(wanted$nodes, ids_seen(source), ignore, within)
  x <- listed_nominations(source, listing, roster)
  explained <- length(wanted$values) || wanted$ranked
  if (plan$layout != "edges" && !explained) warn_if_complete(x)
  warn_of_case(union(x$nodes$name, roster$name))
  # An edge list cannot show who did not answer.
  if (length(roster)) x <- apply_roster(x, roster, plan$layout == "edges")
  if (length(within)) {
    # The roster may spell these otherwise, and "name" is taken.
    called <- utils::tail(make.unique(c("name", within)), -1L)
    x$within <- names(x$nodes)[match_headings(called, names(x$nodes))]
  }
  if (plan$layout == "roster" && isFALSE(wanted$weight)) x <- drop_weights(x)
  who <- paste(quoted(names(source$frame)[plan$from]), "names", listing$whom)
  with_reading(x, who, listing$weighed, mutual_ties(source), wanted)
}

# As plan_source(): moves the columns of ranks from the frame to `ranks`. Asked
# for ranks without a column, it takes one that is headed so.
take_ranks <- function(source) {
  wanted <- source$wanted
  columns <- wanted$rank
  if (wanted$ranked && is.null(columns)) {
    columns <- rank_column(source$frame, unlist(wanted[column_arguments]))
  }
  if (!length(columns)) {
    return(source)
  }
  if (any(columns %in% unlist(wanted[setdiff(column_arguments, "rank")]))) {
    abort("The columns of `rank` can have no other part.", class = "column")
  }
  source$ranks <- source$frame[columns]
  source$choices <- c(
    source$choices, paste("ranks in", quoted(names(source$ranks), 2L))
  )
  source$wanted["rank"] <- list(NULL)
  take_columns(source, columns)
}
