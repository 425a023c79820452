two_waves <- function() {
  name <- c("Ann", "Bo", "Cy", "Di", "Ed")
  list(
    autumn = named_network(name, density = 0.7),
    spring = named_network(name, density = 0.7)
  )
}

long_waves <- function(networks, column = "wave") {
  ties <- do.call(rbind, Map(function(A, wave) {
    cbind(edges_of(A)[1:2], wave = wave)
  }, networks, names(networks)))
  stats::setNames(ties, c("from", "to", column))
}

expect_waves <- function(x, networks) {
  expect_s3_class(x, "nsbm_waves")
  expect_named(x, names(networks))
  for (wave in names(x)) {
    A <- networks[[wave]]
    expect_setequal(x[[wave]]$nodes$name, rownames(A))
    expect_equal(as.matrix(x[[wave]]$adjacency)[rownames(A), rownames(A)], A)
  }
}

test_that("every form of input gives the same waves", {
  use_seed(1)
  A <- two_waves()
  file <- text_file(lines_of(long_waves(A)))
  files <- lapply(A, function(one) text_file(lines_of(edges_of(one))))
  stored <- withr::local_tempfile(fileext = ".rds")
  saveRDS(A, stored)
  forms <- list(
    A, simplify2array(A), long_waves(A), file, files, stored, as_waves(A),
    as.data.frame(as_waves(A))
  )
  for (form in forms) expect_waves(as_waves(form), A)
  expect_waves(as_waves(long_waves(A, "when"), by = "when"), A)
  expect_named(as_waves(unname(A)), c("wave1", "wave2"))
})

test_that("the slots of a wide survey are waves, or relations within waves", {
  survey <- data.frame(
    id = c("a", "b", "c"), one = c("b", "c", "a"), two = c("c", "a", "b")
  )
  x <- as_waves(survey, to = list(autumn = 2, spring = 3))
  expect_identical(as.data.frame(x)$to, c(survey$one, survey$two))
  long <- rbind(cbind(survey, wave = 1), cbind(survey, wave = 2))
  x <- as_waves(long, to = list(friend = 2, foe = 3), negative = "foe")
  expect_named(x[["2"]], c("friend", "foe"))
  expect_identical(as.data.frame(x[["2"]]$foe)$to, survey$two)
  expect_true(x[["1"]]$foe$negative)
})

test_that("waves are put in the order of time", {
  order_of <- function(waves) {
    names(as_waves(data.frame(from = "a", to = "b", wave = waves)))
  }
  expect_identical(order_of(c(10, 2, 1)), c("1", "2", "10"))
  expect_identical(order_of(c("w10", "w2")), c("w2", "w10"))
  expect_identical(order_of(c("spring", "autumn")), c("spring", "autumn"))
  expect_identical(order_of(factor(c("a", "b"), c("b", "a"))), c("b", "a"))
  dates <- c("2024-01-05", "2023-11-20")
  expect_identical(order_of(as.Date(dates)), rev(dates))
  # Which of these is the day cannot be told.
  dates <- c("20.11.2023", "05.01.2024")
  expect_identical(order_of(dates), dates)
})

test_that("Pajek's time marks give a wave for each time", {
  file <- text_file(c(
    "*Vertices 3", "1 p [1-*]", "2 q", "3 r [2-3]", "*Arcs", "1 2 1 [1-2]",
    "2 3 1 [2-*]", "2 1"
  ))
  x <- as_waves(file)
  expect_identical(lapply(x, node_names)[["1"]], c("p", "q"))
  ties <- as.data.frame(x)
  expect_identical(paste0(ties$wave, ties$from, ties$to), c(
    "1pq", "1qp", "2pq", "2qp", "2qr"
  ))
})

test_that("the absent are told from non-respondents", {
  ties <- data.frame(
    from = c("a", "b", "c", "a", "d", "a", "c"),
    to = c("b", "c", "a", "b", "a", "d", "a"), wave = c(1, 1, 1, 2, 2, 3, 3)
  )
  expect_identical(
    lapply(as_waves(ties), node_names),
    list("1" = c("a", "b", "c"), "2" = c("a", "b", "d"), "3" = c("a", "c", "d"))
  )
  roster <- data.frame(
    id = c("a", "b", "c", "a", "b", "d", "e", "a", "c", "d"),
    wave = rep(1:3, c(3, 4, 3)), responded = 1:10 != 5
  )
  listed <- unname(split(roster[-2], roster$wave))
  for (nodes in list(roster, listed, text_file(lines_of(roster)))) {
    x <- as_waves(ties, nodes = nodes)
    expect_identical(x[[2]]$nodes$name, c("a", "b", "d", "e"))
    expect_identical(x[[2]]$nodes$responded, c(TRUE, FALSE, TRUE, TRUE))
  }
  expect_output(print(x), "joined  left  skipped\n.*\n  2 +4 +3 +2 +2 +0 +1")
  expect_refusal(as_waves(ties, nodes = roster[1:7, ]), "roster", "is \"3\"")
  expect_refusal(as_waves(ties, nodes = listed[1:2]), "roster")
})

test_that("one roster adds nobody to a matrix, and attributes reach all", {
  use_seed(1)
  A <- two_waves()
  A$spring <- A$spring[5:2, 5:2]
  roster <- data.frame(name = rownames(A$autumn), age = 11:15)
  for (nodes in list(roster, text_file(lines_of(roster)))) {
    x <- as_waves(A, nodes = nodes)
    expect_waves(x, A)
    expect_equal(x$spring$nodes$age, 12:15)
  }
  x <- as_waves(list(as_nominations(A$autumn, nodes = roster), A$spring))
  expect_identical(x[[2]]$nodes$age, 12:15)
})

test_that("Siena's structural zeros are absence, and its nines no answer", {
  first <- 1 - diag(6)
  first[1, 2:4] <- 0
  second <- first
  second[2, ] <- c(9, 0, 9, 9, 9, 9)
  second[3, -3] <- second[-3, 3] <- 10
  second[4, 5:6] <- c(10, 11)
  expect_message(
    x <- expect_no_warning(as_waves(list(first, second))),
    class = "nsbm_message_code"
  )
  expect_identical(x[[2]]$nodes$name, c("1", "2", "4", "5", "6"))
  expect_identical(x[[2]]$nodes$responded, c(TRUE, FALSE, TRUE, TRUE, TRUE))
  expect_equal(unname(x[[2]]$adjacency["4", ]), c(1, 1, 0, 0, 1))
  expect_equal(sum(x[[2]]$unobserved), x[[2]]$unobserved["4", "5"])
  weighted <- without_remarks(
    as_waves(list(first, second), values = c("10" = 10))
  )
  expect_equal(weighted[[2]]$adjacency["3", "1"], 10)
})

test_that("a wave may hold relations, and need not hold all", {
  ties <- data.frame(
    from = c("a", "b", "c", "a", "b"), to = c("b", "c", "a", "c", "a"),
    round = c(1, 1, 1, 2, 2), asked = c("like", "help", "like", "like", "like")
  )
  x <- as_waves(ties, relation = "asked")
  expect_identical(glance(x)$relation, c("like", "help", "like"))
  expect_identical(glance(x)$ties, c(2L, 1L, 2L))
  expect_identical(glance(as_waves(lapply(x, unclass))), glance(x))
  expect_refusal(as_waves(list(x[[1]], x[[2]][[1]])), "waves", "Only some")
  signed <- cbind(ties[1:3], weight = c(1, -1, 2, 1, 1))
  x <- suppressMessages(as_waves(signed))
  expect_identical(glance(x)$relation, c("positive", "negative", "positive"))
})

test_that("what cannot be followed through time is refused", {
  use_seed(1)
  A <- two_waves()
  expect_refusal(as_waves(A[1]), "waves", "only one wave")
  expect_refusal(as_waves(A$autumn), "waves", "only one wave")
  expect_refusal(as_waves(long_waves(A[1])), "waves", "only one wave")
  expect_refusal(nsbm(as_waves(A)[2]), "waves", "only one wave")
  strangers <- named_network(c("x", "y", "z"), density = 1)
  expect_refusal(as_waves(list(A$autumn, strangers)), "names", "shares no node")
  expect_refusal(as_waves(lapply(A, `*`, 0)), "no_ties")
  expect_refusal(as_waves(list(1 - diag(3), 1 - diag(4))), "names", "row names")
  expect_refusal(as_waves(list(a = A[[1]], a = A[[2]])), "names", "Each wave")
  expect_refusal(nsbm_fit(as_waves(A), 2, method = "moments"), "method")
})

test_that("parts of waves are taken by each wave's attributes", {
  use_seed(1)
  A <- two_waves()
  roster <- data.frame(
    name = rownames(A$autumn), wave = rep(names(A), each = 5),
    room = c(1, 1, 1, 2, 2, 1, 1, 2, 2, 2)
  )
  x <- as_waves(A, nodes = roster)
  expect_waves(
    subset(x, room == 1),
    list(autumn = A$autumn[1:3, 1:3], spring = A$spring[1:2, 1:2])
  )
  expect_identical(split(x, "room")[["1"]], subset(x, room == 1))
  by_person <- split(x, c(1, 2, 2, 1, 1))[["2"]]
  expect_identical(people_of(by_person), c("Bo", "Cy"))
  expect_waves(x[2:1], A[2:1])
  expect_refusal(x["winter"], "argument")
})

test_that("the example year group reads without a remark", {
  file <- system.file("extdata", "year-group.csv", package = "nsbm")
  expect_silent(x <- as_waves(file, to = list(friend = 6:11, dislike = 12:13)))
  forms <- utils::read.csv(file)
  counts <- glance(x)
  expect_identical(counts$respondents, rep(c(table(forms$wave)), each = 2),
    ignore_attr = TRUE
  )
  expect_identical(sum(counts$ties), sum(forms[6:13] != ""))
})
