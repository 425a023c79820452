# The headers of survey programs, which give questions and their choices rows of
# their own.

# Qualtrics follows its header with the questions, and then perhaps their codes.
extra_header_rows <- function(top, header) {
  rows <- intersect(header + 1:2, seq_len(nrow(top$cells)))
  codes <- Filter(function(row) are_import_ids(top$cells[row, ]), rows)
  if (length(codes)) {
    return(seq(header + 1L, max(codes)))
  }
  row <- utils::head(rows, 1L)
  if (sum(top$unlike[row, ]) >= 3L && !any(top$alike[row, ])) row
}

are_import_ids <- function(cells) any(has_pattern(cells, "[\"']ImportId[\"']"))

# The row, if any, in which a survey program gives the questions or the choices
# of the headings in the row above it.
second_header <- function(top, columns) {
  rows <- utils::head(seq_len(min(nrow(top$cells), top$rows - 1L)), 4L)[-1L]
  coded <- Find(function(row) are_import_ids(top$cells[row, ]), rows)
  if (!is.null(coded)) {
    return(max(coded - 1L, 2L))
  }
  Find(function(row) {
    # A title has fewer cells, and data are written like the rows below.
    sum(top$filled[row - 1L, ]) > 1L && !any(top$alike[row - 1L, ]) &&
      (asks_questions(top, row) || lists_choices(top, row, columns))
  }, rows)
}

# As "Friends - Ann" and "Friends - Bo".
asks_questions <- function(top, row) {
  cells <- top$cells[row, !top$recur[row, ]]
  stems <- split_headings(cells, item_patterns[c(3L, 5L)])$stem
  # SurveyMonkey writes these below a question that has one column.
  open <- any(cells %in% c("Response", "Open-Ended Response"))
  !any(top$alike[row, ]) && (open || sum(duplicated(stems, NA)) > 1L)
}

# As "Ann" and "Bo" below "Q1_1" and "Q1_2", or below "Friends" and a blank.
lists_choices <- function(top, row, columns) {
  upper <- row - 1L
  all(
    top$filled[upper, 1L], !top$parted[[upper]], top$score[[upper]] > 0,
    !top$filled[row, 1L] || top$numbered[[upper]],
    extent(top$filled[upper, ]) <= extent(top$filled[row, ])
  ) && heads_people(top$cells[row, ], row, columns)
}

# A question that spans several columns heads only the first of them. Each then
# gets the question and its own `labels` as its heading.
join_headings <- function(headings, labels) {
  spanned <- !nzchar(headings) & nzchar(labels)
  if (any(spanned)) {
    question <- cummax(seq_along(headings) * nzchar(headings))
    at <- question %in% question[spanned] & nzchar(labels) & question > 0L
    headings[at] <- paste(headings[question[at]], "-", labels[at])
  }
  headings
}

# Whether the `cells` of a row list the people who stand in one of the first
# columns below it, as above a roster question.
heads_people <- function(cells, row, columns) {
  count <- length(columns[[1L]]) - row
  if (count < 2L || count > 2L * length(cells)) {
    return(FALSE)
  }
  body <- lapply(columns, `[`, -seq_len(row))
  lists_column <- function(k) {
    ids <- distinct_ids(body[[k]])
    heads <- cells %in% ids
    length(ids) > guessing$nearly_all * count && !anyDuplicated(cells[heads]) &&
      sum(heads) >= max(2, guessing$most * length(ids)) &&
      !is_data_row(cells, k, ids, body)
  }
  !is.null(Find(lists_column, utils::head(seq_along(body), 30L)))
}

# The first respondent is written like the other `ids`, or named by one. A
# rating may equal an id, and a checkbox may hold its own person.
is_data_row <- function(cells, k, ids, body) {
  cell <- cells[[k]]
  shaped <- has_pattern(cell, "[0-9]") && id_shape(cell) %in% id_shape(ids)
  named <- unlist(Map(setdiff, body, cells)[cells %in% ids])
  (nzchar(cell) && (shaped || are_among(cell, body))) ||
    (!all(is_number_like(ids)) && any(ids %in% named))
}
