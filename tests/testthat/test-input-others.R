ends <- data.frame(from = c("a", "a", "b", "b"), to = c("b", "c", "a", "c"))

test_that("columns that may be weights are not dropped in silence", {
  for (others in list(
    list(likes = c(1, 0, 0, 1), helps = c(0, 0, 1, 1)),
    list(hours = c(2, 5, 1, 1), place = "home"), list(tie = c("Yes", "No"))
  )) {
    frame <- cbind(ends, others)
    expect_doubt(as_nominations(frame), "weights", "`weight`")
    expect_silent(as_nominations(frame, weight = FALSE))
  }
  expect_ties(as_nominations(frame, weight = "tie"), "a>b", "b>a")
  expect_ties(as_nominations(frame, values = c(yes = 2)), "a>b:2", "b>a:2")
  expect_silent(as_nominations(cbind(ends, ego_age = 1:4, alter_age = 4:1)))
})

test_that("choice numbers and times are no weights", {
  expect_true(
    all(unwarned(as_nominations(cbind(ends, choice = 1:2)))$adjacency@x == 1)
  )
  expect_doubt(as_nominations(cbind(ends, k = 2:1)), "weights", "ranks")
  expect_doubt(
    x <- as_nominations(cbind(ends, t = 1.7e9 + c(1, 5, 6, 9))), "weights"
  )
  expect_identical(sum(x$adjacency), 4)
  expect_ties(unwarned(as_nominations(cbind(ends, choice = 0:1))), "a>c", "b>c")
})

test_that("a survey's weights are found or pointed out", {
  survey <- data.frame(id = c("a", "b"), friend = c("b", "a"), weight = 2:3)
  expect_ties(
    unwarned(as_nominations(survey, layout = "survey")), "a>b:2", "b>a:3"
  )
  survey <- data.frame(
    id = c("a", "b"), friend1 = c("b", "a"), friend2 = "c", strength1 = 4:5,
    strength2 = 1
  )
  expect_doubt(as_nominations(survey, to = 2:3), "weights", "strength1")
})

test_that("waves and schools in one list are pointed out", {
  twice <- rbind(ends, ends)
  copy <- rep(1:2, each = 4)
  expect_doubt(as_nominations(cbind(twice, wave = copy)), "layer", "`layer`")
  expect_doubt(as_nominations(cbind(school = copy, twice)), "layer", "`within`")
  expect_doubt(as_nominations(cbind(twice, year = copy)), "layer", "`layer`")
  expect_doubt(
    read_lines(lines_of(cbind(twice, copy), header = FALSE)), "layer"
  )
  expect_silent(as_nominations(cbind(ends, school = c(1, 1, 2, 2), wave = 1)))
})

test_that("`weight = FALSE` drops a matrix's weights, and says what zeros do", {
  A <- rbind(c(0, 3, NA), c(0.5, 0, 0), c(1, 0, 0))
  x <- as_nominations(A, weight = FALSE)
  expect_identical(x[1:3], as_nominations(sign(A))[1:3])
  expect_identical(as_nominations(as_nominations(A), weight = FALSE), x)
  expect_doubt(
    as_nominations(cbind(ends, weight = 0:3), weight = FALSE), "weights"
  )
})
