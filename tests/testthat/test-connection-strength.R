test_that("a strength is the mean over the pairs that respondents send", {
  A <- dense_ties(clear_network())
  A[c(1, 2, 40), ] <- NA
  for_each_fit(A, K = 2, function(fit) {
    means <- fitted(fit)
    blocks <- list(fit$labels[row(means)], fit$labels[col(means)])
    expect_equal(
      connection_strength(fit), tapply(means, blocks, mean, na.rm = TRUE)
    )
  })
})
