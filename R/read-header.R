# Tells the titles and the header at the top of a table from its data.

# The positions of the `titles`, the `header` and any `extra` rows of header.
find_top <- function(cells, dialect, named, known) {
  top <- describe_top(cells, named, known)
  header <- dialect$header
  second <- if (!isFALSE(header)) second_header(top, cells$columns)
  if (length(second) && (is.null(dialect$skip) || second == 2L)) {
    above <- second - 1L
    extra <- union(second, extra_header_rows(top, above))
    return(list(titles = seq_len(above - 1L), header = above, extra = extra))
  }
  first <- if (is.null(dialect$skip)) count_titles(top, header) + 1L else 1L
  # A header that the user promises is no row of data.
  lost <- all(isTRUE(header), first > 1L, top$share[[first]] > 0.5)
  first <- first - (lost && isFALSE(is_header(top, first, cells$columns)))
  if (is.null(header)) header <- is_header(top, first, cells$columns)
  if (is.na(header)) header <- settle_header(top, first, !is.null(known))
  list(
    titles = seq_len(first - 1L), header = if (header) first,
    extra = if (header) extra_header_rows(top, first)
  )
}

count_titles <- function(top, header) {
  row <- if (!isFALSE(header)) telling_header(top)
  if (length(row)) {
    return(row - 1L)
  }
  filled <- rowSums(top$filled)
  odd <- top$share <= 0.5 & rowSums(top$unlike) > 0L
  apart <- (filled == 1L & max(filled) > 1L) | top$parted | top$prose
  # A header may lack a cell for the row names, but has data below it.
  odd_below <- c(odd[-1L] | top$share[-1L] == 0, FALSE)
  misfit <- top$prose | filled < top$width - top$keyed |
    (odd_below & (top$spaced | filled < top$width))
  title <- (apart & top$share == 0) | (misfit & odd) |
    (misfit & odd_below & top$share == 0)
  min(sum(cumprod(title & top$score < 2)), length(title) - 1L)
}

# A row that names its columns and has no data above it, or nothing.
telling_header <- function(top) {
  filled <- rowSums(top$filled)
  rows <- seq_along(filled)
  data_above <- cumsum(top$share > 0.5) - (top$share > 0.5) > 0L
  fit <- !data_above & top$score >= 2 & rows < top$rows &
    filled >= max(min(top$width, 2L), top$width / 2)
  merit <- top$score / pmax(filled, 1L) + (filled >= top$width - 1L) +
    top$numbered
  rows[fit][which.max(merit[fit])]
}

# NA if the row is words above words, and none of them says anything.
is_header <- function(top, row, columns) {
  if (row == top$rows) {
    return(top$score[[row]] >= 2)
  }
  cells <- top$cells[row, top$filled[row, ]]
  unlike <- sum(top$unlike[row, ])
  fits <- (top$recur | top$alike)[row, top$filled[row, ]]
  if (is_plain_header(top, row, columns)) {
    TRUE
  } else if (top$score[[row]] >= 2) {
    # Unless people go by words such as "i" and "j".
    !any(utils::head(fits, 2L)) || all(nchar(cells) > 1L) &&
      (!all(fits) || length(rows_equal_to(columns, top$cells[row, ])) > 1L)
  } else if (any(utils::head(fits, 2L), top$alike[row, ]) ||
    all(is_number_like(cells))) {
    unlike > sum(fits)
  } else {
    unlike + top$score[[row]] + length(numbered_runs(cells)) > 0L || NA
  }
}

# A row mostly unlike the data, or that numbers slots, or that lists people.
is_plain_header <- function(top, row, columns) {
  cells <- top$cells[row, top$filled[row, ]]
  unlike <- sum(top$unlike[row, ])
  numbers <- cells[is_number_like(cells)]
  slots <- all(unlike > 0L, length(numbers) > 2L, numbers == seq_along(numbers))
  unlike > max(2, length(cells) / 2) || slots ||
    is_matrix_header(top, row, columns) ||
    heads_people(top$cells[row, ], row, columns)
}

# The headings of a matrix are its row labels, or as many as its rows.
is_matrix_header <- function(top, row, columns) {
  headings <- top$cells[row, top$filled[row, ]]
  rows <- top$rows - row
  if (anyDuplicated(headings) || !(length(headings) - rows) %in% 0:1) {
    return(FALSE)
  }
  start <- which.max(top$filled[row + 1L, ])
  body <- lapply(columns[start:length(columns)], `[`, -seq_len(row))
  first <- trim_spaces(body[[1L]])
  distinct <- !anyDuplicated(first)
  labelled <- distinct && all(first %in% headings)
  # Rows of numbers could as well be a short edge list, or a survey.
  plain <- !any(headings %in% unlist(body)) || (rows > 3L && !distinct)
  heads <- if (length(headings) > rows) {
    labelled && !is_number_like(headings[[1L]])
  } else {
    (labelled && top$width - start == rows) || (plain && holds_numbers(first))
  }
  heads && all(vapply(body[-1L], holds_numbers, NA))
}

# Where nearly everyone else appears twice, two names that appear nowhere else
# are headings. A roster, though, lists people whom nobody names.
settle_header <- function(top, row, roster) {
  lead <- utils::head(which(top$filled[row, ]), 2L)
  below <- -seq_len(row)
  share <- sum(top$recur[below, lead]) / max(sum(top$filled[below, lead]), 1L)
  text <- quoted(top$cells[row, top$filled[row, ]])
  if (roster && length(lead) == 1L) {
    inform("Took ", text, ", first on the roster, as a person.", class = "rows")
    return(FALSE)
  }
  if (share < guessing$full || top$rows - row < 4L) {
    abort_layout(
      "whether the row ", text, " is a header. Set `header` to TRUE or FALSE."
    )
  }
  inform(
    "Took the row ", text, " as the header.",
    if (!roster) " If it is data, set `header = FALSE`.",
    class = "rows"
  )
  TRUE
}
