# Twelve communities in a ring: each has ties only to itself and the next.
ring_fit <- function() {
  B <- diag(12) + 0.1 * diag(12)[c(2:12, 1), ]
  x <- with_seed(1, nomination_simulate(480, B = B, avg_degree = 8))
  shuffled <- with_seed(1, sample(12))[x$labels]
  with_seed(1, nsbm(x, labels = shuffled))
}

test_that("twelve communities get legible numbers, but only in tied blocks", {
  fit <- ring_fit()
  page <- drawn_page(plot(fit, "strength"))
  sizes <- sub(
    ".* Tf ([0-9.]+) [0-9.]+ .*", "\\1", grep(" Tj$", page, value = TRUE)
  )
  expect_gte(min(setdiff(as.numeric(sizes), 0)), 7)

  text <- drawn_text(plot(fit, "strength", level = NULL))
  tied <- total_by_block(as.matrix(fit$network$adjacency), fit$labels) > 0
  wanted <- sprintf("%.0f", 1000 * connection_strength(fit)[tied])
  expect_setequal(head(text[-1], sum(tied)), wanted)
  expect_match(text[[1]], "no tie")
  expect_true("Per 1,000" %in% text)
  # One rectangle for each tied block, 24 bands and the colour bar's 101.
  expect_length(grep(" re$", page), sum(tied) + 24 + 101)
})

test_that("close communities are side by side, unless the user named them", {
  fit <- ring_fit()
  shown <- strength_order(fit)
  ties <- total_by_block(as.matrix(fit$network$adjacency), fit$labels)
  expect_gte(sum((ties + t(ties))[cbind(shown[-1], shown[-12])] > 0), 7)
  named <- update(fit, labels = letters[fit$labels])
  expect_identical(strength_order(named), 1:12)
})

test_that("hundreds of communities are ordered too", {
  labels <- rep(1:300, 2)
  pair <- labels %% 150
  fit <- quiet_fit(1 * outer(pair, pair, "=="), labels = labels)
  fit$communities <- as.character(1:300)
  shown <- strength_order(fit)
  expect_identical(rle(pair[match(shown, fit$labels)])$lengths, rep(2L, 150))
  expect_true("Community nominated" %in% drawn_text(plot(fit, "strength")))
})

test_that("intervals are not worked out where no number can be read", {
  fit <- ring_fit()
  # Working them out would now fail.
  fit$membership[[1]] <- NA
  expect_refusal(drawn_page(plot(fit, "strength")), "damaged")
  expect_silent(drawn_page(plot(fit, "strength"), 2, 2))
})
