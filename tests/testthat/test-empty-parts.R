# A wave or relation without a tie, as the first, middle or last of three.

ring <- data.frame(from = c("a", "b", "c", "d"), to = c("b", "c", "d", "a"))
parts <- c("x", "y", "z")

# Three of `full`, with `empty` at the position `at`.
three_with <- function(full, empty, at) {
  stats::setNames(replace(rep(list(full), 3), at, list(empty)), parts)
}

expect_empty_part <- function(x, at, name = ring$from, ties = 4L) {
  expect_named(x, parts)
  expect_identical(glance(x)$ties, replace(rep(ties, 3), at, 0L))
  for (one in x) {
    expect_setequal(one$nodes$name, name)
    expect_true(all(one$nodes$responded))
  }
}

readers <- list(relation = as_relations, wave = as_waves)

test_that("a matrix or a graph without ties has its own nodes", {
  skip_if_not_installed("igraph")
  A <- as.matrix(as_nominations(ring)$adjacency)
  none <- list(
    0 * A, Matrix::Matrix(0 * A, sparse = TRUE),
    igraph::graph_from_adjacency_matrix(0 * A), cbind(ring, weight = 0)
  )
  for (column in names(readers)) {
    read <- function(...) unwarned(readers[[column]](...))
    for (at in 1:3) {
      for (empty in none) expect_empty_part(read(three_with(A, empty, at)), at)
    }
  }
})

test_that("a table without rows is of those on the roster", {
  # Only the ties of the others show that the ids are in the second column.
  roster <- data.frame(name = LETTERS[1:5], code = letters[1:5], age = 11:15)
  for (column in names(readers)) {
    read <- function(...) unwarned(readers[[column]](...))
    for (at in 1:3) {
      tables <- three_with(ring, ring[0, ], at)
      files <- lapply(tables, function(one) text_file(lines_of(one)))
      found <- list(
        read(tables, nodes = roster),
        read(files, nodes = text_file(lines_of(roster)))
      )
      for (x in found) {
        expect_empty_part(x, at, roster$code)
        expect_identical(x[[at]]$nodes$age, roster$age)
      }
    }
  }
})

test_that("ids stay within their schools where there are no rows", {
  ties <- merge(ring, data.frame(school = 1:2))
  roster <- data.frame(id = ties$from, school = ties$school)
  name <- paste0(roster$school, ":", roster$id)
  for (at in 1:3) {
    tables <- three_with(ties, ties[0, ], at)
    found <- unwarned(list(
      as_relations(tables, within = "school"),
      as_relations(tables, within = "school", nodes = roster),
      as_waves(tables, within = "school", nodes = roster)
    ))
    for (x in found) {
      expect_empty_part(x, at, name, 8L)
      expect_identical(x[[at]]$within, "school")
      expect_identical(x[[at]]$nodes$school, roster$school)
    }
  }
})

test_that("without a roster, a relation takes the others' nodes", {
  for (at in 1:3) {
    tables <- three_with(ring, ring[0, ], at)
    expect_message(x <- as_relations(tables), class = "nsbm_message_empty")
    expect_empty_part(x, at)
  }
  apart <- list(ring, ring[0, ], data.frame(from = "p", to = "q"))
  expect_refusal(unwarned(as_relations(apart)), "names", "shares no node")
})

test_that("a wave of which nobody is known is left out, with a warning", {
  for (at in 1:3) {
    tables <- three_with(ring, ring[0, ], at)
    for (nodes in list(NULL, list(ring$from, ring$from))) {
      expect_warning(x <- as_waves(tables, nodes = nodes), parts[[at]])
      expect_identical(tidy(x), tidy(as_waves(tables[-at])))
    }
  }
})

test_that("a level that subset() left unused is no wave or relation", {
  for (column in names(readers)) {
    long <- cbind(ring, part = factor(rep(parts, each = 4)))
    x <- readers[[column]](long[long$part != "y", ], "part", nodes = ring$from)
    expect_named(x, c("x", "z"))
  }
})

test_that("a question that all left blank has the others' respondents", {
  for (at in 1:3) {
    # The first column would pass for the sender where nobody is named.
    named <- cbind(ring$to, ring$to[c(2:4, 1)])
    slots <- three_with(named, matrix("", 4, 2), at)
    survey <- data.frame(form = 1:4, who = ring$from, slots)
    ticks <- ifelse(outer(ring$to, ring$from, `==`), "x", "")
    ticks <- do.call(cbind, three_with(ticks, matrix("", 4, 4), at))
    colnames(ticks) <- paste(rep(parts, each = 4), "-", ring$from)
    question <- data.frame(id = ring$from, ticks, check.names = FALSE)
    for (read in readers) {
      to <- split(3:8, rep(parts, each = 2))
      for (input in list(survey, text_file(lines_of(survey)))) {
        expect_empty_part(unwarned(read(input, to = to)), at, ties = 8L)
      }
      to <- split(2:13, rep(parts, each = 4))
      for (input in list(question, text_file(lines_of(question)))) {
        expect_empty_part(unwarned(read(input, to = to)), at)
      }
    }
  }
})

test_that("a wave of blank forms has the others' respondents", {
  forms <- data.frame(form = 1:4, who = ring$from, one = ring$to, two = "")
  for (at in 1:3) {
    long <- cbind(forms, wave = rep(parts, each = 4))
    long$one[long$wave == parts[[at]]] <- ""
    x <- unwarned(as_waves(long, to = list(friend = 3:4)))
    expect_identical(glance(x)$ties, 4L * (1:3 != at))
    expect_identical(x[[at]]$friend$nodes$name, ring$from)
  }
})

test_that("nobody answered a survey without rows", {
  survey <- data.frame(id = ring$from, friend1 = ring$to, friend2 = "")
  x <- unwarned(as_waves(list(survey, survey[0, ]), nodes = ring$from))
  expect_identical(glance(x)$nodes, c(4L, 4L))
  expect_identical(glance(x)$respondents, c(4L, 0L))
})

test_that("a wave without rows has every relation of the others", {
  both <- merge(ring, data.frame(relation = c("like", "dislike")))
  for (at in 1:3) {
    tables <- three_with(both, both[0, ], at)
    x <- unwarned(as_waves(tables, nodes = ring$from))
    expect_named(x[[at]], c("like", "dislike"))
    expect_true(x[[at]]$dislike$negative)
    expect_identical(glance(x)$ties, rep(4L * (1:3 != at), each = 2))
  }
})

test_that("a time of Pajek's without a tie is a wave", {
  x <- as_waves(text_file(c("*Vertices 3", "*Arcs", "1 2 1 [1]", "2 3 1 [3]")))
  expect_identical(glance(x)$ties, c(1L, 0L, 1L))
  expect_identical(glance(x)$nodes, rep(3L, 3))
})
