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
