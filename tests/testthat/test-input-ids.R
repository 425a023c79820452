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

test_that("groups read together as they do apart, in every layout", {
  use_seed(1)
  schools <- lapply(
    c(B = 9, A = 6), function(n) named_network(as.character(1:n))
  )
  question <- function(A) {
    data.frame(
      id = rownames(A), Q = cbind(unname(A), matrix(NA, nrow(A), 9 - nrow(A)))
    )
  }
  for (layout in list(edges_of, survey_of, question)) {
    tables <- lapply(schools, layout)
    frame <- data.table::rbindlist(tables, fill = TRUE, idcol = "school")
    frame <- as.data.frame(frame)[sample(nrow(frame)), ]
    x <- unwarned(as_nominations(frame, within = "school"))
    expect_identical(x$nodes$name, paste0(x$nodes$school, ":", x$nodes$id))
    expect_identical(dim(x$adjacency), c(15L, 15L))
    expect_identical(sum(x$adjacency), sum(unlist(schools)))
    for (name in names(schools)) {
      A <- schools[[name]]
      dimnames(A) <- rep(list(paste0(name, ":", rownames(A))), 2)
      expect_identical(ties_of(x, A), A)
    }
    expect_same(unwarned(read_lines(lines_of(frame), within = "school")), x)
  }
})

test_that("a roster, codes and several columns go with `within`", {
  ties <- data.frame(
    school = 1, class = c(1, 1, 2), from = c(1, 2, 2), to = c(2, 99, 1)
  )
  roster <- data.frame(school = 1, class = c(1, 1, 2, 2, 2), no = c(1:2, 1:3))
  within <- c("school", "class")
  x <- as_nominations(ties, within = within, nodes = roster, ignore = 99)
  expect_ties(x, "1:1:1>1:1:2", "1:2:2>1:2:1")
  expect_identical(x$nodes$class, roster$class)
  expect_refusal(as_nominations(ties, within = within, nodes = 1:2), "roster")
  ties$class[2] <- NA
  expect_refusal(as_nominations(ties, within = "class"), "ids", "row 2")
  expect_refusal(as_nominations(diag(2), within = "class"), "argument")
})

test_that("one call reads the Add Health schools", {
  file <- real_data("add-health", "ties.csv.gz")
  roster <- real_data("add-health", "pupils.csv.gz")
  x <- expect_silent(read_nominations(file, within = "school", nodes = roster))
  ties <- utils::read.csv(file)
  people <- utils::read.csv(roster, na.strings = "")
  columns <- c("school", "grade", "sex", "race")
  expect_identical(x$nodes[columns], people[columns])
  at <- lapply(ties[2:3], function(id) paste0(ties$school, ":", id))
  expect_equal(x$adjacency[sapply(at, match, x$nodes$name)], ties$weight)
  expect_identical(length(x$adjacency@x), nrow(ties))
  expect_doubt(read_nominations(file), "layer", "`within`")
})

test_that("an id that is someone's in another group is no code", {
  survey <- data.frame(
    class = rep(1:2, each = 3), id = c(1, 2, 6, 1, 2, 3),
    f1 = c(6, 1, 1, 6, 1, 1), f2 = c(2, 6, 2, 6, 3, 2)
  )
  x <- unwarned(as_nominations(survey, within = "class"))
  expect_true("2:6" %in% x$nodes$name)
})
