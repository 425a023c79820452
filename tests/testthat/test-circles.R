# The profile log-likelihood of circles, from the dense matrix. Rows of NA are
# non-respondents.
circles_likelihood <- function(A, labels) {
  diag(A) <- NA
  same <- outer(labels, labels, "==")
  sum(vapply(list(A[same], A[!same]), function(ties) {
    weight <- sum(ties, na.rm = TRUE) + 0.5
    weight * log(weight / (sum(!is.na(ties)) + 1))
  }, 1))
}

all_divisions <- function(n) {
  grow <- function(labels) lapply(seq_len(max(labels) + 1), append, x = labels)
  Reduce(
    function(divisions, node) unlist(lapply(divisions, grow), FALSE),
    seq_len(n - 1), list(1)
  )
}

test_that("the circles are the likeliest of all divisions", {
  use_seed(1)
  divisions <- all_divisions(7)
  gaps <- vapply(1:8, function(network) {
    A <- pmax(tied_groups(c(4, 3), 0.7, 0.08), diag(7)[c(2:4, 1, 6:7, 5), ])
    if (network > 4) A[c(1, 5), ] <- NA
    best <- max(vapply(divisions, circles_likelihood, 1, A = A))
    best - circles_likelihood(A, find_circles(A)$labels)
  }, 1)
  # The search is greedy, and may miss a division that is barely better.
  expect_gte(sum(gaps < 1e-8), 7)
  expect_lt(max(gaps), 0.5)
})

test_that("cliques are found at any number, the largest first", {
  use_seed(2)
  ring <- ring_of_cliques(200, 4)
  expect_groups(find_circles(ring)$labels, rep(1:200, each = 4))
  expect_equal(
    unname(find_circles(cliques(c(3, 5, 2), n = 11))$labels),
    rep(c(2, 1, 3, 4), c(3, 5, 2, 1))
  )
  expect_equal(find_circles(cliques(8))$K, 1L)
  expect_equal(find_circles(diag(3))$K, 3L)
  expect_refusal(find_circles(matrix(0, 3, 3)), "no_ties")
  expect_refusal(find_circles(), "argument")
})

test_that("a non-respondent's silence is not held against them", {
  use_seed(3)
  # Two of a clique of six name the seventh.
  A <- cliques(c(6, 6, 6), rbind(c(1, 7), c(8, 13)), cbind(1:2, 19), 19)
  A[cbind(c(3, 4, 9, 10, 15, 16), c(9, 15, 16, 4, 3, 10))] <- 1
  expect_equal(find_circles(A)$K, 4L)
  A[19, ] <- NA
  expect_equal(find_circles(A)$K, 3L)
})

test_that("weights count in any unit, and self-ties and isolates do not", {
  A <- with_seed(4, tied_groups(c(5, 5, 5), 0.6, 0.15))
  labels <- function(A) unname(with_seed(1, find_circles(A))$labels)
  expect_equal(labels(A * 1e-9), labels(A))
  expect_equal(labels(A + 5 * diag(15)), labels(A))
  padded <- as.matrix(Matrix::bdiag(A, matrix(0, 300, 300)))
  expect_equal(labels(padded)[1:15], labels(A))
  expect_groups(labels(1 - diag(12) + 4 * cliques(c(4, 8))), rep(1:2, c(4, 8)))
})

test_that("circles lie within a fit's communities", {
  use_seed(5)
  A <- cliques(c(6, 6))
  circles <- find_circles(nsbm(A, labels = rep(c("x", "y"), c(3, 9))))
  expect_groups(circles$labels, rep(1:3, c(3, 3, 6)))
  expect_equal(as.character(tidy(circles)$cluster), c("y", "x", "y"))
})

test_that("circles follow the seed, on any number of threads", {
  x <- with_seed(6, dependent_survey(600))
  on_threads <- function(threads) {
    withr::local_options(nsbm.threads = threads)
    with_seed(1, find_circles(x))
  }
  expect_identical(on_threads(1), on_threads(2))
})

test_that("roles are given where they are obvious", {
  use_seed(7)
  # 16 is a liaison, 17 hangs on, 18 is never named, 19 and 20 have no tie, and
  # 21 is named by a clique. 20 and 21 did not answer.
  A <- cliques(
    c(5, 5, 5),
    mutual = rbind(c(1, 6), c(16, 7), c(16, 11), c(17, 2)),
    named = rbind(cbind(18, 11:15), cbind(1:5, 21), c(3, 8), c(9, 4)), n = 21
  )
  A[20:21, ] <- NA
  rows <- augment(find_circles(A))
  expected <- replace(rep("member", 21), c(1, 6, 16), "bridge")
  expected[17:20] <- c("fringe", "fringe", "isolate", "unseen")
  expect_equal(as.character(rows$.role), expected)
  seen <- replace(A, is.na(A), 0)
  expect_equal(rows$.mutual, c(unname(rowSums(seen * t(seen)))[1:19], NA, NA))
  expect_equal(rows$.sent, unname(rowSums(A)))
  expect_equal(rows$.received, unname(colSums(seen)))
})

test_that("whom many name is not on the fringe, answer or not", {
  use_seed(1)
  # Two of each clique name 21, who names nobody. One pupil names 22.
  naming <- c(outer(1:2, 5 * 0:3, "+"))
  A <- cliques(rep(5, 4), named = rbind(cbind(naming, 21), c(3, 22)), n = 22)
  circles <- find_circles(A)
  expect_equal(as.character(circles$roles[21:22]), c("floater", "fringe"))
  expect_output(print(circles), "Floaters: +p21\nOn the fringe: p22")
  expect_true("floater" %in% drawn_text(plot(circles)))
  A[21, ] <- NA
  expect_true(find_circles(A)$roles[[21]] %in% c("member", "floater"))
})

test_that("few names are few for the pupil's own class", {
  use_seed(1)
  # The last pupil of each class is named twice.
  classes <- list(
    close = cliques(c(9, 9), named = cbind(c(1, 10), 19), n = 19),
    loose = cliques(c(4, 4), named = cbind(c(1, 5), 9), n = 9)
  )
  ties <- stack_tables(lapply(classes, function(A) {
    as.data.frame(as_nominations(A))
  }), "class")
  roles <- find_circles(as_nominations(ties, within = "class"))$roles
  expect_equal(
    as.character(roles[c("close:p19", "loose:p9")]), c("fringe", "floater")
  )
})

test_that("the order of the nodes does not matter", {
  use_seed(1)
  # Random ties have many divisions that are nearly as good.
  random <- as_relations(list(
    like = plain_names(rep(1, 40), 1, 3), hate = plain_names(rep(1, 40), 1, 1)
  ))
  for (x in list(random, pooled_survey())) {
    circles <- with_seed(2, find_circles(x))
    shuffle <- sample(length(circles$labels))
    again <- with_seed(2, find_circles(each_network(x, keep_nodes, shuffle)))
    expect_identical(again$labels, circles$labels[shuffle])
    expect_identical(again$roles, circles$roles[shuffle])
  }
})

test_that("those who were never asked nor named change nothing", {
  use_seed(1)
  ranking <- as_nominations(
    ranked_names(rep(1:3, 4), rep(0.2, 11)),
    rank = TRUE
  )
  for (x in list(ranking, pooled_survey())) {
    x$nodes$side <- rep_len(1:2, nrow(x$nodes))
    known <- seq_len(nrow(x$nodes))
    padded <- add_nodes(x, paste0("0", 1:30), FALSE)
    padded$nodes[-known, -(1:2)] <- x$nodes[rep(1, 30), -(1:2)]
    without <- with_seed(2, find_circles(x))
    circles <- with_seed(2, find_circles(padded))
    expect_identical(circles$labels[known], without$labels)
    expect_identical(circles$roles[known], without$roles)
    expect_setequal(as.character(circles$roles[-known]), "unseen")
    expect_equal(droplevels(tidy(circles)), droplevels(tidy(without)))
    expect_output(print(circles), paste("among", length(known), "nodes"))
    expect_identical(drawn_text(plot(circles)), drawn_text(plot(without)))
    expect_equal(
      compare_labels(circles, "side")$adjusted_rand,
      compare_labels(without, "side")$adjusted_rand
    )
  }
})

test_that("whose only friend did not answer is still a member", {
  A <- cliques(c(2, 2, 2, 2))
  A[2, ] <- NA
  expect_setequal(as.character(find_circles(A)$roles), "member")
})

test_that("circles are counted, printed and handed over", {
  use_seed(8)
  A <- cliques(c(4, 3), named = cbind(1, 5), n = 8)
  A[2, 3] <- 0
  dimnames(A) <- rep(list(c("{a}\n", letters[2:8])), 2)
  nodes <- data.frame(name = letters[1:8], side = rep(1:3, c(4, 3, 1)))
  circles <- find_circles(A)
  expect_equal(
    tidy(circles)[-1],
    data.frame(
      size = 4:3, ties = c(11, 6), mutual = c(5, 3), inside = c(11 / 12, 1)
    )
  )
  expect_equal(
    unlist(glance(circles)[-(1:3)]),
    c(
      circles = 2, inside = 17 / 18, member = 7, bridge = 0, fringe = 0,
      isolate = 1, floater = 0, unseen = 0
    )
  )
  expect_output(print(circles), "2: e; f; g\n\nIsolates: h", fixed = TRUE)
  expect_equal(as.integer(augment(circles, nodes[8:7, ])$.circle), 3:2)
  circles$network$nodes$side <- nodes$side
  expect_equal(compare_labels(circles, "side")$adjusted_rand, 1)
  skip_if_not_installed("igraph")
  expect_equal(as_communities(circles)$membership, nodes$side)
})

test_that("edited circles are refused", {
  circles <- find_circles(cliques(c(3, 3)))
  for (edit in list(list(labels = 1:3), list(K = 5L), list(roles = "member"))) {
    expect_refusal(tidy(utils::modifyList(circles, edit)), "damaged")
  }
})

test_that("dislikes count against sharing a circle, and are counted", {
  use_seed(1)
  # Node 9 is as close to the one clique as to the other.
  likes <- rbind(cbind(cliques(c(4, 4)), 0), 0)
  likes[9, c(1:3, 5:7)] <- likes[c(1:3, 5:7), 9] <- 1
  dimnames(likes) <- NULL
  for (foe in c(4, 8)) {
    dislikes <- 0 * likes
    dislikes[cbind(c(9, foe, 1, 6), c(foe, 9, 5, 2))] <- 1
    x <- as_relations(list(like = likes, dislike = dislikes))
    circles <- find_circles(x)
    expect_equal(circles$labels[[9]], circles$labels[[12 - foe]])
    expect_false(circles$labels[[9]] == circles$labels[[foe]])
    expect_equal(augment(circles)$.dislikes, colSums(dislikes))
    expect_equal(augment(circles)$.received, colSums(likes))
  }
  expect_refusal(find_circles(as_relations(list(dislike = likes))), "no_ties")
})

test_that("the circles of a joint fit lie within its communities", {
  use_seed(1)
  fit <- quiet_nsbm(clear_relations(), 2)
  table <- augment(find_circles(fit))
  expect_true(all(rowSums(table(table$.circle, table$.cluster) > 0) == 1))
  expect_equal(sum(table$.dislikes), 120)
})
