# Which of the other columns of a list of ties holds its weights.

# The position of the weights among `columns`, or NULL. It is the column called
# "weight" or the like, or that holds the answers in `values`; or else the only
# one that is not `taken`, if it holds numbers. `senders` has one id a row.
guess_weight <- function(columns, taken, senders, wanted) {
  headings <- as.character(names(columns))
  other <- setdiff(seq_along(columns), taken)
  found <- find_heading(headings, "weight", taken)
  if (!length(found) && length(wanted$values)) {
    explained <- vapply(columns[other], function(cells) {
      answers <- answer_key(distinct_ids(labelled_answers(cells, wanted)))
      any(answers %in% answer_key(names(wanted$values)))
    }, NA)
    if (sum(explained) == 1L) found <- other[explained]
  }
  if (length(found)) {
    return(found)
  }
  # Numbers to the left of the ids count the rows.
  lone <- other[other > min(taken, Inf) | !length(taken)]
  if (length(lone) == 1L && takes_as_weights(columns, lone, senders)) {
    return(lone)
  }
  timed <- vapply(columns[other], are_times, NA)
  warn_of_unused_weights(columns[other[!timed | identical(other, lone)]])
  NULL
}

takes_as_weights <- function(columns, column, senders) {
  cells <- columns[[column]]
  heading <- names(columns)[[column]]
  text <- cell_text(cells)
  other <- heading_key(heading) %in% heading_words$not_weight ||
    (mentions(heading, rank_headings) && are_ranks(text_numbers(text), senders))
  sparse <- mean(is.na(text)) >= 0.5
  if (any(other, sparse, !holds_numbers(cells), are_times(cells))) {
    return(FALSE)
  }
  took <- paste0("Took ", quoted(heading), " as the weights")
  advice <- ". Set `weight = FALSE` to count every tie as 1."
  if (mentions(heading, heading_words$not_weight)) {
    warn(took, ", but it may only describe the ties", advice, class = "weights")
  } else if (!are_default_headings(names(columns))) {
    inform(took, advice, class = "layout")
  }
  TRUE
}

# Years, or seconds or milliseconds since 1970, of about our time.
are_times <- function(cells) {
  numbers <- text_numbers(utils::head(some_ids(cells), guessing$glance))
  between <- function(start, end) isTRUE(all(numbers > start & numbers < end))
  between(1950, 2040) || between(4.7e8, 2.2e9) || between(4.7e11, 2.2e12)
}

# Numbers, or a yes and a no, that vary and do not just count the rows.
holds_amounts <- function(cells) {
  found <- distinct_ids(cells)
  counts <- length(found) == NROW(cells) && length(found) > 3L &&
    all(diff(text_numbers(found)) %in% 1)
  length(found) > 1L && !counts &&
    (holds_numbers(found) || all(tolower(found) %in% names(tick_words)))
}

warn_of_unused_weights <- function(columns) {
  # Some headings speak of a tie's time or kind, or of one of its ends.
  others <- c(
    heading_words$not_weight, layer_headings, group_headings, rank_headings,
    sure_headings$from, heading_words$to[1:9], "label"
  )
  has <- function(words) mentions(as.character(names(columns)), words)
  columns <- columns[!has(others) | has(c("weight", "strength", "tie"))]
  unused <- names(columns)[vapply(columns, holds_amounts, NA)]
  if (length(unused)) {
    warn(
      "Every row counts as a tie of weight 1, whatever ", quoted(unused),
      " may say. Name the column of weights in `weight`, or set it to FALSE.",
      class = "weights"
    )
  }
}

# `weight = FALSE` also makes ties of the rows whose weight is 0.
warn_of_zero_rows <- function(columns) {
  column <- find_heading(as.character(names(columns)), "weight")
  if (length(column) && "0" %in% answer_key(distinct_ids(columns[[column]]))) {
    warn(
      "With `weight = FALSE`, rows whose ", quoted(names(columns)[[column]]),
      " is 0 count as ties too. To leave them out, read the weights first, ",
      "and pass the result to `as_nominations(weight = FALSE)`.",
      class = "weights"
    )
  }
}

# A survey may follow each nominee with a strength.
warn_of_slot_weights <- function(headings, to) {
  for (run in numbered_runs(headings)) {
    if (length(run) == length(to) && !any(run %in% to) &&
      all(mentions(headings[run], c("weight", "strength", "closeness")))) {
      warn(
        "The columns ", quoted(headings[run], 3L), " became node attributes. ",
        "Name them in `weight` if they weigh the ties, or set it to FALSE.",
        class = "weights"
      )
    }
  }
}

# In a survey of one slot, "weight" could also be the respondent's own.
survey_weight <- function(headings, ends) {
  column <- setdiff(which(mentions(headings, c("weight", "strength"))), ends)
  column <- intersect(column, weight_headings(headings))[1L]
  if (!is.na(column)) {
    inform(
      "Took ", quoted(headings[[column]]), " as the weights of the ties. Set ",
      "`weight = FALSE` to keep it as a node attribute.",
      class = "layout"
    )
    column
  }
}
