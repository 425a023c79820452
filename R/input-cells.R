# Data frames in a plain form, what their columns hold, and the thresholds of
# the reader's guesses.

guessing <- list(
  # The rows that show a column's kind, a roster question, and who is in it.
  glance = 1000L, question = 5000L, sample = 2e4,
  # A survey has one row a respondent, but for this share of slips.
  slips = 0.05,
  # Shares of a column's cells. Nominees need only be respondents in `some`,
  # since many may not have answered.
  hardly = 0.1, few = 0.2, some = 0.3, most = 0.6, nearly_all = 0.8, full = 0.9,
  all = 0.99,
  # As self_misfit() measures it. It leaves room for a few who tick themselves.
  misfit = 0.2,
  # Chance is ruled out by so many ids in common, or senders who give ranks.
  shared = 5, ranked = 4,
  # The standard errors by which one column must lead another as the sender.
  lead = 2
)

# Tibbles and data.tables index differently, and headings may be blank.
plain_frame <- function(x) {
  columns <- lapply(seq_along(x), function(k) .subset2(x, k))
  rows <- .row_names_info(x, 2L)
  if (any(vapply(columns, NROW, 0) != rows)) {
    abort("The columns of the data frame differ in length.", class = "damaged")
  }
  structure(
    columns,
    names = fill_headings(names(x), length(columns)), class = "data.frame",
    row.names = .row_names_info(x, 0L), file_rows = attr(x, "file_rows"),
    file_columns = attr(x, "file_columns")
  )
}

fill_headings <- function(headings, count) {
  headings <- as_ids(as.character(headings), "The header")[seq_len(count)]
  blank <- which(is.na(headings))
  headings[blank] <- paste0("V", blank)
  headings
}

# A frame that was read from a file knows where its rows stood there.
row_name <- function(frame, k) {
  rows <- attr(frame, "file_rows")
  if (is.null(rows)) rows <- attr(frame, "row.names")
  paste("row", rows[[(k - 1) %% nrow(frame) + 1]])
}

cell_namer <- function(frame) {
  function(k, column) paste(row_name(frame, k), "of column", quoted(column))
}

keep_rows <- function(frame, rows) {
  kept <- frame[rows, , drop = FALSE]
  # Unless haven is loaded, `[` drops what the answers mean.
  marks <- c("labels", "na_values", "na_range")
  for (k in seq_along(frame)) {
    held <- attributes(.subset2(frame, k))
    if (any(names(held) %in% marks)) mostattributes(kept[[k]]) <- held
  }
  structure(kept, file_rows = attr(frame, "file_rows")[rows])
}

# Unlike `[`, this keeps repeated headings as they are.
drop_columns <- function(frame, columns) {
  kept <- as.list(frame)[setdiff(seq_along(frame), columns)]
  structure(
    kept,
    class = "data.frame", row.names = .row_names_info(frame, 0L),
    file_rows = attr(frame, "file_rows")
  )
}

# Any column as text; all NA if it cannot hold ids.
cell_text <- function(values) {
  if (is.character(values) && is.null(attributes(values))) {
    distinct <- unique(values)
    if (length(distinct) < length(values) / 2) {
      return(cell_text(distinct)[data.table::chmatch(values, distinct)])
    }
  }
  tryCatch(
    as_ids(values, ""),
    nsbm_error = function(condition) rep(NA_character_, NROW(values))
  )
}

# The non-blank values of any column as text.
some_ids <- function(values) {
  ids <- cell_text(values)
  as.character(ids[!is.na(ids)])
}

distinct_ids <- function(values) {
  unique(some_ids(if (is.object(values)) values else unique(values)))
}

# The label that Stata or SPSS gives each of the `codes` of `cells`, or NA.
code_labels <- function(cells, codes) {
  labels <- attr(cells, "labels", exact = TRUE)
  known <- cell_text(unclass(labels))
  as.character(names(labels))[match(codes, known, incomparables = NA)]
}

# Allows decimal commas, which read_nominations() resolves once it has a plan.
is_number_like <- function(text) {
  pattern <- "^([-+]?[0-9.,]*[0-9][.]?(e[-+]?[0-9]+)?|true|false)$"
  has_pattern(text, paste0("(?i)", pattern))
}

code_words <- c(
  "n/a", "#n/a", "nan", "null", "none", "nobody", "no one", "missing",
  "refused", "unknown", "dk", "don't know", ".", "-", "--", "?", "no answer",
  "not applicable", "skipped"
)

# A few words among the numbers are left for as_weights() to point out.
holds_numbers <- function(values) {
  text <- if (is_worded(values)) some_ids(utils::head(values, guessing$glance))
  text <- text[!tolower(text) %in% c("na", "x", code_words)]
  mostly <- sum(is_number_like(text)) >= guessing$most * length(text)
  is.numeric(values) || is.logical(values) || (is_worded(values) && mostly)
}

ncol_is_small <- function(columns) length(columns) <= 3L

is_worded <- function(values) is.character(values) || is.factor(values)

are_node_names <- function(values) {
  ids <- some_ids(values)
  length(ids) == length(values) && !anyDuplicated(ids)
}

has_repeats <- function(ids) isTRUE(mean(duplicated(ids)) >= guessing$slips)

# The position of the last cell that is filled.
extent <- function(cells) {
  max(0L, which(if (is.character(cells)) nzchar(cells) else cells))
}

# Several nominees in one cell ----

# A space is last and needs more evidence, since names hold spaces too.
cell_separators <- c(";", ",", "|", "\n", "/", "&", " and ", " ")

# The parts of each cell, trimmed. A blank cell has one blank part, and a cell
# that is one of the codes to `ignore`, such as "n/a", stays whole. Where most
# `known` people hold the separator, as in "Ash, Pia", parts go two by two.
split_cell <- function(cells, separator, ignore = NULL, known = NULL) {
  text <- unbracketed(cells, known)
  if (isTRUE(mean(has_text(known, separator)) > 0.5)) {
    pair <- paste0("(?s)(.+?\\Q", separator, "\\E.+?)\\Q", separator, "\\E")
    text <- gsub(pair, "\\1\037", text, perl = TRUE)
    separator <- "\037"
  }
  parts <- strsplit(text, separator, fixed = TRUE)
  parts[cells %in% ignore] <- cells[cells %in% ignore]
  text <- trim_spaces(as.character(unlist(parts)))
  cell <- rep(seq_along(cells), lengths(parts))
  filled <- !text %in% c("", NA)
  kept <- filled | !(duplicated(cell) | cell %in% cell[filled])
  list(text = text[kept], cell = cell[kept])
}

# Programs write a list as [2, 3] or ["Ann", "Bo"].
unbracketed <- function(cells, known) {
  lists <- has_pattern(cells, "^\\[.*\\]$") & !cells %in% known
  marks <- "^\\[ *[\"']?|[\"']? *\\]$|[\"'](?=,)|(?<=,) *[\"']"
  replace(cells, lists, gsub(marks, "", cells[lists], perl = TRUE))
}

# The separator at which `cells` fall into people who are `known`, or NULL.
guess_split <- function(cells, known) {
  cells <- cells[!cells %in% known]
  if (length(cells) && all(unbracketed(cells, NULL) != cells)) {
    return(",")
  }
  for (separator in cell_separators) {
    joined <- cells[grepl(separator, cells, fixed = TRUE)]
    spaced <- separator == " "
    if (length(joined) > spaced) {
      share <- mean(split_cell(joined, separator, NULL, known)$text %in% known)
      if (share > (if (spaced) guessing$nearly_all else 0.5)) {
        return(separator)
      }
    }
  }
}

# The separator of the nominees in `columns`, or NULL if each cell holds one.
# Someone named alone in a cell is as good as a sender.
find_split <- function(columns, senders, wanted) {
  if (!is.null(wanted$split)) {
    return(if (!isFALSE(wanted$split)) wanted$split)
  }
  worded <- Filter(is_worded, lapply(columns, utils::head, guessing$sample))
  cells <- unique(unlist(lapply(worded, as.character), use.names = FALSE))
  alone <- !has_pattern(cells, "[;,|\n/& ]|^\\[")
  if (all(alone)) {
    return(NULL)
  }
  roster <- if (is.list(wanted$nodes)) wanted$nodes else list(wanted$nodes)
  listed <- unlist(lapply(roster, distinct_ids), use.names = FALSE)
  known <- c(distinct_ids(senders), some_ids(cells[alone]), listed)
  separator <- guess_split(some_ids(cells[!alone]), known)
  if (!is.null(separator)) {
    inform(
      "Split the nominees in a cell at ", quoted(separator), ". Set ",
      "`split = FALSE` to keep each cell whole.",
      class = "layout"
    )
  }
  separator
}
