test_that("labels that do not divide the ties are not believed", {
  use_seed(1)
  found <- replicate(4, {
    coins <- c(sample(rep(1:2, 15)), rep(NA, 170))
    fit <- quiet_nsbm(named_groups(rep(1:2, 100), 0.05), labels = coins)
    expect_equal(unname(fit$labels[1:30]), coins[1:30])
    c(mean(label_probability(fit)[-(1:30)]), all(covers(fit, 1)))
  })
  expect_lt(mean(found[1, ]), 0.68)
  expect_gte(sum(found[2, ]), 3)
})

test_that("labels that do divide them stay sure", {
  use_seed(2)
  truth <- rep(1:2, 100)
  known <- replace(truth, -(1:20), NA)
  fit <- nsbm(named_groups(truth, 0.05), labels = known)
  expect_gt(mean(fit$labels == truth), 0.97)
  expect_gt(mean_certainty(fit), 0.95)
  expect_lt(max(confint(fit, "B")[2:3, ]), 0.2)
})

test_that("the same holds where a known label lasts through the waves", {
  use_seed(3)
  x <- as_waves(replicate(2, named_groups(rep(1:2, 100), 0.05), FALSE))
  fit <- quiet_nsbm(x, labels = c(rep(1:2, each = 20), rep(NA, 160)))
  expect_lt(mean(apply(fit$membership[-(1:40), , ], c(1, 3), max)), 0.65)
})

test_that("a group without a known member has even chances", {
  use_seed(4)
  truth <- rep(1:3, each = 60)
  known <- replace(truth, truth == 3 | seq_along(truth) %% 3 > 0, NA)
  fit <- quiet_nsbm(named_groups(truth, 0.01), labels = known)
  expect_lt(mean(label_probability(fit)[truth == 3]), 0.56)
  expect_gt(mean(label_probability(fit)[truth < 3]), 0.95)
})

test_that("two names are swapped with their posterior chance", {
  membership <- rbind(c(0.8, 0.2), c(0.4, 0.6), c(1, 0))
  blurred <- 0.98 * membership + 0.01
  kept <- blurred[1, 1] * blurred[2, 2]
  swapped <- blurred[1, 2] * blurred[2, 1]
  odds <- swap_odds(naming_scores(membership, c(1L, 2L, NA)))
  expect_equal(odds$swaps[1, ], c(kept, swapped) / (kept + swapped))
  expect_equal(odds$log_likelihood, log(kept + swapped))
})

test_that("the noise in known labels is found", {
  use_seed(5)
  truth <- rep(1:4, 500)
  noisy <- ifelse(runif(2000) < 0.4, sample(truth), truth)
  expect_lt(abs(weigh_naming(as_membership(truth, 4), noisy)$noise - 0.4), 0.06)
  expect_equal(weigh_naming(as_membership(truth, 4), truth)$noise, 0)
})

test_that("sex known for a tenth of a school gives no false certainty", {
  read <- function(file) {
    table <- utils::read.csv(real_data("add-health", file))
    table[table$school == 11, ]
  }
  x <- as_nominations(read("ties.csv.gz")[c("from", "to")])
  pupils <- read("pupils.csv.gz")
  sex <- factor(pupils$sex[match(x$nodes$name, pupils$id)], c("female", "male"))
  use_seed(6)
  B <- quiet_nsbm(x, labels = sex)$B
  excess <- vapply(0:4, function(tenth) {
    hidden <- seq_along(sex) %% 10 != tenth & !is.na(sex)
    fit <- quiet_nsbm(x, labels = replace(sex, hidden, NA))
    expect_true(all(covers(fit, B)))
    mean((label_probability(fit) - (fit$labels == as.integer(sex)))[hidden])
  }, 1)
  expect_lt(mean(excess), 0.1)
})
