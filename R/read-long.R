# Making a string of every cell takes most of the time that a long file needs.
# Where all lines past the first are plain numbers, only the first are read as
# text. They decide the header and the layout, and the rest join them after.

first_lines <- 2000L

# As planned_table(), or NULL if the file has to be read as text after all. What
# there is to say of the first lines waits until that is known.
long_table <- function(content, wanted, dialect) {
  long <- split_long(content$text, dialect)
  if (is.null(long)) {
    return(NULL)
  }
  content$text <- long$text
  attempt <- function() planned_table(content, wanted, dialect)
  table <- tryCatch(
    suppressMessages(attempt()),
    nsbm_error = function(condition) NULL,
    nsbm_warning = function(condition) NULL
  )
  frame <- if (!is.null(table)) join_long(table, long)
  if (!is.null(frame)) replace(attempt(), "frame", list(frame))
}

# The `text` of the first lines, and the `rest` as numeric columns split at
# `sep`. NULL unless numbers lose nothing of how the rest is written.
split_long <- function(text, dialect) {
  start <- substr(text, 1L, 2^18)
  lines <- split_lines(start)
  if (length(lines) < 2L * first_lines || max(dialect$skip, 0L) > 1000L) {
    return(NULL)
  }
  lines <- lines[seq_len(first_lines)]
  sep <- c(dialect$sep, guess_separator(start, dialect$comment))[[1L]]
  first <- paste0(lines, "\n", collapse = "")
  stray <- stray_pattern(first, sep, dialect$dec)
  if (any(has_pattern(utils::tail(lines, 100L), stray))) {
    return(NULL)
  }
  strays <- gregexpr(stray, text, perl = TRUE, useBytes = TRUE)[[1L]]
  rest <- if (max(strays) <= nchar(first, "bytes")) read_numbers(text, sep)
  if (length(rest)) {
    list(text = first, rest = rest, sep = sep)
  }
}

# Matches what a number would not keep, such as a sign or a leading zero.
stray_pattern <- function(first, sep, dec) {
  # Where the decimal mark may be a comma, a point could group thousands.
  commas <- sep == ";" || identical(dec, ",") ||
    (sep != "," && has_text(first, ","))
  paste0("[^0-9\\", sep, if (!commas) ".", "\n]|(?<![0-9.])0[0-9]")
}

# NULL unless each line past the first gives one row of a few numbers.
read_numbers <- function(text, sep) {
  bytes <- charToRaw(text)
  lines <- length(byte_positions(bytes, "\n")) + !endsWith(text, "\n")
  file <- tempfile()
  on.exit(unlink(file))
  writeBin(bytes, file)
  columns <- tryCatch(
    from_reader("numbers", data.table::fread(
      file = file, sep = sep, header = FALSE, skip = first_lines, dec = ".",
      integer64 = "double", logical01 = FALSE, data.table = FALSE,
      showProgress = FALSE, nThread = thread_count(), verbose = FALSE
    )),
    nsbm_error = function(condition) data.frame()
  )
  whole <- nrow(columns) == lines - first_lines && ncol(columns) %in% 2:6
  if (whole && all(vapply(columns, is.numeric, NA)) && !anyNA(columns)) {
    unname(as.list(columns))
  }
}

# The edge list of the first lines with the rest below it, or NULL if the two do
# not fit.
join_long <- function(table, long) {
  frame <- table$frame
  plan <- table$plan
  columns <- attr(frame, "file_columns")
  ends <- c(plan$from, plan$to)
  if (plan$layout != "edges" || max(columns) != length(long$rest) ||
    !identical(table$sep, long$sep)) {
    return(NULL)
  }
  rest <- long$rest[columns]
  plain <- function(cells) all(has_pattern(cells, "^(0|[1-9][0-9]{0,8})$"))
  fits <- all(
    vapply(rest[ends], is.integer, NA), vapply(frame[ends], plain, NA),
    !anyNA(text_numbers(unlist(frame[plan$weight])))
  )
  if (!fits) {
    return(NULL)
  }
  first <- lapply(frame, text_numbers)
  first[ends] <- lapply(first[ends], as.integer)
  rows <- c(attr(frame, "file_rows"), first_lines + seq_along(rest[[1L]]))
  structure(list2DF(Map(c, first, rest)), file_rows = rows)
}
