# What answers mean: from cells of any type to weights.

# Survey programs and people with spreadsheets write these for a tie or none.
tick_words <- c(
  stats::setNames(rep(1, 12L), c(
    "yes", "y", "x", "checked", "selected", "on", "ja", "oui", "si", "\u2713",
    "\u2714", "\u221a"
  )),
  no = 0, n = 0, unchecked = 0, "not selected" = 0, off = 0, nein = 0, non = 0
)

# "1.0" is the answer "1", and "YES" is "Yes". A blank is "na".
answer_key <- function(text) {
  numbers <- text_numbers(text)
  key <- ifelse(is.na(numbers), tolower(text), sprintf("%.17g", numbers + 0))
  replace(as.character(key), is.na(text), "na")
}

# Adds the ticks to `values` if all other answers are blank or zero. Beside
# ratings, an "x" could as well be a missing answer.
with_ticks <- function(wanted, columns) {
  text <- unlist(lapply(Filter(is_worded, columns), function(cells) {
    as.character(unique(cells))
  }))
  given <- c("na", answer_key(names(wanted$values)))
  answers <- setdiff(answer_key(distinct_ids(text)), given)
  meanings <- c(tick_words, "0" = 0, "-" = 0)
  rated <- function(x) is.numeric(x) && any(x != 0, na.rm = TRUE)
  wanted$ticked <- any(answers %in% names(tick_words)) &&
    all(answers %in% names(meanings)) && !any(vapply(columns, rated, NA))
  if (wanted$ticked) wanted$values <- c(wanted$values, meanings[answers])
  wanted
}

# SPSS and Stata store 1 and 2, and label them "Yes" and "No".
labelled_answers <- function(cells, wanted) {
  labels <- attr(cells, "labels", exact = TRUE)
  if (is.null(names(labels)) || !is.atomic(cells)) {
    return(cells)
  }
  codes <- as.character(as.vector(unclass(cells)))
  text <- names(labels)[match(codes, as.character(unclass(labels)))]
  given <- answer_key(names(wanted$values))
  meant <- answer_key(text) %in% c(names(tick_words), given) & !is.na(text) &
    !answer_key(codes) %in% given & !declared_missing(cells)
  codes <- replace(ifelse(meant, text, codes), declared_missing(cells), NA)
  if (any(meant)) codes else cells
}

# Blanks and declared missing values become NA. `place(k)` says where cell k
# stands.
as_weights <- function(cells, wanted, place) {
  # bit64 stores its integers in the bits of doubles.
  if (inherits(cells, "integer64")) cells <- as.character(cells)
  missing <- declared_missing(cells)
  weights <- if (is.numeric(cells) || is.logical(cells)) {
    recode_numbers(as.double(unclass(cells)), wanted$values)
  } else if (is_worded(cells)) {
    text_weights(replace(as.character(cells), missing, NA), wanted, place)
  } else {
    abort(
      "Weights must be numbers, but ", place(1L), " holds ",
      describe(cells[1L]), ".",
      class = "weights"
    )
  }
  if (any(missing)) weights[missing] <- NA
  weights
}

recode_numbers <- function(numbers, values) {
  if (length(values)) {
    codes <- text_numbers(names(values))
    numeric <- !is.na(codes) | answer_key(names(values)) == "na"
    at <- match(numbers, codes[numeric])
    numbers[!is.na(at)] <- values[numeric][at[!is.na(at)]]
  }
  numbers
}

text_weights <- function(cells, wanted, place) {
  distinct <- unique(cells)
  text <- as_ids(distinct, "`x`")
  numbers <- text_numbers(text)
  flag <- match(toupper(text), c("FALSE", "TRUE")) - 1
  numbers[!is.na(flag)] <- flag[!is.na(flag)]
  bad <- is.na(numbers) & !text %in% c(NA, "NA")
  if (length(wanted$values)) {
    at <- match(answer_key(text), answer_key(names(wanted$values)))
    numbers[!is.na(at)] <- wanted$values[at[!is.na(at)]]
    bad <- bad & is.na(at)
  }
  if (any(bad)) {
    abort(
      "Weights must be numbers, but ", place(match(distinct[bad][1L], cells)),
      " holds ", quoted(text[bad][[1L]]), ". Say in `values` what each answer ",
      "means: 1 if it marks a tie, 0 for none, NA if it is missing.",
      class = "weights"
    )
  }
  numbers[match(cells, distinct)]
}

# `values`, and the codes in `ignore` as missing answers. One table serves both,
# so that a weight which `values` gives is never taken for a code.
answer_meanings <- function(wanted) {
  codes <- wanted$ignore[!answer_key(wanted$ignore) %in% c("0", "na")]
  c(wanted$values, stats::setNames(rep(NA_real_, length(codes)), codes))
}

# The `weights` in `columns`, one after another, and whether they were `ticked`.
# `place(k, column)` names a cell.
column_weights <- function(columns, wanted, place) {
  if (any(lengths(columns) != vapply(columns, NROW, 0))) {
    abort("Each cell must hold one answer, not several.", class = "weights")
  }
  wanted$values <- answer_meanings(wanted)
  columns <- lapply(columns, labelled_answers, wanted)
  wanted <- with_ticks(wanted, columns)
  weights <- unlist(lapply(seq_along(columns), function(j) {
    as_weights(columns[[j]], wanted, function(k) place(k, names(columns)[[j]]))
  }))
  list(weights = weights, ticked = wanted$ticked)
}

# A matrix of the weights in `columns`, which have a row for each sender. `self`
# holds the positions of the cells in which senders meet themselves.
grid_weights <- function(columns, self, wanted, place) {
  # A matrix typed by hand often has its whole diagonal struck out.
  rows <- split(self[, 1L], factor(self[, 2L], seq_along(columns)))
  marks <- unlist(Map(function(x, at) as.character(x)[at], columns, rows))
  struck <- all(marks %in% c("-", "--", ".", "x", "X", "\\"))
  if (struck) columns <- Map(replace, columns, rows, NA)
  read <- column_weights(columns, wanted, place)
  structure(matrix(read$weights, ncol = length(columns)), ticked = read$ticked)
}

# Who types no zeros means a blank as no tie. `blank` marks those of `cells`.
fill_blanks <- function(cells, blank, wanted) {
  explained <- "na" %in% answer_key(names(wanted$values))
  if (any(blank) && !explained && !any(cells == 0, na.rm = TRUE)) {
    inform(
      "No answer says \"no tie\", so blank cells were taken as none. If they ",
      "are missing answers, set `values = c(\"NA\" = NA)`.",
      class = "layout"
    )
    cells[blank] <- 0
  }
  cells
}
