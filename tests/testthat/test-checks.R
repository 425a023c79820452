test_that("a message names the argument, what is wanted and what was found", {
  size <- "big"
  expect_error(
    check_count(size, max = 2000),
    "`size` must be a whole number from 1 to 2,000, not \"big\".",
    fixed = TRUE, class = "nsbm_error_argument"
  )
  expect_error(check_number(size, 0, 1), "of at least 0 and at most 1")
  expect_error(check_choice(size, c("a", "b")), "\"a\" or \"b\", not \"big\"")
  expect_error(check_no_dots(sise = 1), "\"sise\"")
})

test_that("users' text stays text in a message", {
  text <- "{stop('run')} %s \033[31m"
  expect_error(check_flag(text), "{stop('run')} %s \\033[31m", fixed = TRUE)
})

test_that("sizes past the limits are refused", {
  expect_error(check_k(1001, 1e6), "1 to 1,000", class = "nsbm_error_k")
  expect_error(check_k(100, 1e7), "8 GB", class = "nsbm_error_limit")
})
