lines <- c("from,to", "Zo\u00eb,\u0160ime", "\u0160ime,Bo")
people <- c("Bo", "Zo\u00eb", "\u0160ime")

compressed <- function(lines, open = gzfile) {
  file <- tempfile()
  connection <- open(file, "wb")
  writeLines(lines, connection, useBytes = TRUE)
  close(connection)
  file
}

test_that("Unicode is recognised with and without a byte-order mark", {
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE")) {
    for (mark in c("", "\ufeff")) {
      marked <- c(paste0(mark, lines[1]), lines[-1])
      x <- expect_silent(read_nominations(text_file(marked, "\r\n", encoding)))
      expect_identical(x$nodes$name, people)
    }
  }
})

test_that("other text is Windows-1252 unless the user says otherwise", {
  file <- text_file(lines, encoding = "windows-1252")
  expect_message(x <- read_nominations(file), class = "nsbm_message_encoding")
  expect_identical(x$nodes$name, people)
  file <- text_file(lines, encoding = "ISO-8859-2")
  expect_identical(read_nominations(file, encoding = "ISO-8859-2"), x)
  expect_refusal(
    read_nominations(file, encoding = "UTF-8"), "encoding", "Line 2"
  )
  expect_refusal(read_nominations(file, encoding = "Klingon"), "encoding")
})

test_that("names are the same in the C locale", {
  file <- text_file(lines)
  withr::local_locale(LC_CTYPE = "C")
  expect_identical(read_nominations(file)$nodes$name, people)
})

test_that("mixed encodings and binary files are refused", {
  mixed <- c(charToRaw("from,to\nZo\u00eb,a\n"), as.raw(0xe9), charToRaw(",b"))
  expect_refusal(read_nominations(bytes_file(mixed)), "encoding", "Line 3")
  binary <- bytes_file(as.raw(0:255))
  expect_refusal(read_nominations(binary), "file", "not text")
})

test_that("compressed files are read whole or not at all", {
  many <- paste(1:20000, 20001:2)
  expected <- read_lines(many)
  for (open in list(gzfile, bzfile, xzfile)) {
    file <- compressed(many, open)
    expect_identical(read_nominations(file), expected)
    cut <- bytes_file(readBin(file, raw(), file.size(file) %/% 2))
    expect_error(read_nominations(cut), class = "nsbm_error")
  }
  joined <- compressed(many[1:10])
  file.append(joined, compressed(many[-(1:10)]))
  expect_identical(read_nominations(joined), expected)
})
