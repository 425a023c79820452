# From a path to bytes, and from bytes to UTF-8 text.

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
    abort(
      "The file cannot be read as ", what, ": ",
      trimws(iconv(conditionMessage(problems[[1L]]), "UTF-8", "UTF-8", "byte")),
      class = "file"
    )
  }
  tried$value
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

# A file's text is searched as bytes, which is fast and the same in any locale.
has_text <- function(text, part) {
  has_pattern(text, paste0("\\Q", part, "\\E"))
}

has_pattern <- function(text, pattern) {
  grepl(pattern, text, perl = TRUE, useBytes = TRUE)
}

replace_bytes <- function(text, pattern, replacement) {
  gsub(pattern, replacement, text, perl = TRUE, useBytes = TRUE)
}

split_lines <- function(text) {
  strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1L]]
}

byte_positions <- function(bytes, mark) {
  grepRaw(mark, bytes, fixed = TRUE, all = TRUE)
}
