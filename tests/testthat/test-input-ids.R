names_from <- function(from, to) {
  as_nominations(list2DF(list(from = from, to = to)))$nodes$name
}

test_that("ids are text", {
  expect_identical(names_from(100, 101), c("100", "101"))
  expect_identical(names_from(1e5, 1e15), c("100000", "1000000000000000"))
  expect_identical(names_from(c(1e5, 2), c("2", "100000")), c("2", "100000"))
  expect_identical(names_from("007", "7"), c("007", "7"))
  expect_identical(names_from(factor("z"), factor("y")), c("y", "z"))
  expect_identical(names_from("NA", "b"), c("NA", "b"))
  expect_identical(names_from(10, 9), c("9", "10"))
  expect_refusal(names_from(2^60, 1), "ids", "as text")
})

test_that("ids do not depend on how R prints numbers", {
  withr::local_options(scipen = -9, OutDec = ",")
  expect_identical(names_from(1e5, 1.5), c("1.5", "100000"))
  expect_identical(names_from(100000L, 1L), c("1", "100000"))
  expect_identical(as_nominations(diag(2))$nodes$name, c("1", "2"))
})

test_that("stray spaces are trimmed", {
  expect_identical(names_from(c(" a", "b\u00a0"), c("b\t", "a")), c("a", "b"))
})

test_that("one id in two encodings is one node", {
  latin <- iconv("Zo\u00eb", "UTF-8", "latin1")
  expect_identical(
    names_from(c(latin, "a"), c("a", "Zo\u00eb")), c("Zo\u00eb", "a")
  )
})

test_that("ids that look alike are kept apart, with a warning", {
  expect_warning(
    expect_length(names_from("Ann", "ann"), 2),
    class = "nsbm_warning_case"
  )
  A <- matrix(1, 2, 2, dimnames = list(c("Ann", "ANN"), NULL))
  expect_warning(as_nominations(A), class = "nsbm_warning_case")
  twins <- list(
    c("Zo\u00eb", "Zoe\u0308"), c("O'Neil", "O\u2019Neil"), c("A B", "A  B")
  )
  for (pair in twins) {
    expect_warning(names_from(pair[1], pair[2]), class = "nsbm_warning_ids")
  }
  expect_silent(names_from("Zo\u00eb", "Zo\u00e9"))
})

test_that("the quick screen of names agrees with plain R", {
  use_seed(1)
  for (case in 1:200) {
    name <- replicate(sample(6, 1), {
      paste(sample(c("a", "A", "b", "1", " "), sample(3, 1)), collapse = "")
    })
    plain <- all(name == trimws(name)) && !anyDuplicated(tolower(name))
    expect_identical(names_are_plain(name), plain)
  }
  expect_false(names_are_plain(as.character(c(1L, 1L))))
  expect_false(names_are_plain(c("a", NA)))
})
