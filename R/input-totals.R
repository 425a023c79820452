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
