two_matrices <- function() {
  list(like = named_network(letters[1:6]), help = named_network(letters[1:6]))
}

test_that("every form of the same relations reads alike", {
  skip_if_not_installed("igraph")
  use_seed(1)
  for (draw in 1:5) {
    both <- two_matrices()
    long <- rbind(
      cbind(edges_of(both$like), asked = "like"),
      cbind(edges_of(both$help), asked = "help")
    )
    flags <- cbind(
      expand.grid(from = letters[1:6], to = letters[1:6]),
      like = c(both$like), help = c(both$help)
    )
    slots <- lapply(both, survey_of)
    wide <- cbind(slots$like, stats::setNames(slots$help, paste0("h", 1:9)[
      seq_along(slots$help)
    ])[-1])
    first <- seq_along(slots$like)
    to <- list(like = first[-1], help = seq_along(wide)[-first])
    rows <- lapply(both, apply, 1, paste, collapse = " ")
    dl <- c(
      "DL n=6 nm=2", "labels: a,b,c,d,e,f", "matrix labels: like,help", "data:",
      unlist(rows)
    )
    forms <- without_remarks(list(
      as_relations(list(like = both$like, help = both$help[6:1, 6:1])),
      as_relations(simplify2array(both)), as_relations(long, by = "asked"),
      as_relations(flags, by = c("like", "help")), as_relations(wide, to = to),
      as_relations(text_file(lines_of(wide)), to = to),
      as_relations(text_file(lines_of(long, ";")), by = "asked", sep = ";"),
      as_relations(igraph::graph_from_data_frame(long), by = "asked"),
      as_relations(text_file(dl)),
      as_relations(igraph::as.igraph(as_relations(both)))
    ))
    for (x in forms) {
      expect_s3_class(x, "nsbm_relations")
      expect_named(x, c("like", "help"))
      expect_identical(x$like$nodes$name, x$help$nodes$name)
      expect_network(x$like, both$like)
      expect_network(x$help, both$help)
    }
  }
})

test_that("a signed scale becomes a positive and a negative relation", {
  ties <- data.frame(from = c("a", "b", "c"), to = c("b", "c", "a"))
  expected <- c("positive:a>b=2", "negative:b>c", "negative:c>a=2")
  ties$weight <- c(2, -1, -2)
  expect_message(x <- as_relations(ties), "-1 and -2")
  expect_relations(x, expected)
  expect_equal(c(x$positive$negative, x$negative$negative), c(FALSE, TRUE))
  expect_refusal(as_nominations(ties), "negative", "as_relations")
  ties$weight <- c("Friend", "Dislike", "Hate")
  scale <- c(Friend = 2, Dislike = -1, Hate = -2)
  x <- without_remarks(as_relations(ties, weight = "weight", values = scale))
  expect_relations(x, expected)
})

test_that("a cell may name two relations", {
  file <- text_file(c(
    "id,Q_a,Q_b,Q_c", "a,,\"Advice,Support\",Advice", "b,Support,,",
    "c,Advice,None,"
  ))
  expect_relations(
    without_remarks(as_relations(file)),
    "Advice:a>b", "Advice:a>c", "Advice:c>a", "Support:a>b", "Support:b>a"
  )
})

test_that("nodes are matched by name, and non-response is a relation's own", {
  use_seed(1)
  both <- two_matrices()
  both$like["b", ] <- NA
  both$help <- both$help[-3, -3]
  expect_warning(x <- as_relations(both), "\"help\" lacks \"c\"")
  expect_equal(x$help$nodes$name, letters[1:6])
  expect_equal(which(!x$like$nodes$responded), 2)
  expect_equal(which(!x$help$nodes$responded), 3)
  expect_equal(glance(x)$respondents, c(5, 5))
})

test_that("dislikes are known by their names, or declared", {
  both <- stats::setNames(two_matrices(), c("friend", "dislike"))
  signs <- function(x) unname(vapply(x, `[[`, NA, "negative"))
  expect_equal(signs(as_relations(both)), c(FALSE, TRUE))
  expect_equal(signs(as_relations(both, negative = "friend")), c(TRUE, FALSE))
  expect_refusal(as_relations(both, negative = "foe"), "argument", "negative")
})

test_that("what cannot be relations is refused with its cause", {
  A <- named_network(letters[1:4])
  expect_named(as_relations(list(A, A)), c("relation1", "relation2"))
  expect_refusal(as_relations(list(a = A, a = A)), "names", "of its own")
  expect_refusal(as_relations(list(a = A, b = unname(A))), "names", "no node")
  expect_refusal(as_relations(list(diag(3), diag(4))), "names", "row names")
  expect_refusal(as_relations(list(a = 0 * A, b = 0 * A)), "no_ties")
  expect_refusal(as_relations(list(edges_of(A)[0, ], data.frame())), "empty")
  expect_refusal(as_relations(list()), "empty")
  expect_refusal(as_relations(A), "argument", "one network")
  wide <- survey_of(A)
  expect_refusal(as_relations(wide, to = list(2, 3)), "argument", "named")
  blank <- data.frame(from = 1:3, to = c(2, 3, 1), kind = c("x", NA, "y"))
  expect_refusal(as_relations(blank, by = "kind"), "column", "blank")
  expect_error(nsbm(list(a = A, b = A)), "as_relations", class = "nsbm_error")
})

test_that("parts of relations are the parts of each", {
  use_seed(1)
  x <- clear_relations()
  parts <- split(x, "side")
  expect_named(parts, c("1", "2"))
  expect_identical(parts[["2"]], subset(x, side == 2))
  for (title in names(x)) {
    expect_identical(parts[["2"]][[title]], subset(x[[title]], side == 2))
  }
  kept <- x$friend$nodes$side == 2
  expect_equal(parts[["2"]]$friend$ranks, x$friend$ranks[kept, kept])
  expect_named(x["dislike"], "dislike")
  expect_refusal(x["foe"], "argument")
  expect_equal(c(table(tidy(x)$relation)), c(dislike = 120, friend = 200))
  expect_output(print(x), "dislike +120 +40 +negative")
})
