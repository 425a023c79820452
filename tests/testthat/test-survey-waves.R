waves_network <- function(x) {
  survey <- as_survey(x, dependence = TRUE)
  weighted_network(survey, new_specification(TRUE, TRUE))
}

test_that("a missed wave has the probabilities of the chain's formula", {
  use_seed(1)
  labels <- moving_labels(60, movers = c(1:6, 25:27))
  labels[c(30, 50), 3] <- 1L
  labels[c(1, 30, 45), 2] <- NA
  known <- labels[!is.na(labels)]
  run <- propagate(
    waves_network(planted_waves(labels)), list(list(labels = known)), 3, known,
    max_sweeps = 200, tolerance = 1e-9, membership = TRUE
  )[[1]]
  for (person in c(1, 30, 45)) {
    chances <- run$transitions[labels[person, 1], 1:3] *
      run$transitions[, 3 + labels[person, 3]]
    chances <- chances / sum(chances)
    expect_equal(run$paths[60 + person, ], chances, tolerance = 0.01)
    moved <- 1 - chances[labels[person, c(1, 3)]]
    expect_equal(run$moved[person, ], moved, tolerance = 0.01)
  }
  counted <- table(factor(labels[, 1], 1:3), labels[, 2])
  expect_equal(c(run$flows[, 1:3]), c(counted), tolerance = 1e-4)
})

test_that("the chances of keeping a tie are its shares within and across", {
  use_seed(1)
  labels <- moving_labels(300, movers = integer())[, 1:2]
  x <- planted_waves(labels, between = 0.5, keeping = c(0.7, 0.2))
  run <- held_run(waves_network(x), c(labels), 3)
  run <- carry_on(waves_network(x), run, c(labels))
  old <- as.matrix(x[[1]]$adjacency) > 0
  kept <- as.matrix(x[[2]]$adjacency)[old]
  apart <- outer(labels[, 2], labels[, 2], "!=")[old]
  shares <- as.vector(tapply(kept, apart, mean))
  expect_equal(run$keeping[, 2], shares, tolerance = 0.02)
})

test_that("which ties were kept shows the communities, where names do not", {
  use_seed(1)
  labels <- moving_labels(150, K = 2, movers = 1:10 * 15)[, 1:2]
  x <- planted_waves(labels, c(0.3, 1), names = 14, keeping = c(0.9, 0.05))
  given <- cbind(labels[, 1], NA)
  expect_gt(panel_accuracy(quiet_nsbm(x, labels = given), labels), 0.99)
})

test_that("a tie is remembered through a wave that either end missed", {
  ties <- data.frame(
    from = c("a", "a", "b", "c", "a", "a", "b", "d"),
    to = c("b", "c", "d", "d", "d", "b", "a", "c"), wave = rep(1:3, c(4, 1, 3))
  )
  # In the second wave b gives no answer, and c is away.
  roster <- data.frame(
    id = c("a", "b", "c", "d", "a", "b", "d", "a", "b", "c", "d"),
    wave = rep(1:3, c(4, 3, 4)), responded = 1:11 != 6
  )
  x <- with_earlier_ties(as_waves(ties, nodes = roster))
  earlier <- function(wave) {
    at <- Matrix::summary(wave$earlier)
    sort(paste0(wave$nodes$name[at$i], wave$nodes$name[at$j]))
  }
  expect_identical(earlier(x[[2]]), "ab")
  expect_identical(earlier(x[[3]]), c("ac", "ad", "bd", "cd"))
})

test_that("kept ties are no returns or closure, but are there to be copied", {
  use_seed(1)
  A <- dependent_survey(600, returned = 0.4, closure = 0)$adjacency
  from <- A@i + 1L
  kept <- from < tie_targets(A)
  origins <- tie_origins(A, 1, kept)[[1]]
  expect_equal(max(origins$returned[kept], origins$closure[kept]), 0)
  answers <- !kept & is_tied(A, tie_targets(A), from)
  expect_gt(mean(origins$returned[answers]), 0.9)
  expect_lt(mean(tie_origins(A, 1)[[1]]$returned[answers]), 0.55)
})

test_that("the same wave again is little more evidence", {
  use_seed(1)
  x <- dependent_survey(240, beta = 0.1)
  once <- quiet_nsbm(x, 3)
  thrice <- quiet_nsbm(as_waves(list(x, x, x)), 3)
  expect_lt(thrice$evidence, 1.3 * once$evidence)
  expect_equal(thrice$mechanisms[["kept"]], 1)
  noise <- dependent_survey(150, K = 1)
  expect_identical(quiet_nsbm(as_waves(list(noise, noise, noise)))$K, 1L)
})

test_that("a run is renumbered wave by wave without changing its evidence", {
  use_seed(1)
  labels <- moving_labels()
  network <- waves_network(planted_waves(labels, between = 0.1))
  run <- propagate(network, list(list(labels = c(labels))), 3)[[1]]
  other <- c(labels[, 1], labels[, 2] %% 3L + 1L, 4L - labels[, 3])
  renumbered <- numbered_like(run, other, network)
  expect_gt(mean(renumbered$labels == other), 0.95)
  expect_equal(renumbered$transitions[1, 2], run$transitions[1, 1])
  expect_equal(renumbered$transitions[2, 3 + 3], run$transitions[1, 3 + 1])
  expect_equal(renumbered$log_b[3, 6 + 2], run$log_b[1, 6 + 2])
})

test_that("small dense classes keep their evidence bounded", {
  use_seed(1)
  labels <- moving_labels(24, K = 4, movers = 1)
  x <- planted_waves(labels, between = 0.05, names = 5, keeping = c(0.95, 0.3))
  network <- waves_network(x)
  barred <- network$waves[[2]]$relations[[1]]$layers[[1]]$hidden_senders
  kept <- kept_ties(with_earlier_ties(x)[[2]])
  relation <- network$waves[[2]]$relations[[1]]
  counted <- relation$weights@x / relation$face_value@x
  expect_equal(1 - barred@x[[1]], mean(counted[kept]), tolerance = 0.02)
  run <- propagate(network, list(list(labels = c(labels))), 4)[[1]]
  # No tie can tell more than which of four communities it goes to.
  expect_lt(abs(run$evidence), 2 * log(4) * sum(count_ties(x)))
})
