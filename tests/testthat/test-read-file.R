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

test_that("the files of Stata, SPSS and SAS are read, with their labels", {
  skip_if_not_installed("haven")
  survey <- list2DF(list(
    id = c(1, 2, 3), sex = haven::labelled(c(1, 2, 1), c(girl = 1, boy = 2)),
    friend1 = c(2, 3, 1), friend2 = c(3, NA, NA)
  ))
  file <- withr::local_tempfile()
  for (write in list(haven::write_xpt, haven::write_dta, haven::write_sav)) {
    write(survey, path <- paste0(file, ".xpt"))
    x <- read_nominations(path)
    expect_ties(x, "1>2", "1>3", "2>3", "3>1")
  }
  expect_identical(
    x$nodes$sex, factor(c("girl", "boy", "girl"), c("girl", "boy"))
  )
  y <- read_lines(c("from,to", "1,2"), nodes = path)
  expect_identical(y$nodes$sex, x$nodes$sex)
  roster <- data.frame(id = 1:3, room = factor(c("b", "a", "b")))
  y <- read_nominations(path, nodes = roster)
  expect_identical(y$nodes$room, roster$room)
  survey$friend2 <- haven::labelled_spss(c(3, 55, 55), na_values = 55)
  haven::write_sav(survey, file)
  expect_identical(read_nominations(file)$adjacency, x$adjacency)
  cut <- bytes_file(readBin(file, raw(), 100))
  expect_refusal(read_nominations(cut), "file", "SPSS")
})

test_that("R's own files hold any input", {
  A <- rbind(c(0, 2), c(1, 0))
  edges <- data.frame(from = "a", to = "b")
  file <- withr::local_tempfile()
  saveRDS(edges, file)
  expect_identical(read_nominations(file), as_nominations(edges))
  save(A, edges, file, file = file)
  expect_refusal(read_nominations(file), "stack", "\"A\" and 2 \"edges\"")
  expect_same(read_nominations(file, layer = "A"), as_nominations(A))
  saveRDS(A, file, compress = FALSE)
  cut <- bytes_file(readBin(file, raw(), 40))
  expect_refusal(read_nominations(cut), "file", "rds")
})

test_that("a damaged file that crashes its reader spares this session", {
  crash <- quote(tools::pskill(Sys.getpid(), tools::SIGKILL))
  expect_error(read_apart(raw(), crash), "crashed")
})

test_that("labelled ids are read by their labels where the codes differ", {
  skip_if_not_installed("haven")
  read <- function(ego, alter, ...) {
    file <- withr::local_tempfile()
    haven::write_dta(list2DF(list(ego = ego, alter = alter)), file)
    without_remarks(read_nominations(file, ...))
  }
  coded <- function(values, ...) haven::labelled(values, c(...))
  ties <- c("Al>Bo", "Bo>Cy", "Cy>Bo")
  alter <- factor(c("Bo", "Cy", "Bo"))
  expect_ties(read(factor(c("Al", "Bo", "Cy")), alter), ties)
  expect_ties(read(c("Al", "Bo", "Cy"), alter), ties)
  # Codes that agree are the ids, and two people may then share a name.
  same <- function(values) coded(values, Al = 1, Bo = 2, Bo = 3)
  expect_ties(read(same(c(1, 2, 3)), same(c(2, 3, 1))), "1>2", "2>3", "3>1")
  expect_ties(read(1:3, same(c(2, 3, 1))), "1>2", "2>3", "3>1")
  x <- read(1:4, coded(c(2, 3, 7, 1), "Left the school" = 7))
  expect_ties(x, "1>2", "2>3", "4>1")
  expect_match(x$set_aside, "1 value declared")
  mixed <- data.frame(ego = factor(c("Cy", "Al")))
  mixed$alter <- coded(c(1, 2), Al = 1, Cy = 2)
  expect_ties(as_nominations(mixed), "Cy>Al", "Al>Cy")
  refused <- factor(c("Bo", "Refused", "Al"))
  expect_ties(read(factor(c("Al", "Bo", "Cy")), refused), "Al>Bo", "Cy>Al")
})

test_that("`encoding` reaches an old Stata file", {
  skip_if_not_installed("haven")
  file <- withr::local_tempfile()
  haven::write_dta(data.frame(from = "Zq", to = "b"), file, version = 12)
  bytes <- readBin(file, raw(), 1e4)
  bytes[grepRaw("Zq", bytes) + 1L] <- as.raw(0xb3)
  x <- read_nominations(bytes_file(bytes), encoding = "windows-1250")
  expect_ties(x, "Z\u0142>b")
})

test_that("the other process starts under R's checks", {
  withr::local_envvar(R_TESTS = "absent.Rs")
  expect_equal(read_apart(as.raw(7), quote(readBin("data", raw()))), as.raw(7))
  expect_equal(Sys.getenv("R_TESTS"), "absent.Rs")
})

test_that("an object whose attributes do not fit it is refused", {
  bytes <- serialize(list(matrix(1, 7, 7)), NULL)
  size <- grepRaw(as.raw(c(0, 0, 0, 7, 0, 0, 0, 7)), bytes, fixed = TRUE)
  bytes[size + c(2L, 6L)] <- as.raw(99)
  expect_refusal(read_nominations(bytes_file(bytes)), "file", "rds")
})

test_that("UCINET's own files and a newer igraph are called what they are", {
  file <- withr::local_tempfile(fileext = ".##h", lines = "DATE:")
  expect_refusal(read_nominations(file), "file", "UCINET")
  expect_refusal(from_package("igraph", stop("Odd.")), "damaged", "newer")
})
