# Data frames in a plain form, and what their columns hold.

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

# Allows decimal commas, which read_nominations() resolves once it has a plan.
is_number_like <- function(text) {
  pattern <- "^([-+]?[0-9.,]*[0-9][.]?(e[-+]?[0-9]+)?|true|false)$"
  grepl(pattern, text, ignore.case = TRUE, perl = TRUE, useBytes = TRUE)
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
