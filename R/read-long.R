# Making a string of every cell takes most of the time that a long file needs.
# Where all lines past the first are plain numbers, only the first are read as
# text. They decide the header, and the rest join them after.

first_lines <- 2000L

# As open_source(), or NULL if the file has to be read as text after all. What
# there is to say waits until that is known.
open_long <- function(text, dialect, named, wanted) {
  long <- split_long(text, dialect)
  tried <- if (!is.null(long)) {
    tryCatch(nsbm_error = function(condition) NULL, holding_remarks(
      open_joined(parse_table(long$text, dialect, named, NULL), long, wanted),
      c("nsbm_message", "nsbm_warning")
    ))
  }
  for (remark in if (!is.null(tried$value)) tried$remarks) {
    if (inherits(remark, "warning")) warning(remark) else message(remark)
  }
  tried$value
}

# The `text` of the first lines, and the `rest` as numeric columns split at
# `sep`. NULL if the rest holds anything `stray`, which a number would not keep.
split_long <- function(text, dialect) {
  start <- substr(text, 1L, 2^18)
  lines <- split_lines(start)
  if (length(lines) < 2L * first_lines || max(dialect$skip, 0L) > 1000L) {
    return(NULL)
  }
  lines <- lines[seq_len(first_lines)]
  sep <- c(dialect$sep, guess_separator(start, dialect))[[1L]]
  first <- paste0(lines, "\n", collapse = "")
  # Where the decimal mark may be a comma, a point could group thousands.
  commas <- sep == ";" || identical(dialect$dec, ",") ||
    (sep != "," && has_text(first, ","))
  stray <- paste0("[^0-9\\", sep, if (!commas) ".", "\n]|(?<![0-9.])0[0-9]")
  if (any(has_pattern(utils::tail(lines, 100L), stray))) {
    return(NULL)
  }
  strays <- gregexpr(stray, text, perl = TRUE, useBytes = TRUE)[[1L]]
  rest <- if (max(strays) <= nchar(first, "bytes")) read_numbers(text, sep)
  if (length(rest)) list(text = first, rest = rest, sep = sep, stray = stray)
}

# NULL unless each line past the first gives one row of a few numbers.
read_numbers <- function(text, sep) {
  bytes <- charToRaw(text)
  lines <- length(byte_positions(bytes, "\n")) + !endsWith(text, "\n")
  columns <- tryCatch(nsbm_error = function(condition) NULL, fread_bytes(
    list(bytes), sep,
    header = FALSE, skip = first_lines, integer64 = "double", logical01 = FALSE
  ))
  whole <- NROW(columns) == lines - first_lines && length(columns) %in% 2:6
  if (whole && all(vapply(columns, is.numeric, NA)) && !anyNA(columns)) {
    unname(as.list(columns))
  }
}

# The `source` of the first lines with the rest below it, opened; or NULL unless
# that is an edge list whose ids are whole numbers.
open_joined <- function(source, long, wanted) {
  frame <- source$frame
  columns <- attr(frame, "file_columns")
  first <- lapply(frame, text_numbers)
  if (max(columns) != length(long$rest) || anyNA(unlist(first)) ||
    !identical(source$written$sep, long$sep) ||
    any(has_pattern(unlist(frame, use.names = FALSE), long$stray))) {
    return(NULL)
  }
  whole <- vapply(frame, function(x) all(has_pattern(x, "^[0-9]{1,9}$")), NA)
  first[whole] <- lapply(first[whole], as.integer)
  rest <- long$rest[columns]
  rows <- c(attr(frame, "file_rows"), first_lines + seq_along(rest[[1L]]))
  source$frame <- structure(list2DF(Map(c, first, rest)), file_rows = rows)
  source <- open_source(source, wanted)
  ids <- c(source$frame[c(source$plan$from, source$plan$to)], source$groups)
  if (source$plan$layout == "edges" && all(vapply(ids, is.integer, NA))) source
}
