test_that("groups that are plain to the eye are found, with their number", {
  use_seed(1)
  for (sizes in list(c(14, 14), c(8, 8, 8), c(6, 6))) {
    fit <- nsbm(tied_groups(sizes))
    expect_groups(fit$labels, rep(seq_along(sizes), sizes))
    expect_gt(mean(label_probability(fit)), 0.9)
  }
  A <- tied_groups(c(13, 13), 0.5, 0.02)
  A[c(1, 26), ] <- 1 - diag(26)[c(1, 26), ]
  expect_groups(nsbm(A)$labels[2:25], rep(1:2, each = 12))
})

test_that("a given K finds cliques, however many there are", {
  use_seed(2)
  fit <- nsbm(ring_of_cliques(6, 4), 6)
  expect_groups(fit$labels, rep(1:6, each = 4))
  expect_gt(mean(label_probability(fit)), 0.9)
  # So many small ones have less evidence than friends of friends alone.
  for (shape in list(c(30, 4), c(10, 3))) {
    expect_warning(
      fit <- nsbm(ring_of_cliques(shape[[1]], shape[[2]]), shape[[1]]),
      class = "nsbm_warning_empty"
    )
    expect_groups(fit$labels, rep(seq_len(shape[[1]]), each = shape[[2]]))
  }
  expect_groups(nsbm(cliques(rep(3, 12)), 12)$labels, rep(1:12, each = 3))
  fit <- quiet_nsbm(tied_groups(rep(6, 5)), 5)
  expect_groups(fit$labels, rep(1:5, each = 6))
})

test_that("closure is held against a tie by the stated share", {
  x <- as_nominations(ring_of_cliques(12, 6))
  face <- network_of(x, dependence = TRUE)$relations[[1]]$face_value
  closure <- pmin(tie_origins(face, 3)[[1]]$closure, 31 / 32)
  expect_gt(mean(closure), 0.1)
  expect_equal(
    network_of(x, dependence = TRUE)$waves[[1]]$direct,
    1 - (1 - exp(-1)) * closure
  )
})

test_that("a fit says when friends of friends could have made its groups", {
  use_seed(4)
  A <- tied_groups(c(12, 12), 0.4, 0.02)
  says <- function(fit) closure_note %in% dependent_cautions(fit)
  expect_true(says(nsbm(A)))
  expect_true(says(quiet_nsbm(ring_of_cliques(30, 4), 30)))
  expect_false(says(nsbm(A, labels = rep(1:2, each = 12))))
  expect_false(says(nsbm(dependent_survey())))
})

test_that("real classes get their groups", {
  read <- function(file) {
    table <- utils::read.csv(real_data("dutch-classes", file))
    split(table, table$network)
  }
  use_seed(5)
  found <- mapply(function(ties, nodes) {
    x <- as_nominations(ties[ties$relation == "friend", c("from", "to")])
    sex <- factor(nodes$sex[match(x$nodes$name, nodes$id)], c("F", "M"))
    fit <- quiet_nsbm(x)
    c(fit$K == 1L, compare_labels(fit, sex)$adjusted_rand)
  }, read("ties.csv.gz"), read("nodes.csv.gz"))
  expect_lt(mean(found[1, ]), 0.15)
  expect_gt(mean(found[2, ]), 0.55)
})

test_that("the monks fall into their three factions", {
  ties <- utils::read.csv(real_data("monks", "ties.csv.gz"))
  nodes <- utils::read.csv(real_data("monks", "nodes.csv.gz"))
  x <- as_nominations(unique(ties[c("from", "to")]), nodes = nodes[-1])
  use_seed(6)
  expect_groups(quiet_nsbm(x, 3)$labels, nodes$faction)
})
