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
