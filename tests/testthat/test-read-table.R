body <- c("a,b", "b,c", "c,a", "a,c")

test_that("whatever is passed over is listed", {
  x <- without_remarks(read_lines(c(
    "Class 4, spring", "Exported:,2024-01-05", "", "FROM,To", body[1:2], ",",
    "# checked", "FROM,To", body[3:4], "Total,4"
  )))
  expect_identical(x$adjacency, read_lines(body)$adjacency)
  expect_identical(x$set_aside, c(
    "1 comment (row 8)", "2 title rows (row 1 and 2)",
    "1 repeated header (row 9)", "1 closing row (row 12)"
  ))
  expect_message(read_lines(c("Friends", body)), class = "nsbm_message_rows")
  expect_message(x <- read_lines(c(body, "Source: the school office")))
  expect_identical(x$nodes$name, c("a", "b", "c"))
})

test_that("people are not taken for totals or remarks", {
  lines <- c("id,f1,f2", "Al,Bo,", "Bo,Al,", "Sum,Al,", "Ana Maria de Sa,,")
  expect_length(expect_silent(read_lines(lines))$nodes$name, 4)
})

test_that("a column without a heading does not shift the others", {
  lines <- c("from,to", "1,2,2", "2,3,3", "5,1,1")
  expect_refusal(read_lines(lines), "file", "more cells")
})

test_that("a matrix may strike out its diagonal, or label its rows last", {
  x <- read_lines(c(",a,b,c", "a,0,1,0", "b,1,0,2", "c,0,1,0"))
  expect_identical(read_lines(c(",a,b,c", "a,X,1,0", "b,1,X,2", "c,0,1,X")), x)
  expect_identical(read_lines(c("c,b,a,", "0,1,0,a", "2,0,1,b", "0,1,0,c")), x)
})

test_that("a comment after a nominee is pointed out", {
  lines <- c("from,to", "a,b # doubtful", "b,a")
  expect_warning(read_lines(lines), "comments", class = "nsbm_warning_ids")
})

test_that("a header may be a comment", {
  for (header in c("# to,from", "#to,from")) {
    x <- read_lines(c("# Notes", header, "a,b"))
    expect_identical(ties_of(x)["b", "a"], 1)
  }
  x <- read_lines(c("# Nodes: 2 Edges: 1", "# ToNodeId FromNodeId", "1 2"))
  expect_identical(ties_of(x)["2", "1"], 1)
  expect_identical(sum(read_lines(c("% asym", "% 2 3 3", "1 2"))$adjacency), 1)
})

test_that("an id that starts with # is not lost in silence", {
  x <- read_lines(c("from,to", "#1,#2", "#2,#1", "#3,#1"))
  expect_identical(x$nodes$name, c("#1", "#2", "#3"))
  expect_warning(read_lines(c(body, "#d,a")), "comment", class = "nsbm_warning")
  x <- read_lines(c(body, "#d,a"), comment = "")
  expect_identical(x$nodes$name[1], "#d")
})

test_that("what R writes is read back", {
  use_seed(1)
  file <- withr::local_tempfile()
  writers <- list(utils::write.csv, utils::write.csv2, utils::write.table)
  for (name in list(letters[1:7], as.character(1:7), as.character(101:103))) {
    A <- named_network(name)
    for (write in writers) {
      for (form in list(A, edges_of(A), edges_of(A)[1:2], survey_of(A))) {
        write(form, file)
        expect_network(expect_silent(read_nominations(file)), A)
      }
    }
    utils::write.csv(A, file, row.names = FALSE)
    expect_network(read_nominations(file), A)
    utils::write.table(A, file, row.names = FALSE, col.names = FALSE)
    expect_same(read_nominations(file), as_nominations(unname(A)))
  }
})

test_that("errors give the row of the file", {
  lines <- c("# Notes", "from,to,weight", "", "a,b,1", "b,c,2", "c,a,x")
  expect_refusal(read_lines(lines), "weights", "row 6")
  expect_refusal(read_lines(lines, skip = 1), "weights", "row 6")
  expect_refusal(read_lines(lines[1:3]), "empty")
})

test_that("the decimal mark is taken from the numbers", {
  expect_identical(weights_of(c("1,5", "2")), c(1.5, 2))
  expect_identical(weights_of(c("1.5", "2e2")), c(1.5, 200))
  expect_identical(weights_of(c("1.234,5", "1.000")), c(1234.5, 1000))
  expect_identical(weights_of(c("1,234.5", "1,000")), c(1234.5, 1000))
  expect_identical(weights_of(c("1\u00a0234,5", "0,125")), c(1234.5, 0.125))
  expect_identical(weights_of("1.234", ","), 1.234)
})

test_that("a decimal mark in doubt is an error that `dec` settles", {
  for (weights in list("1,234", "1.234", c("1,5", "1.5"))) {
    expect_refusal(weights_of(weights), "ambiguous", "`dec`")
  }
  expect_identical(weights_of("1,234", dec = ","), 1.234)
  expect_identical(weights_of("1,234", dec = "."), 1234)
  expect_refusal(weights_of("1.5", dec = ","), "weights")
  expect_refusal(weights_of("1,5", dec = "."), "weights")
})

test_that("ids in a file stay as they are written", {
  x <- read_lines(c("007,7", "100000,1e5", "12345678901234567890,7"))
  expect_setequal(
    x$nodes$name, c("007", "7", "100000", "1e5", "12345678901234567890")
  )
})

test_that("attributes get a type only if nothing is lost", {
  x <- read_lines(c(
    "id;sex;zip;age;score;paid;f1;f2",
    "a;F;01234;9;1,5;TRUE;b;", "b;F;20000;NA;2;false;a;"
  ))
  expect_identical(x$nodes[-(1:2)], data.frame(
    sex = "F", zip = c("01234", "20000"), age = c(9L, NA), score = c(1.5, 2),
    paid = c(TRUE, FALSE)
  ))
  x <- read_lines(c("id,class,pay,f1,f2", "a,6E1,1e+05,b,", "b,5E2,2,a,"))
  expect_identical(x$nodes$class, c("6E1", "5E2"))
  expect_identical(x$nodes$pay, c(100000L, 2L))
})

test_that("NA is a blank slot unless someone has that name", {
  names_of <- function(...) read_lines(c("id,f1,f2", ...))$nodes$name
  expect_identical(names_of("a,b,NA", "b,NA,NA"), c("a", "b"))
  expect_identical(names_of("a,NA,", "NA,a,"), c("a", "NA"))
  expect_identical(names_of("a,\"NA\",NA", "b,NA,NA"), c("a", "b", "NA"))
  expect_refusal(names_of("a,NA,NA", "NA,a,"), "ambiguous")
  x <- expect_silent(read_lines(c("from,to", "a,NA", "NA,a")))
  expect_identical(sum(x$adjacency), 2)
  expect_warning(read_lines(c("from,to", "a,NA")), class = "nsbm_warning_code")
})
