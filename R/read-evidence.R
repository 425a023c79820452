# The evidence on whether a file's first rows are data. They are if their cells
# stand again in other rows, or are written like those below them.

# Adds to describe_cells() the table's `rows` and usual `width`, and whether it
# is `keyed` by its first column and `spaced`. For each row: the `share` of its
# cells that look like data, its `score` as a header, and whether it is `parted`
# from the next by an empty row, holds `numbered` headings or is `prose`.
describe_top <- function(cells, named, known) {
  top <- describe_cells(cells$columns, known)
  count <- nrow(top$cells)
  later <- ceiling(count / 2):count
  filled <- rowSums(top$filled)
  gaps <- diff(cells$rows[seq_len(count)]) > 1L
  top$rows <- length(cells$rows)
  top$width <- max(apply(top$filled, 1L, extent)[later])
  top$keyed <- !anyDuplicated(top$cells[later, 1L])
  top$spaced <- identical(cells$sep, " ")
  top$share <- rowSums(top$recur | top$alike) / pmax(filled, 1L)
  top$parted <- c(gaps & mean(gaps) < 0.5, FALSE)
  runs <- apply(top$cells, 1L, numbered_runs, simplify = FALSE)
  top$numbered <- lengths(runs) > 0L
  score <- apply(top$cells, 1L, heading_score, named)
  # Where spaces separate, the words of a title fall into cells of their own.
  top$prose <- filled > top$width & !top$numbered & (top$spaced | score == 0)
  top$score <- score * !top$prose
  top
}

# Matrices over the first rows: the `cells`, which are `filled`, which `recur`,
# and which are `alike` or `unlike` the numbered cells below them.
describe_cells <- function(columns, known) {
  count <- min(length(columns[[1L]]), 30L)
  sample <- lapply(columns, function(cells) {
    trim_spaces(utils::head(cells, 2L * count))
  })
  cells <- matrix(unlist(lapply(sample, `[`, seq_len(count))), count)
  filled <- array(nzchar(cells), dim(cells))
  likeness <- vapply(sample, column_likeness, integer(count), count)
  likeness <- matrix(likeness, count)
  later <- count + seq_len(min(length(columns[[1L]]) - count, 1e6))
  by_row <- unlist(lapply(seq_len(count), function(row) unique(cells[row, ])))
  recur <- cells %in% c(by_row[duplicated(by_row)], known) |
    are_among(as.vector(cells), lapply(columns, `[`, later))
  list(
    cells = cells, filled = filled, alike = likeness > 0L,
    unlike = likeness < 0L, recur = filled & recur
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

# How many cells read like headings. Those that the user names count double, as
# does a run such as friend1 and friend2.
heading_score <- function(cells, named) {
  cells <- cells[nzchar(cells)]
  asked <- !is.na(match_headings(cells, as.character(named)))
  stems <- sub("[0-9]+$", "", cells[unlist(numbered_runs(cells))])
  sum(heading_key(cells) %in% unlist(heading_words)) + 2 * sum(asked) +
    2 * any(heading_key(stems) %in% heading_words$to)
}

# For each of the first `count` cells: 1 if it is written like later cells of
# its column, -1 if these hold digits and it is not, and otherwise 0.
column_likeness <- function(cells, count) {
  # "S07" and "S112" both give "S9", and any number gives "9".
  pattern <- replace(cells, is_number_like(cells), "9")
  pattern <- gsub("[0-9]+", "9", pattern, perl = TRUE)
  telling <- !tolower(cells) %in% c("", "na", code_words)
  digits <- grepl("9", pattern, fixed = TRUE) & telling
  below <- function(flags) rev(cumsum(rev(flags))) - flags
  last <- below(telling) == 0L
  alike <- digits &
    (duplicated(pattern, fromLast = TRUE) | (last & duplicated(pattern)))
  regular <- !last & below(digits) >= guessing$nearly_all * below(telling)
  (alike - (telling & regular & !alike))[seq_len(count)]
}

# The rows in which every column holds its own one of `values`.
rows_equal_to <- function(columns, values) {
  rows <- which(data.table::`%chin%`(columns[[1L]], values[[1L]]))
  for (k in seq_along(columns)[-1L]) {
    rows <- rows[columns[[k]][rows] == values[[k]]]
  }
  rows
}
