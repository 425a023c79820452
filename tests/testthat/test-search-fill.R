test_that("a community that is nobody's likeliest gets the nearest nodes", {
  near <- c(0.45, 0.1, 0.48, 0.3, 0.01, 0.4)
  membership <- cbind(1 - near, near, deparse.level = 0)
  filled <- fill_communities(membership)
  # It is expected to have 1.74 members.
  expect_equal(likeliest(filled$membership), c(2, 1, 2, 1, 1, 1))
  expect_equal(filled$forced, 1L)
  expect_equal(filled$membership[c(1, 3), 2], rep(1.01 / 2.01, 2))
  expect_equal(filled$membership[-c(1, 3), ], membership[-c(1, 3), ])
  expect_equal(fill_communities(filled$membership)$forced, 0L)
})

test_that("filling empties no other, and halves no large community", {
  lone <- rbind(c(0.5, 0.01, 0.49), c(0.1, 0.7, 0.2), c(0.1, 0.8, 0.1))
  expect_equal(likeliest(fill_communities(lone)$membership), c(1, 3, 2))
  near <- seq(0.4, 0.49, length.out = 200)
  filled <- fill_communities(cbind(1 - near, near))$membership
  expect_equal(which(likeliest(filled) == 2L), 196:200)
})

test_that("nodes that cannot be told apart are not divided", {
  same <- cbind(rep(0.6, 5), 0.4)
  expect_equal(fill_communities(same), list(membership = same, forced = 0L))
})

test_that("a given K is filled, and labels stay the likeliest", {
  use_seed(1)
  forced <- vapply(1:12, function(network) {
    warned <- FALSE
    fit <- withCallingHandlers(
      nsbm(tied_groups(c(10, 10), 0.4, 0.03), 6),
      nsbm_warning = function(condition) {
        warned <<- warned || inherits(condition, "nsbm_warning_empty")
        invokeRestart("muffleWarning")
      }
    )
    expect_setequal(fit$labels, 1:6)
    expect_equal(unname(fit$labels), likeliest(fit$membership))
    expect_equal(warned, fit$search$forced > 0L)
    warned
  }, NA)
  expect_true(any(forced))
})

test_that("held groups do not lead where they lose much evidence", {
  use_seed(2)
  network <- network_of(nsbm_simulate(600, K = 1, avg_degree = 5), 3L)
  flat <- list(list(evidence = -10, empty = 3L))
  expect_identical(with_held_groups(network, 3L, flat), flat)
})
