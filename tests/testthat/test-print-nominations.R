test_that("print() shows what was understood", {
  x <- as_nominations(
    rbind(
      a = c(1, 2.5, 99, 0), b = c(0, 0, 0, 0), c = rep(NA, 4), d = c(1, 0, 1, 0)
    ),
    ignore = 99
  )
  expect_identical(utils::capture.output(shown <- withVisible(print(x))), c(
    "Nominations: 4 nodes and 4 ties",
    "  Weights:          1 to 2.5, in total 5.5",
    "  Self-ties:        1",
    "  Non-respondents:  1 (\"c\")",
    "  Named nobody:     1 (\"b\")",
    "  Named by nobody:  1 (\"d\")",
    "  Unobserved pairs: 1",
    "  Set aside:        1 value listed in `ignore`"
  ))
  expect_identical(shown, list(value = x, visible = FALSE))
})

test_that("print() says what was taken for what", {
  frame <- data.frame(wave = 1:2, who = "a", whom = "b", n = 2)
  x <- as_nominations(
    frame, "who", "whom", "n", layer = 2, directed = FALSE
  )
  expect_identical(utils::capture.output(print(x))[2:3], c(
    "  Read as:         \"who\" names \"whom\"; weights in \"n\"; undirected",
    "                   where \"wave\" is \"2\""
  ))
})

test_that("users' text stays text", {
  x <- as_nominations(data.frame(from = "{x} %s", to = "a\nb"))
  expect_output(print(x), "\"{x} %s\"", fixed = TRUE)
  expect_output(print(x), "\"a\\nb\"", fixed = TRUE)
})

test_that("numbers print alike where the decimal mark is a comma", {
  withr::local_options(OutDec = ",")
  x <- as_nominations(rbind(c(0, 0.5), c(1200, 0)))
  expect_no_warning(expect_output(print(x), "0.5 to 1,200", fixed = TRUE))
})
