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

# Evidence ----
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

# Survey programs ----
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
