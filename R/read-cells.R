# The cells of delimited text or of a workbook, as text. fread() does the
# splitting but none of the guessing, because its guesses can pass over rows.

# A list of `columns` of text with "" for blanks, the number in the file of each
# of their `rows`, the separator `sep`, and whether the file `quotes_na`.
text_cells <- function(text, dialect) {
  skip <- max(dialect$skip, 0L)
  if (skip > 0L) {
    end <- byte_positions(bytes <- charToRaw(text), "\n")[skip]
    text <- if (is.na(end)) "" else rawToChar(utils::tail(bytes, -end))
  }
  start <- substr(text, 1L, 2^18)
  sep <- dialect$sep
  if (has_pattern(start, excel_hint)) {
    if (is.null(sep)) sep <- sub("^\"?sep=(.).*", "\\1", start, useBytes = TRUE)
    text <- replace_bytes(text, excel_hint, "")
  }
  # A fence comes along when a table is copied from Markdown.
  fence <- "\\A```\\w*|(?<=\n)```\\s*\\z"
  if (has_pattern(start, "\\A```")) text <- replace_bytes(text, fence, "")
  if (is.null(sep)) sep <- guess_separator(start, dialect)
  if (sep == " " && has_text(text, "\t")) text <- replace_bytes(text, "\t", " ")
  text <- shorten_comments(text, sep, dialect$comment)
  # Where the name "NA" is quoted, as R writes it, a bare NA is a blank.
  quotes_na <- has_text(text, "\"NA\"")
  size <- measure_text(text, sep, skip)
  list(
    columns = split_cells(text, sep, size, if (quotes_na) "NA"),
    rows = skip + seq_len(size$rows), sep = sep, quotes_na = quotes_na
  )
}

excel_hint <- "\\A\"?sep=[,;|\t]\"?(?=\n)"

# The separator is the mark that most lines hold, and hold equally often. Commas
# come late among equals, as they also stand in numbers and in names, unless
# they part the headings.
guess_separator <- function(start, dialect) {
  lines <- split_lines(replace_bytes(start, "\"[^\"]*+\"", "q"))
  lines <- replace_bytes(lines, "^ +| +$", "")
  lines <- lines[has_pattern(lines, "\\S")]
  remark <- has_pattern(lines, paste0("^\\Q", dialect$comment, "\\E"))
  if (!all(remark)) lines <- lines[!remark]
  header <- c(lines, "")[[1L]]
  # Titles come first, so the later lines say more.
  lines <- utils::tail(lines, max(ceiling(length(lines) / 2), 2L))
  marks <- c("\t", ";", "|", ",")
  counts <- lapply(marks, function(mark) {
    nchar(replace_bytes(lines, paste0("[^", mark, "]+"), ""), "bytes")
  })
  present <- vapply(counts, function(count) sum(count > 0L), 0)
  steady <- vapply(counts, function(count) max(tabulate(count)), 0)
  headed <- vapply(marks, function(mark) {
    cells <- strsplit(header, mark, fixed = TRUE, useBytes = TRUE)[[1L]]
    length(cells) > 1L && any(heading_key(cells) %in% heading_words$from)
  }, NA)
  best <- which.max(
    present + steady + headed / 2 - marks %in% dialect$split / 4
  )
  spaced <- sum(has_pattern(lines, "\\S[ \t]+\\S"))
  decimals <- has_pattern(lines, "^[^, ]+ +[^, ]+( +[0-9]+(,[0-9]+)?)+$")
  if (present[[best]] < spaced / 2 || all(decimals)) " " else marks[[best]]
}

# A quote counts only at the start of a cell.
cell_start <- function(sep) paste0("(?<![^\\", sep, "\n]) *+")

quoted_cell <- function(sep) {
  paste0(
    cell_start(sep), "\"[^\"]*+(?:\"\"[^\"]*+)*+\"(?= *(?:\\", sep, "|\n|\\z))"
  )
}

# Prose may hold stray quotes, and more separators than the table. Only the last
# comment of a run can be a header, so the others shrink to their mark. "%"
# starts the comments of several archives of networks.
shorten_comments <- function(text, sep, comment) {
  if (comment == "#" && has_pattern(text, "\\A%([% ]|a?sym\\s)")) {
    text <- replace_bytes(text, "(?m)^%([% ]|a?sym\\b).*", "#")
  }
  if (comment == "" || !has_text(text, comment)) {
    return(text)
  }
  mark <- paste0("\\", comment)
  prose <- paste0("(?m)^ *", mark, "+ (?:.*\".*|.*(?=\n *", mark, "))")
  outside_quotes <- paste0("|", quoted_cell(sep), "(*SKIP)(*FAIL)")
  pattern <- paste0(prose, outside_quotes)
  from_reader("text", replace_bytes(text, pattern, comment))
}

# The number of `rows` up to the last that is not empty, and a `width` that no
# row exceeds.
measure_text <- function(text, sep, skip) {
  if (has_text(text, "\"")) {
    text <- from_reader("text", replace_bytes(text, quoted_cell(sep), "q"))
    check_quotes(text, sep, skip)
  }
  if (sep == " " && has_text(text, "  ")) text <- replace_bytes(text, " +", " ")
  bytes <- charToRaw(text)
  ends <- c(byte_positions(bytes, "\n"), length(bytes) + 1L)
  row_of_sep <- findInterval(byte_positions(bytes, sep), ends) + 1L
  counts <- tabulate(row_of_sep)
  width <- max(counts, 1L) + 1L
  # Every row is padded to the widest, so a small file could fill the memory.
  if (as.double(width) * length(ends) > max(1e7, 20 * length(bytes))) {
    abort(
      "Row ", big_number(skip + which.max(counts)), " has ", big_number(width),
      " cells, far more than the others. Correct it, or set `sep` or `skip`.",
      class = "limit"
    )
  }
  # The ends of a last run of empty rows follow one another.
  rows <- sum(ends - seq_along(ends) < length(bytes) + 1L - length(ends))
  list(rows = rows + (length(bytes) >= length(ends)), width = width)
}

# `text` has lost its well-formed quoted cells.
check_quotes <- function(text, sep, skip) {
  opening <- paste0(cell_start(sep), "\"")
  if (has_pattern(text, opening)) {
    row <- skip + which.max(has_pattern(split_lines(text), opening))
    abort(
      "A cell in row ", big_number(row),
      " starts with a quote but does not end with one. Close the quote, and ",
      "write any quote inside it twice; or, if cells are not separated by ",
      quoted(sep), ", set `sep`.",
      class = "file"
    )
  }
}

split_cells <- function(text, sep, size, blanks) {
  # Under a header as wide as the widest row, fread() keeps every row and cell.
  # The last line keeps it from trimming the end.
  edge <- charToRaw(paste(rep("x", size$width), collapse = sep))
  newline <- charToRaw("\n")
  columns <- fread_bytes(
    list(edge, newline, charToRaw(text), newline, edge, newline), sep,
    header = TRUE, skip = 0L, fill = TRUE, colClasses = "character",
    na.strings = blanks, encoding = "UTF-8", blank.lines.skip = FALSE
  )
  if (nrow(columns) <= size$rows) {
    abort(
      "Only ", big_number(nrow(columns)), " of the file's ",
      count_of(size$rows, "row"), " could be read. Check its quotes.",
      class = "file"
    )
  }
  # That fread() keeps a doubled quote is an open issue, which may be closed.
  doubled <- has_text(text, "\"\"") &&
    fread_bytes(list(charToRaw("a,b\n\"x\"\"y\",z\n")), ",")[[1L]] != "x\"y"
  lapply(unname(as.list(columns)), function(cells) {
    cells <- cells[seq_len(size$rows)]
    if (anyNA(cells)) cells[is.na(cells)] <- ""
    if (doubled) gsub("\"\"", "\"", cells, fixed = TRUE) else cells
  })
}

# Reads a file of the raw `parts`.
fread_bytes <- function(parts, sep, ...) {
  file <- tempfile()
  on.exit(unlink(file))
  connection <- file(file, "wb")
  for (part in parts) writeBin(part, connection)
  close(connection)
  from_reader("a table", data.table::fread(
    file = file, sep = sep, dec = ".", ..., data.table = FALSE,
    showProgress = FALSE, nThread = thread_count(), verbose = FALSE
  ))
}

# Excel ----

# As text_cells().
excel_cells <- function(content, dialect) {
  need_package("readxl", "Reading an Excel workbook")
  file <- tempfile(fileext = paste0(".", content$format))
  on.exit(unlink(file))
  writeBin(content$bytes, file)
  sheets <- from_reader("an Excel workbook", readxl::excel_sheets(file))
  if (!is.null(dialect$sheet)) sheets <- find_sheet(dialect$sheet, sheets)
  skip <- max(dialect$skip, 0L)
  read <- lapply(sheets, function(sheet) {
    cells <- tryCatch(from_reader("an Excel workbook", readxl::read_excel(
      file, sheet, readxl::cell_limits(c(skip + 1, 1), c(NA, NA)), FALSE,
      col_types = "list", progress = FALSE, .name_repair = "minimal"
    )), nsbm_error = function(condition) {
      # readxl lists a sheet that holds only a chart, but finds no cells for it.
      chart <- "<worksheet>|`[^`]+` not found"
      if (!has_pattern(conditionMessage(condition), chart)) stop(condition)
      list(list())
    })
    lapply(unname(as.list(cells)), excel_text)
  })
  filled <- vapply(read, function(columns) {
    sum(vapply(columns, function(cells) sum(nzchar(cells)) > 1L, NA))
  }, 0)
  if (sum(filled > 1) > 1L) {
    abort_layout(
      "which sheet to read: ", quoted(sheets[filled > 1], last = "or"),
      ". Name one in `sheet`."
    )
  }
  chosen <- which.max(filled)
  columns <- read[[chosen]]
  if (!length(columns)) columns <- list(character())
  if (content$format == "xlsx") warn_of_error_cells(file)
  others <- setdiff(sheets[lengths(read) > 0L], sheets[chosen])
  list(
    columns = columns, rows = skip + seq_along(columns[[1L]]),
    set_aside = sprintf("sheet %s", encodeString(others, quote = "\""))
  )
}

# readxl gives a blank for a cell whose formula failed, without a word.
warn_of_error_cells <- function(file) {
  parts <- from_reader("an Excel workbook", utils::unzip(file, list = TRUE))
  pattern <- "<c r=\"(\\w+)\"[^>]* t=\"e\".*?<v>([^<]*)"
  for (k in grep("worksheets/[^/]+[.]xml$", parts$Name)) {
    part <- unz(file, parts$Name[[k]], "rb")
    text <- rawToChar(readBin(part, raw(), parts$Length[[k]]))
    close(part)
    found <- regmatches(text, regexec(pattern, text, perl = TRUE))[[1L]]
    if (length(found)) {
      warn(
        "A sheet has the error ", quoted(found[[3L]]), " in cell ", found[[2L]],
        ". Such cells are read as blank: correct any that hold data.",
        class = "blank"
      )
    }
  }
}

find_sheet <- function(sheet, sheets) {
  position <- if (is_string(sheet)) {
    match_headings(sheet, sheets)
  } else if (is_number(sheet)) {
    match(sheet, seq_along(sheets))
  }
  if (is.null(position) || is.na(position)) {
    abort_argument("sheet", quoted(sheets, 12L, "or"), sheet)
  }
  sheets[[position]]
}

# Each cell has a type of its own. Numbers keep all their digits.
excel_text <- function(cells) {
  number <- vapply(cells, is.numeric, NA)
  text <- character(length(cells))
  text[!number] <- vapply(cells[!number], as.character, "")
  values <- as.double(unlist(cells[number]))
  written <- sprintf("%.0f", values)
  for (digits in c("%.15g", "%.17g")) {
    inexact <- which(as.numeric(written) != values)
    written[inexact] <- sprintf(digits, values[inexact])
  }
  text[number] <- written
  text[is.na(text)] <- ""
  text
}
