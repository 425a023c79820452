test_that("a K that random ties do not show is not believed", {
  use_seed(1)
  for (n in c(25, 150)) {
    found <- replicate(6, {
      fit <- quiet_nsbm(named_groups(rep(1, n), 1, 4), 2)
      expect_equal(unname(fit$labels), likeliest(fit$membership))
      c(mean_certainty(fit), all(covers(fit, 1)), abs(log(fit$B[2, 1])))
    })
    expect_lt(mean(found[1, ]), 0.6)
    expect_gte(sum(found[2, ]), 5)
    expect_lt(median(found[3, ]), log(2))
  }
  expect_warning(
    nsbm(named_groups(rep(1, 150), 1), 2), "show only 1 community",
    class = "nsbm_warning_empty"
  )
})

test_that("five communities asked of two are sure only of the two", {
  use_seed(2)
  truth <- rep(1:2, 100)
  held <- holding_remarks(nsbm(named_groups(truth, 0.05), 5), "nsbm_warning")
  warnings <- vapply(held$remarks, conditionMessage, "")
  expect_match(warnings, "show only 2 communities", all = FALSE)
  fit <- held$value
  expect_lt(mean_certainty(fit), cluster_accuracy(fit, truth) + 0.05)
  side <- likeliest(crossprod(fit$membership, as_membership(truth, 2)))
  same <- outer(side, side, "==")
  expect_true(all(covers(fit, 1)[same]))
  expect_gt(mean(side[fit$labels] == truth), 0.95)
})

test_that("clear communities stay sure, and get no warning", {
  use_seed(3)
  for (n in c(30, 300)) {
    expect_silent(fit <- nsbm(named_groups(rep(1:3, n / 3), 0.02), 3))
    expect_gt(mean_certainty(fit), 0.95)
    expect_equal(covers(fit, 1), diag(3) == 1)
  }
})

test_that("mixing keeps each sender's names, and spares whom it should", {
  use_seed(4)
  labels <- rep(1:2, 200)
  A <- named_groups(labels, 0.1)
  x <- as_survey(as_nominations(A))
  found <- held_labels(x, labels, 2L, network_of(A))
  mixing <- rbind(c(0.7, 0.3), c(0.4, 0.6))
  who <- rep(0:1, each = 200)
  mixed <- with_mixing(found, x, mixing, who)
  expected <- rbind(as_membership(labels[1:200], 2), mixing[labels[1:200], ])
  expect_equal(mixed$membership, expected)
  expect_equal(mixed$counts, unname(as.matrix(x$adjacency %*% expected)))
  changed <- c(mixed$drawn_labels != labels)
  expect_false(any(changed[who == 0]))
  expect_equal(mean(changed[who == 1]), 0.35, tolerance = 0.3)
})
