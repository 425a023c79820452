# Networks from data frames.

# haven and qualtRics keep a column's question as its label.
frame_source <- function(frame, labels = NULL, ...) {
  frame <- plain_frame(frame)
  if (any(dim(frame) == 0L)) {
    abort_no_rows("`x` has no rows of data, and so no ties.")
  }
  if (is.null(labels)) {
    labels <- vapply(frame, function(cells) {
      label <- attr(cells, "label", exact = TRUE)
      if (is_string(label)) cell_text(label) else NA_character_
    }, "", USE.NAMES = FALSE)
  }
  new_source("frame", frame = frame, labels = labels, ...)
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

# The columns that a file `states` hold unless the user describes others.
with_stated_columns <- function(wanted, states) {
  if (!length(states) || length(c(wanted$from, wanted$to)) ||
    !wanted$layout %in% c("auto", states$layout)) {
    return(wanted)
  }
  if (!is.null(c(wanted$weight, wanted$layer))) states$weight <- NULL
  replace(wanted, names(states), states)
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

# Totals ----
# The totals that people add to a matrix.

# The `rows` and `columns` of `frame` that hold totals, if its column `labels`
# holds people who also head columns. Someone may be called Sum, so a name in
# both margins must add up in both; a last row that adds up needs no name.
find_totals <- function(frame, labels) {
  rows <- cell_text(frame[[labels]])
  headings <- replace(names(frame), labels, "")
  column <- match(match_people(rows, headings), headings)
  named <- is_total_word(rows)
  totals <- named & is.na(column)
  last <- seq_along(rows) == length(rows)
  for (row in which(ifelse(named, !is.na(column), last & is.na(column)))) {
    people <- !is.na(match_people(headings, rows[-row]))
    cells <- tick_numbers(frame[people])
    others <- cells[-row, , drop = FALSE]
    sums <- cells[row, ]
    adds_up <- all(sums == colSums(others > 0)) ||
      isTRUE(all.equal(sums, colSums(others)))
    adds_up <- adds_up && length(sums) > 1L && any(sums > 0)
    totals[[row]] <- adds_up && if (named[[row]]) {
      # Those who have only a column count towards a row's total too.
      least <- pmin(rowSums(others), rowSums(others > 0))
      all(tick_numbers(frame[column[[row]]])[-row] >= guessing$all * least)
    } else {
      max(sums) > 1
    }
  }
  columns <- is_total_word(headings) & !headings %in% rows[!totals]
  list(rows = which(totals), columns = which(columns))
}

# A matrix in which a tick is 1, and anything else that is no number is 0.
tick_numbers <- function(columns) {
  text <- unlist(lapply(columns, cell_text), use.names = FALSE)
  numbers <- text_numbers(as.character(text))
  numbers[tolower(text) %in% names(which(tick_words == 1))] <- 1
  matrix(replace(numbers, is.na(numbers), 0), nrow(columns))
}

# The layout ----
# Works out whether a data frame is a matrix, a roster question, an edge list or
# a wide survey, and which columns play which part. What the user says is never
# second-guessed.

# A list of `layout` and the positions of the columns `from`, `to` and `weight`.
# For a matrix, `from` is the column of row labels if there is one. A roster
# question adds the `people` of its columns. In `wanted`, columns are positions,
# and `grouped` says that ids start again in each of the `groups`.
plan_frame <- function(frame, labels, wanted) {
  matrix <- plan_matrix(frame, wanted)
  if (!is.null(matrix) && is_whole_matrix(frame, matrix$from)) {
    return(matrix)
  }
  plan <- plan_roster(frame, labels, wanted)
  if (is.null(plan)) plan <- matrix
  if (is.null(plan)) plan_list(frame, wanted) else plan
}

plan_roster <- function(frame, labels, wanted) {
  if (wanted$layout == "roster") {
    plan <- plan_question(frame, labels, wanted)
    return(if (is.null(plan)) plan_by_order(frame, wanted) else plan)
  }
  if (is.numeric(wanted$weight) || wanted$layout %in% c("edges", "survey")) {
    return(NULL)
  }
  plan <- plan_question(frame, labels, wanted)
  # Beside slots, a roster question is only some more attributes.
  rest <- names(frame)[setdiff(seq_along(frame), c(plan$from, plan$to))]
  if (!is.null(wanted$to) || !has_nominee_headings(rest)) plan
}

plan_matrix <- function(frame, wanted) {
  from <- wanted$from
  open <- all(
    wanted$layout == "auto", is.null(wanted$to), !is.numeric(wanted$weight),
    !wanted$grouped, !is.character(wanted$split)
  )
  if (wanted$layout == "matrix" || open) {
    labels <- if (is.null(from)) label_column(frame) else from
    if (!open || is_matrix_shaped(frame, labels, !is.null(from))) {
      list(layout = "matrix", from = labels)
    }
  }
}

# Square, and with no label that is not a heading if any is.
is_whole_matrix <- function(frame, labels) {
  square <- ncol(frame) - length(labels) == nrow(frame)
  square && (!length(labels) || !labels_match_headings(frame, labels) ||
    !is.null(margin_order(cell_text(frame[[labels]]), names(frame)[-labels])))
}

# Adds the separator to `split` cells at, and whether the weights are the `lone`
# other column and not one that is called so.
plan_list <- function(frame, wanted) {
  sample <- utils::head(frame, 5L * guessing$sample)
  weight <- if (is.numeric(wanted$weight)) wanted$weight
  plan <- guess_ends(frame, sample, wanted, weight)
  plan$split <- find_split(frame[plan$to], frame[[plan$from]], wanted)
  plan$layout <- wanted$layout
  if (plan$layout == "auto") plan$layout <- list_layout(sample, plan, wanted)
  if (is.null(wanted$from)) plan$from <- settle_sender(sample, plan, wanted)
  if (is.null(wanted$to)) warn_of_questions(names(frame)[plan$to])
  ends <- c(plan$from, plan$to)
  if (is.null(wanted$weight)) {
    weight <- if (length(plan$to) > 1L) {
      warn_of_slot_weights(names(frame), plan$to)
    } else if (plan$layout == "edges") {
      guess_weight(sample, ends, sample[[plan$from]], wanted)
    } else {
      survey_weight(names(frame), ends)
    }
  }
  plan$weight <- weight
  plan$lone <- is.null(wanted$weight) &&
    !any(weight %in% find_heading(names(frame), "weight"))
  check_plan(plan)
}

# A survey has several nominees in a row, and a row for each respondent.
list_layout <- function(frame, plan, wanted) {
  if (length(plan$to) > 1L) {
    check_not_answers(frame, plan, wanted)
    return("survey")
  }
  joined <- !is.null(plan$split) &&
    (wanted$grouped || !has_repeats(cell_text(frame[[plan$from]])))
  if (joined) "survey" else "edges"
}

check_plan <- function(plan) {
  if (anyDuplicated(c(plan$from, plan$to, plan$weight))) {
    abort(
      "`from`, `to` and `weight` must be different columns.",
      class = "column"
    )
  }
  check_per_slot(plan$weight, length(plan$to), "weight")
  plan
}

# The column that would label the rows if the frame were a matrix, or NULL.
label_column <- function(frame) {
  last <- ncol(frame)
  if (!holds_numbers(frame[[last]]) && labels_match_headings(frame, last)) {
    last
  } else if (last == nrow(frame) + 1L || labels_match_headings(frame, 1L) ||
    !holds_numbers(frame[[1L]])) {
    1L
  }
}

labels_match_headings <- function(frame, column) {
  labels <- some_ids(utils::head(frame[[column]], 2L * ncol(frame)))
  headings <- tolower(names(frame)[-column])
  found <- headings %in% tolower(c(labels, make.names(labels)))
  !anyDuplicated(labels) && sum(found) >= 2L && mean(found) > 0.5
}

is_matrix_shaped <- function(frame, labels, named) {
  if (!all(vapply(frame[-c(labels, 1L)[[1L]]], holds_numbers, NA))) {
    return(FALSE)
  }
  if (length(labels) && labels_match_headings(frame, labels)) {
    return(TRUE)
  }
  if (named || !(ncol(frame) - nrow(frame)) %in% 0:1) {
    return(FALSE)
  }
  headings <- names(frame)
  rows <- attr(frame, "row.names")
  if (is.character(rows)) rows <- c(rows, make.names(rows))
  if (any(headings %in% rows)) {
    return(TRUE)
  }
  nominees <- c(find_heading(headings, "to"), unlist(numbered_runs(headings)))
  is_list <- length(nominees) %in% seq_len(length(headings) - 1L) &
    (ncol_is_small(headings) | length(find_heading(headings, "from")) > 0L)
  !is_list && has_matrix_cells(frame)
}

# For a frame of numbers that is square, or square beside a first column.
has_matrix_cells <- function(frame) {
  square <- ncol(frame) == nrow(frame)
  if (square && !holds_numbers(frame[[1L]])) {
    return(FALSE)
  }
  cells <- if (square) frame else frame[-1L]
  diagonal <- unlist(lapply(Map(`[`, cells, seq_along(cells)), some_ids))
  if (all(diagonal %in% c("0", "FALSE"))) {
    return(nrow(frame) > 1L)
  }
  if (!square) {
    return(!holds_numbers(frame[[1L]]))
  }
  if (!ncol_is_small(frame)) {
    # A different id in each row, and beside it blanks and other rows' ids.
    ids <- distinct_ids(frame[[1L]])
    survey <- anyNA(lapply(frame, cell_text), recursive = TRUE) &
      length(ids) == nrow(frame) & share_among(frame[-1L], ids) > 0.5
    if (!survey) warn_if_list(frame)
    return(!survey)
  }
  abort_layout(
    "whether this ", nrow(frame), " x ", ncol(frame), " table is a matrix or ",
    "an edge list. Set `layout` to \"matrix\" or \"edges\"."
  )
}

# A short edge list can be square by chance. Unlike most matrices, it holds no
# zero, and its first two columns hold the same ids.
warn_if_list <- function(frame) {
  ends <- people_in(frame, 1:2)
  if (ncol(frame) <= 6L && compare_people(ends)$overlap[1L, 2L] >= 0.5 &&
    !"0" %in% unlist(lapply(frame, some_ids))) {
    warn(
      "Took this square table as a matrix, but it may be an edge list. Set ",
      "`layout` to \"matrix\" or \"edges\".",
      class = "layout"
    )
  }
}
