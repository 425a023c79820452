# The cells of an Excel workbook, as text.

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
