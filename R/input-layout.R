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
  if (!length(plan$weight) %in% c(0L, length(plan$to))) {
    abort(
      "`weight` must give one column for each of the ",
      count_of(length(plan$to), "column"), " in `to`.",
      class = "column"
    )
  }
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
