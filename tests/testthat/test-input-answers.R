test_that("Siena's codes are pointed out, and `values` says what they mean", {
  A <- rbind(c(0, 1, 10, 9), c(11, 0, 10, 0), c(10, 10, 0, 10), c(9, 9, 9, 0))
  siena <- c("9" = NA, "10" = 0, "11" = 1)
  forms <- list(A, methods::as(A, "CsparseMatrix"), as.data.frame(A))
  for (form in forms) {
    expect_doubt(as_nominations(form), "code", "\"9\", \"10\" and \"11\"")
    x <- unwarned(as_nominations(form, values = siena))
    expect_ties(x, "1>2", "2>1")
    expect_identical(x$nodes$responded, c(TRUE, TRUE, TRUE, FALSE))
    expect_identical(x$unobserved["1", "4"], 1)
  }
  expect_silent(as_nominations(A, values = c("9" = 9, "10" = 10, "11" = 11)))
})

test_that("ratings are told from their codes, and counts have none", {
  use_seed(1)
  A <- named_network(1:20, 1:5)
  A[3, ] <- 9
  expect_doubt(as_nominations(A), "code", "\"9\"")
  A[3, ] <- 6
  expect_doubt(as_nominations(A), "code", "\"6\"")
  expect_silent(as_nominations(named_network(1:20, 1:10)))
})

test_that("`values` spares a person who has a code's number", {
  edges <- data.frame(from = c(9, 1, 2), to = c(1, 9, 9), weight = c(1, 9, 2))
  x <- unwarned(as_nominations(edges, values = c("9" = NA)))
  expect_ties(x, "9>1", "2>9:2")
  survey <- data.frame(id = 1:3, f1 = c(2, 3, 42), f2 = c(42, 1, 42))
  expect_doubt(as_nominations(survey), "code", "\"42\"")
  expect_ties(
    as_nominations(survey, values = c("42" = NA)), "1>2", "2>3", "2>1"
  )
  expect_refusal(as_nominations(survey, values = c(Yes = 1)), "argument")
})

test_that("Add Health's codes are pointed out", {
  for (code in c(99959995, 55555555, 88888888)) {
    survey <- data.frame(aid = 9e7 + 1:2, mf1aid = 9e7 + 2:1, mf2aid = code)
    expect_doubt(as_nominations(survey), "code", format(code))
  }
})

test_that("what SPSS declares missing is missing, and its labels are read", {
  skip_if_not_installed("haven")
  slot <- function(x) {
    haven::labelled_spss(x, na_values = 55, na_range = c(90, 99))
  }
  survey <- list2DF(
    list(id = 1:3, f1 = slot(c(2, 55, 1)), f2 = slot(c(3, 95, NA)))
  )
  x <- unwarned(as_nominations(survey))
  expect_ties(x, "1>2", "1>3", "3>1")
  expect_identical(x$set_aside, "2 values declared as missing")
  tie <- haven::labelled_spss(c(1, 2, 8), c(Yes = 1, No = 2), na_values = 8)
  edges <- list2DF(list(from = 1:3, to = c(2, 3, 1), tie = tie))
  x <- unwarned(as_nominations(edges))
  expect_ties(x, "1>2")
  expect_identical(x$unobserved["3", "1"], 1)
})

test_that("bad `values` are refused", {
  bad <- list(1, c(a = -1), c(a = "1"), c(a = 1, A = 2), c(a = Inf), sum)
  for (values in bad) {
    expect_refusal(
      as_nominations(diag(2), values = values), "argument", "`values`"
    )
  }
  sparse <- Matrix::Diagonal(2)
  expect_refusal(as_nominations(sparse, values = c("0" = 1)), "argument")
})

test_that("`ignore` lists answers, not the weights that `values` gives", {
  cells <- rbind(c(0, 1, 7), c(2, 0, 0), c(0, 0, 0))
  edges <- data.frame(from = c(1, 1, 2), to = c(2, 3, 1), weight = c(1, 7, 2))
  question <- data.frame(id = 1:3, Q = cells, sex = "f")
  matrices <- list(
    cells, methods::as(cells, "CsparseMatrix"), as.data.frame(cells)
  )
  for (form in c(matrices, list(edges, question))) {
    x <- unwarned(as_nominations(form, values = c("1" = 7), ignore = 7))
    expect_ties(x, "1>2:7", "2>1:2")
    expect_identical(x$unobserved["1", "3"], 1)
  }
  for (form in matrices) {
    x <- as_nominations(form, values = c("1" = 7), ignore = 7)
    expect_identical(x$set_aside, "1 value listed in `ignore`")
  }
})

test_that("labels and declared codes hold in a layer, and without haven", {
  edges <- data.frame(from = 1:4, wave = c(1, 1, 1, 2))
  edges$to <- structure(c(2, 3, 55, 1), na_values = 55)
  edges$weight <- structure(c(1, 2, 2, 1), labels = c(Yes = 1, No = 2))
  x <- unwarned(as_nominations(edges, layer = c(wave = 1)))
  expect_ties(x, "1>2")
  expect_identical(x$nodes$name, c("1", "2", "3"))
})
