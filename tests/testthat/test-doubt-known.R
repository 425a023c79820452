test_that("one atypical known node leaves its community's name in doubt", {
  use_seed(1)
  x <- dependent_survey(beta = 0.02)
  truth <- unname(x$labels)
  sure <- label_probability(quiet_nsbm(x, 3)) + diff(x$adjacency@p) / 1000
  best_of <- function(k) order(-sure * (truth == k))[1:2]
  known <- replace(rep(NA, 240), vapply(1:3, best_of, 1:2)[1, ], 1:3)
  for (dependence in c(TRUE, FALSE)) {
    typical <- quiet_nsbm(x, labels = known, dependence = dependence)
    expect_gt(mean(typical$labels == truth), 0.9)
    expect_gt(mean_certainty(typical), 0.88)
    # The one node that is known as 1 has the ties of a member of 2.
    odd <- replace(replace(known, best_of(1), NA), best_of(2)[2], 1L)
    fit <- quiet_nsbm(x, labels = odd, dependence = dependence)
    expect_lt(mean(label_probability(fit)[truth < 3]), 0.8)
    # One in three is wrong, so the third name is not sure either.
    expect_lt(mean(label_probability(fit)[truth == 3]), mean_certainty(typical))
    expect_gt(cluster_accuracy(fit, x), 0.9)
  }
})
