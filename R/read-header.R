# Tells the titles and the header at the top of a table from its data. A row is
# data if its cells stand again further down, or are written like those below.

# The positions of the `titles`, the `header` and any `extra` rows of header.
find_top <- function(columns, dialect, named, known) {
  top <- describe_top(columns, named, known)
  titles <- if (is.null(dialect$skip)) count_titles(top, dialect$header) else 0L
  first <- titles + 1L
  header <- dialect$header
  if (is.null(header)) header <- is_header(top, first, columns, known)
  list(
    titles = seq_len(titles), header = if (header) first,
    extra = if (header) extra_header_rows(top, first)
  )
}

# The position of the last cell that is filled.
extent <- function(cells) {
  max(0L, which(if (is.character(cells)) nzchar(cells) else cells))
}

# Whether each of `values` stands in any of `columns`.
are_among <- function(values, columns) {
  found <- lapply(columns, function(cells) {
    unique(cells[data.table::`%chin%`(cells, values)])
  })
  values %in% unlist(found)
}

# How many cells read like headings. Those that the user names count double.
heading_score <- function(cells, named) {
  cells <- cells[nzchar(cells)]
  asked <- !is.na(match_headings(cells, as.character(named)))
  sum(heading_key(cells) %in% unlist(heading_words)) + 2 * sum(asked) +
    2 * any(heading_key(sub("[0-9]+$", "", cells[unlist(numbered_runs(cells))])) %in% heading_words$to)
}

# "S07" and "S112" both give "S9", and any number gives "9".
cell_pattern <- function(cells) {
  cells[is_number_like(cells)] <- "9"
  gsub("[0-9]+", "9", cells, perl = TRUE)
}

# Matrices over the first rows: their `cells`, which are `filled`, which `recur`
# in another row, and which are `alike` or `unlike` the numbers or numbered ids
# below them.
describe_top <- function(columns, named, known) {
  rows <- length(columns[[1L]])
  count <- min(rows, 30L)
  sample <- lapply(columns, function(cells) trim_spaces(utils::head(cells, 60L)))
  cells <- matrix(unlist(lapply(sample, `[`, seq_len(count))), count)
  filled <- array(nzchar(cells), dim(cells))
  later <- lapply(columns, function(cells) cells[count + seq_len(min(rows - count, 1e6))])
  per_row <- unlist(lapply(seq_len(count), function(row) unique(cells[row, ])))
  recur <- cells %in% c(per_row[duplicated(per_row)], known) |
    are_among(as.vector(cells), later)
  likeness <- matrix(vapply(sample, column_likeness, integer(count), count), count)
  list(
    cells = cells, filled = filled, recur = filled & recur,
    alike = likeness > 0L, unlike = likeness < 0L, rows = rows,
    score = apply(cells, 1L, heading_score, named),
    body = max(apply(filled[ceiling(count / 2):count, , drop = FALSE], 1L, extent)),
    ragged = length(unique(apply(filled[ceiling(count / 2):count, , drop = FALSE], 1L, extent))) > 1L
  )
}

# For each of the first `count` cells: 1 if it is written like the later cells
# of its column, -1 if these hold digits and it is not, and otherwise 0.
column_likeness <- function(cells, count) {
  pattern <- cell_pattern(cells)
  telling <- !tolower(cells) %in% c("", "na", code_words)
  digits <- grepl("9", pattern, fixed = TRUE) & telling
  from_end <- function(flags) rev(cumsum(rev(flags))) - flags
  alike <- digits & duplicated(pattern, fromLast = TRUE)
  regular <- from_end(telling) > 0L & from_end(digits) >= 0.8 * from_end(telling)
  # The last cells have little below them to be like.
  alike <- alike | (digits & from_end(telling) == 0L & duplicated(pattern))
  (alike - (telling & regular & !alike))[seq_len(count)]
}

data_share <- function(top) {
  rowSums(top$recur | top$alike) / pmax(rowSums(top$filled), 1L)
}

count_titles <- function(top, header) {
  filled <- rowSums(top$filled)
  share <- data_share(top)
  extents <- apply(top$filled, 1L, extent)
  # Above a header that names its columns, anything but plain data is a title.
  above_data <- cumsum(share == 1 & top$score < 2) == 0L
  headers <- above_data & top$score >= 2 & extents >= top$body - 1L &
    filled >= min(top$body, 2L) & seq_along(filled) < top$rows
  if (any(headers) && !isFALSE(header)) {
    best <- which.max(headers * (top$score / pmax(filled, 1L) + (filled >= top$body)))
    if (all(share[seq_len(best - 1L)] <= 0.5)) {
      return(best - 1L)
    }
  }
  short <- filled == 1L & max(filled) > 1L
  # Words of a title fall into cells of their own where spaces separate.
  misfit <- !top$ragged & (filled > top$body | filled < top$body - 1L) &
    rowSums(top$unlike) > 0L
  title <- (short & share == 0) | (misfit & share <= 0.5 & top$score == 0)
  min(sum(cumprod(title)), length(title) - 1L)
}

is_header <- function(top, row, columns, known) {
  if (row == top$rows) {
    return(top$score[[row]] >= 2)
  }
  filled <- top$filled[row, ]
  unlike <- sum(top$unlike[row, ])
  if (unlike > max(2, sum(filled) / 2) || is_matrix_header(top, row, columns)) {
    return(TRUE)
  }
  lead <- utils::head(which(filled), 2L)
  fits <- (top$recur | top$alike)[row, ]
  numbers <- all(is_number_like(top$cells[row, filled]))
  repeated <- length(rows_equal_to(columns, top$cells[row, ])) > 1L &&
    all(nchar(top$cells[row, filled]) > 1L)
  if (top$score[[row]] >= 2 && (repeated || !all(fits[lead]))) {
    return(!all(nchar(top$cells[row, lead]) == 1L & any(fits[lead])))
  }
  if (numbers || any(fits[lead])) {
    return(sum(top$unlike[row, ]) > sum(fits))
  }
  any(top$unlike[row, ]) || top$score[[row]] > 0 ||
    length(numbered_runs(top$cells[row, ])) > 0L ||
    is_unknown_header(top, row, known)
}

# The headings of a matrix are its row labels, or as many as its rows.
is_matrix_header <- function(top, row, columns) {
  cells <- top$cells[row, ]
  headings <- cells[nzchar(cells)]
  rows <- top$rows - row
  if (anyDuplicated(headings) || !(length(headings) - rows) %in% 0:1) {
    return(FALSE)
  }
  start <- which.max(top$filled[row + 1L, ])
  body <- lapply(columns[-seq_len(start)], `[`, -seq_len(row))
  if (!all(vapply(body, holds_numbers, NA))) {
    return(FALSE)
  }
  labels <- trim_spaces(columns[[start]][-seq_len(row)])
  labelled <- !anyDuplicated(labels) && all(labels %in% headings)
  if (rows <= 3L && all(is_number_like(headings))) {
    return(labelled && top$body - start == rows && length(headings) == rows)
  }
  labelled || (length(headings) == rows && holds_numbers(labels))
}

# Words above words. Where nearly everyone else appears twice, two names that
# appear nowhere else are headings.
is_unknown_header <- function(top, row, known) {
  lead <- utils::head(which(top$filled[row, ]), 2L)
  below <- -seq_len(row)
  share <- sum(top$recur[below, lead]) / max(sum(top$filled[below, lead]), 1L)
  text <- quoted(top$cells[row, top$filled[row, ]])
  if (share < 0.9 || top$rows - row < 4L) {
    abort_layout(
      "whether the row ", text, " is a header. Set `header` to TRUE or FALSE."
    )
  }
  inform(
    "Took the row ", text, " as the header.",
    if (is.null(known)) " If it is data, set `header = FALSE`.",
    class = "rows"
  )
  TRUE
}

# Qualtrics follows its header with the questions and, since 2016, their codes.
extra_header_rows <- function(top, header) {
  rows <- intersect(header + 1:2, seq_len(nrow(top$cells)))
  codes <- rows[vapply(rows, function(row) {
    any(has_text(top$cells[row, ], "\"ImportId\""))
  }, NA)]
  if (length(codes)) {
    return(seq(header + 1L, max(codes)))
  }
  row <- utils::head(rows, 1L)
  unlike <- sum(top$unlike[row, ] & !top$recur[row, ])
  if (unlike >= 3L && !any(top$alike[row, ])) row
}
