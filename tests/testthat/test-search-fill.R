test_that("held groups do not lead where they lose much evidence", {
  use_seed(2)
  network <- network_of(nsbm_simulate(600, K = 1, avg_degree = 5), 3L)
  flat <- list(list(evidence = -10, empty = 3L))
  expect_identical(with_held_groups(network, 3L, flat), flat)
})
