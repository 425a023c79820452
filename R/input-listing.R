# The ties of a frame as one list, whatever its layout. A listing has columns of
# `nominees`, the `row` of the frame that each of their cells comes from (NULL
# if each column has one cell a row), `weights` and `ranks` or NULL, the codes
# to `ignore`, the rows that are `silent` though they have a sender, and for
# print() `whom` the senders name and how they are `weighed`.

slot_listing <- function(source) {
  frame <- source$frame
  plan <- source$plan
  wanted <- source$wanted
  place <- cell_namer(frame)
  weights <- column_weights(frame[plan$weight], wanted, place)$weights
  listing <- list(
    nominees = frame[plan$to], weights = weights, ranks = slot_ranks(source),
    ignore = c(
      ignored_ids(wanted, frame[[plan$from]], frame[plan$weight]),
      if (is.null(weights)) no_person(wanted$values)
    ),
    whom = quoted(names(frame)[plan$to], 3L),
    weighed = if (!is.null(weights)) quoted(names(frame)[plan$weight], 2L)
  )
  if (is.null(plan$split)) {
    return(listing)
  }
  cells <- lapply(unname(frame[plan$to]), as_ids, "The column of nominees")
  senders <- distinct_ids(frame[[plan$from]])
  parts <- split_cell(unlist(cells), plan$split, listing$ignore, senders)
  listing$nominees <- list(nominees = parts$text)
  listing$row <- (parts$cell - 1L) %% nrow(frame) + 1L
  listing$weights <- weights[parts$cell]
  listing$ranks <- listing$ranks[parts$cell]
  if (wanted$ranked && is.null(source$ranks)) {
    place <- data.table::rowid(listing$row, is.na(parts$text))
    listing$ranks <- as.double(place)
  }
  listing$whom <- paste0(listing$whom, ", split at ", quoted(plan$split))
  listing
}

# Without weights, `values` can only say which nominees are none.
no_person <- function(values) {
  if (any(values > 0, na.rm = TRUE)) {
    abort(
      "`values` gives weights to answers, but no column holds answers. Name ",
      "one in `weight`, or set `layout = \"roster\"`.",
      class = "argument"
    )
  }
  names(values)
}

question_listing <- function(source) {
  plan <- source$plan
  wanted <- source$wanted
  if (length(plan$presumed)) {
    inform(
      "Took ", quoted(plan$presumed), ", with a column but no row, for people ",
      "who did not answer. Name the people's columns in `to` to change that.",
      class = "layout"
    )
  }
  senders <- as_ids(source$frame[[plan$from]], "The column of senders")
  cells <- question_weights(source$frame, plan, senders, wanted)
  missing <- is.na(cells)
  # A group may be smaller than the question, which then has columns for nobody.
  asked <- TRUE
  if (!is.null(source$groups)) {
    group <- encode_groups(source$groups, cell_namer(source$frame))$code
    asked <- outer(group, plan$people, paste) %in% paste(group, senders)
  }
  listed <- (!missing & cells != 0) | (missing & asked & !is.na(senders))
  # Each person is a node, though nobody may name them.
  if (is.null(source$groups)) listed[which.min(is.na(senders)), ] <- TRUE
  at <- which(listed, arr.ind = TRUE)
  # What someone says of themselves is an answer only if it is a tie.
  self <- self_cells(senders, plan$people)
  answered <- replace(!missing, self, (cells[self] != 0) %in% TRUE)
  ends <- names(source$frame)[range(plan$to)]
  list(
    nominees = list(people = plan$people[at[, 2L]]), row = unname(at[, 1L]),
    weights = cells[at], ignore = wanted$ignore,
    silent = rowSums(answered) == 0L, weighed = "the cells",
    whom = paste("the people of the columns", quoted(ends, last = "to"))
  )
}

question_weights <- function(frame, plan, senders, wanted) {
  columns <- as.list(frame)[plan$to]
  text <- lapply(columns, cell_text)
  blank <- vapply(seq_along(text), function(j) {
    text[[j]] %in% c(NA, "NA") & !declared_missing(columns[[j]])
  }, logical(nrow(frame)))
  if (are_checkboxes(text, plan$people)) {
    columns <- lapply(text, function(cells) ifelse(is.na(cells), NA, 1))
  }
  self <- self_cells(senders, plan$people)
  cells <- grid_weights(columns, self, wanted, cell_namer(frame))
  blank <- matrix(blank, nrow(frame))
  blank[self] <- FALSE
  others <- replace(cells, self, NA)
  if (any(blank) && !any(others == 0, na.rm = TRUE)) {
    cells <- replace(fill_blanks(others, blank, wanted), self, cells[self])
  }
  cells
}

# A ticked box may hold its person's name, or the number of its choice.
are_checkboxes <- function(text, people) {
  marks <- lapply(text, distinct_ids)
  used <- which(lengths(marks) > 0L)
  found <- unlist(marks, use.names = FALSE)
  length(used) > 2L && length(found) == length(used) &&
    (all(found == used) || identical(match_people(found, people), people[used]))
}
