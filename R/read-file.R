# From a path to bytes, and from bytes to UTF-8 text or to the R object that a
# binary file holds.

check_file <- function(file, name) {
  if (!is_string(file)) {
    abort(
      "`", name, "` must be the path of a file, not ", describe(file), ". For ",
      "data that are already in R, use as_nominations().",
      class = "argument"
    )
  }
  problem <- if (grepl("^[a-z]+://", file, useBytes = TRUE)) {
    "is a web address. Download it first"
  } else if (!suppressWarnings(file.exists(file))) {
    paste("does not exist. The working directory is", quoted(getwd()))
  } else if (dir.exists(file)) {
    "is a folder. Name a file in it"
  } else if (has_pattern(file, "[.]##[hdHD]$")) {
    "is a binary file of UCINET. Export it from there as DL"
  } else if (file.size(file) == 0) {
    "is empty"
  }
  if (!is.null(problem)) {
    abort("`", name, "` (", quoted(file), ") ", problem, ".", class = "file")
  }
  normalizePath(file)
}

# Evaluates a call to another package's reader, whose warnings mean lost data.
from_reader <- function(what, code) {
  # Leaving a reader at its first warning would skip its cleaning up.
  tried <- holding_remarks(tryCatch(code, error = identity), "warning")
  problems <- c(tried$remarks, tried["value"][inherits(tried$value, "error")])
  if (length(problems)) {
    said <- conditionMessage(problems[[1L]])
    abort_format(what, trimws(iconv(said, "UTF-8", "UTF-8", "byte")))
  }
  tried$value
}

abort_format <- function(format, ...) {
  abort("The file cannot be read as ", format, ": ", ..., class = "file")
}

# gzfile() also opens bzip2, xz and plain files.
read_bytes <- function(file) {
  check_size(file.size(file), "bytes")
  connection <- from_reader("text", gzfile(file, "rb"))
  on.exit(close(connection))
  chunks <- list()
  repeat {
    # The first chunk is all of a file that is not compressed.
    size <- if (length(chunks)) 2^20 else file.size(file)
    chunk <- from_reader("compressed text", readBin(connection, raw(), size))
    if (!length(chunk)) break
    chunks <- c(chunks, list(chunk))
    check_size(sum(as.double(lengths(chunks))), "bytes")
  }
  bytes <- if (length(chunks) == 1L) chunks[[1L]] else as.raw(unlist(chunks))
  gzip <- as.raw(c(0x1f, 0x8b, 0x08))
  packed <- starts_with(readBin(file, raw(), 3L), gzip)
  if (packed) check_whole(file, length(bytes), gzip)
  bytes
}

# R reads a gzip file that was cut short without a word. A whole one ends with
# the size of its last member, which is all of it unless files were joined.
check_whole <- function(file, size, magic) {
  packed <- readBin(file, raw(), file.size(file))
  stated <- sum(as.integer(utils::tail(packed, 4L)) * 256^(0:3))
  joined <- stated < size && length(grepRaw(magic, packed, 2L, fixed = TRUE))
  if (stated != size && !joined) {
    abort(
      "The compressed file is cut short or damaged. Get a fresh copy.",
      class = "file"
    )
  }
}

starts_with <- function(bytes, prefix) {
  length(bytes) >= length(prefix) && all(bytes[seq_along(prefix)] == prefix)
}

byte_order_marks <- list(
  "UTF-8" = c(0xef, 0xbb, 0xbf),
  "UTF-32LE" = c(0xff, 0xfe, 0, 0), "UTF-32BE" = c(0, 0, 0xfe, 0xff),
  "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff)
)

decode_bytes <- function(bytes, encoding) {
  mark <- Filter(function(mark) starts_with(bytes, mark), byte_order_marks)
  if (length(mark)) {
    bytes <- utils::tail(bytes, -length(mark[[1L]]))
    encoding <- names(mark)[[1L]]
  }
  if (is.null(encoding)) encoding <- evident_encoding(utils::head(bytes, 1000L))
  if (!is.null(encoding)) {
    return(convert_bytes(bytes, encoding))
  }
  text <- bytes_as_text(bytes)
  if (validUTF8(text)) text else decode_legacy(bytes, text)
}

# UTF-16 without a mark has a zero in every other byte; XML states its encoding.
evident_encoding <- function(start) {
  zero <- start == 0
  if (any(zero)) {
    share <- c(mean(zero[c(FALSE, TRUE)]), mean(zero[c(TRUE, FALSE)]))
    found <- c("UTF-16LE", "UTF-16BE")[which(share > 0.1 & rev(share) < 0.02)]
    return(if (length(found)) found)
  }
  pattern <- "(?s)^<[?]xml[^>]*encoding=[\"']([-\\w]+)[\"'].*"
  start <- rawToChar(start)
  if (has_pattern(start, pattern)) replace_bytes(start, pattern, "\\1")
}

bytes_as_text <- function(bytes) {
  if (length(grepRaw(as.raw(0L), bytes, fixed = TRUE))) {
    abort(
      "The file holds zero bytes, so it is damaged or not text. Save it as ",
      "CSV or xlsx, or give its `encoding`.",
      class = "file"
    )
  }
  rawToChar(bytes)
}

convert_bytes <- function(bytes, encoding) {
  # No UTF-8 holds this byte, so it marks what could not be converted.
  flaw <- rawToChar(as.raw(0xff))
  converted <- tryCatch(
    iconv(list(bytes), encoding, "UTF-8", sub = flaw, toRaw = TRUE)[[1L]],
    error = function(condition) {
      abort_argument("encoding", "one of iconvlist()", encoding, "encoding")
    }
  )
  text <- bytes_as_text(converted)
  if (!validUTF8(text)) {
    abort(
      "Line ", which.min(validUTF8(split_lines(text))), " of the file is not ",
      "valid ", encoding, ". Correct it, or give the file's `encoding`.",
      class = "encoding"
    )
  }
  text
}

decode_legacy <- function(bytes, text) {
  lines <- split_lines(text)
  valid <- validUTF8(lines)
  if (any(has_pattern(lines[valid], "[\\x80-\\xff]"))) {
    abort(
      "Line ", which.min(valid), " of the file is not valid UTF-8, although ",
      "other lines are. Correct it, or give the file's `encoding`.",
      class = "encoding"
    )
  }
  text <- convert_bytes(bytes, "windows-1252")
  inform(
    "The file is not UTF-8, and was read as Windows-1252. If letters look ",
    "wrong, set `encoding`.",
    class = "encoding"
  )
  text
}

split_lines <- function(text) {
  strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1L]]
}

byte_positions <- function(bytes, mark) {
  grepRaw(mark, bytes, fixed = TRUE, all = TRUE)
}

# Binary files ----
# The files of Stata, SPSS, SAS and R. A damaged one can crash or hang the code
# that reads it, so another process does.

# How each starts, as a pattern on its first bytes in hexadecimal.
binary_formats <- c(
  Stata = "^(3c73746174615f6474613e|(6[6-9a-f]|7[0-3])0[12]0100)",
  SPSS = "^24464c3[23]", SAS = "^0{24}c2ea8160",
  "SAS transport" = "^484541444552205245434f52442a",
  rds = "^580a0000000[23]", RData = "^524458(32|33)0a",
  xlsx = "^504b0304", xls = "^d0cf11e0"
)

parse_binary <- function(content, encoding) {
  format <- content$format
  if (content$form == "statistical") {
    need_package("haven", paste("Reading a file of", format))
  }
  reader <- switch(format,
    Stata = bquote(haven::read_dta("data", .(encoding))),
    SPSS = bquote(haven::read_sav("data", .(encoding), user_na = TRUE)),
    SAS = bquote(haven::read_sas("data", encoding = .(encoding))),
    "SAS transport" = quote(haven::read_xpt("data")),
    rds = quote(readRDS("data")),
    RData = quote(mget(load("data")))
  )
  x <- from_reader(format, read_apart(content$bytes, reader))
  if (format == "RData") stack_source(Filter(is_network_like, x)) else x
}

# Evaluates `reader` where "data" is a file of `bytes`. Its limit is on the
# processor's time where there is one, which a busy machine does not use up.
read_apart <- function(bytes, reader) {
  folder <- tempfile()
  dir.create(folder)
  # R's checks name in this variable a file for every new process to run.
  tests <- Sys.getenv("R_TESTS")
  Sys.setenv(R_TESTS = "")
  on.exit(Sys.setenv(R_TESTS = tests))
  on.exit(unlink(folder, recursive = TRUE), add = TRUE)
  path <- function(name) file.path(folder, name)
  writeBin(bytes, path("data"))
  environment(trial_read) <- baseenv()
  task <- call("do.call", trial_read, list(reader, folder, .libPaths()), TRUE)
  saveRDS(task, path("task"))
  seconds <- 30 + ceiling(length(bytes) / 1e5)
  command <- shQuote(c(
    file.path(R.home("bin"), "Rscript"), "--vanilla", "-e",
    "eval(readRDS(commandArgs(TRUE)))", path("task")
  ))
  limit <- if (.Platform$OS.type == "unix") c("ulimit -t", seconds, ";")
  suppressWarnings(system(
    paste(c(limit, command), collapse = " "),
    ignore.stdout = TRUE, ignore.stderr = TRUE, timeout = 20 * seconds
  ))
  if (file.exists(path("task"))) stop("no second R process would start.")
  if (!file.exists(path("result"))) stop("its reader crashed or hung.")
  result <- readRDS(path("result"))
  if (inherits(result, "error")) stop(result)
  result[[1L]]
}

# What that process runs, with base R alone. R rebuilds an object whose
# attributes do not fit it, and crashes when it is used; it checks them only
# when they are set.
trial_read <- function(reader, folder, libraries) {
  setwd(folder)
  unlink("task")
  .libPaths(libraries)
  checked <- function(x) {
    held <- attributes(x)
    if (!isS4(x) && (is.atomic(x) || is.list(x))) `attributes<-`(x, held)
    if (is.factor(x)) as.character(x)
    lapply(c(held, if (is.list(x)) unclass(x)), checked)
    x
  }
  result <- tryCatch(checked(list(eval(reader))), error = function(condition) {
    simpleError(conditionMessage(condition))
  })
  saveRDS(result, "draft", compress = FALSE)
  file.rename("draft", "result")
}

# Categories become factors, and declared missing values NA. Anything else loses
# only the marks that haven puts on it.
plain_attribute <- function(cells) {
  codes <- attr(cells, "labels", exact = TRUE)
  if (is.object(cells) && !inherits(cells, "haven_labelled")) {
    return(cells)
  }
  values <- replace(as.vector(unclass(cells)), declared_missing(cells), NA)
  codes <- codes[codes %in% values & !is.na(codes)]
  named <- length(codes) && all(values %in% c(codes, NA))
  if (named) factor(values, unname(codes), names(codes)) else values
}
