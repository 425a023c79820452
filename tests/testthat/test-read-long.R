long_edges <- function(rows = 5000) {
  data.frame(
    from = seq_len(rows) %% 701L, to = seq_len(rows) %% 997L,
    weight = c(1, 2.5)
  )
}

test_that("a long list of numbers is read as numbers, to the same network", {
  edges <- long_edges()
  for (sep in c(",", "\t", " ")) {
    lines <- c("# Notes", lines_of(edges, sep, header = sep != " "))
    text <- paste(lines, collapse = "\n")
    source <- open_long(text, new_dialect(), NULL, new_request())
    expect_type(source$frame[[1]], "integer")
    x <- read_lines(lines)
    expect_identical(x$adjacency, as_nominations(edges)$adjacency)
    expect_identical(x$set_aside, "1 comment (row 1)")
  }
})

test_that("one unusual id, early or late, keeps its text", {
  for (id in c("007", "+7", "7.0", "7e0", "12345678901234567891", "-0")) {
    for (row in c(50, 4500)) {
      edges <- long_edges()
      edges$to[row] <- id
      expect_identical(
        without_remarks(read_lines(lines_of(edges))),
        without_remarks(as_nominations(edges))
      )
    }
  }
})

test_that("an irregular line among the numbers loses nothing", {
  lines <- lines_of(long_edges())
  total <- sum(long_edges()$weight)
  for (row in c(2000, 2001, 4500, 5001)) {
    with_line <- function(line) read_lines(append(lines, line, row))
    expect_identical(sum(with_line("")$adjacency), total)
    expect_identical(sum(with_line("5000,5001")$unobserved), 1)
    expect_refusal(with_line("1,2,3,4"), "file", "more cells")
  }
})

test_that("the first lines of a long file keep its decimal mark", {
  weights <- c("1.234", rep("5", 4999))
  lines <- c("from;to;weight", paste(1:5000, 2:5001, weights, sep = ";"))
  expect_identical(read_lines(lines, dec = ",")$adjacency["1", "2"], 1234)
  expect_refusal(read_lines(lines), "ambiguous", "`dec`")
})
