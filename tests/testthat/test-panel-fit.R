test_that("movers are found, and communities keep their numbers", {
  use_seed(1)
  labels <- moving_labels()
  fit <- nsbm(planted_waves(labels, 0.01, names = 8, keeping = c(0.4, 0.1)))
  expect_identical(fit$K, 3L)
  expect_equal(panel_accuracy(fit, labels), 1)
  moved <- labels[, -1] != labels[, -3]
  expect_identical(planted_order(fit$moved) > 0.5, moved)
  expect_equal(fit$steps$estimate, colMeans(moved), tolerance = 0.3)
  counted <- table(fit$labels[, 1], fit$labels[, 2])
  expect_lt(max(abs(fit$flows[, , 1] - counted)), 0.5)
  expect_equal(c(apply(fit$transitions, c(1, 3), sum)), rep(1, 6))
  expect_equal(fit$mechanisms[["kept"]], 0.38, tolerance = 0.2)
  for (wave in names(fit$fits)) {
    expect_identical(fit$fits[[wave]]$labels, fit$labels[, wave])
    expect_identical(fit$fits[[wave]]$membership, fit$membership[, , wave])
  }
})

test_that("waves together beat each alone, and invent no movers", {
  use_seed(1)
  labels <- moving_labels(240, movers = integer())
  x <- planted_waves(labels, between = 0.25, names = 5)
  fit <- quiet_nsbm(x, 3)
  alone <- cluster_accuracy(unname(quiet_nsbm(x[[2]], 3)$labels), labels[, 2])
  expect_gt(panel_accuracy(fit, labels), max(alone + 0.05, 0.95))
  expect_lt(mean(fit$moved), 0.03)
  expect_lt(fit$mechanisms[["kept"]], 0.03)
})

test_that("communities that are drawn anew are found in each wave", {
  use_seed(1)
  labels <- replicate(3, sample(rep(1:3, 50)))
  fit <- quiet_nsbm(planted_waves(labels, between = 0.05), 3)
  for (t in 1:3) {
    expect_gt(cluster_accuracy(unname(fit$labels[, t]), labels[, t]), 0.95)
  }
  expect_gt(min(fit$steps$estimate), 0.5)
})

test_that("a community may form, and is empty before", {
  use_seed(1)
  labels <- moving_labels(120, K = 2, movers = integer())
  labels[1:24, 2:3] <- 3L
  fit <- expect_no_warning(nsbm(planted_waves(labels, 0.02, names = 8)))
  expect_identical(fit$K, 3L)
  expect_gt(panel_accuracy(fit, labels), 0.98)
  empty <- which(tabulate(fit$labels[, 1], 3) == 0)
  expect_length(empty, 1)
  expect_equal(sum(fit$flows[, empty, 1]), 24, tolerance = 0.1)
  expect_no_match(capture_output(print(fit)), "smaller")
})

test_that("a community may dissolve, and the others keep their numbers", {
  use_seed(1)
  labels <- moving_labels(150, K = 2, movers = integer())
  labels[1:40 * 3, 1:2] <- 3L
  fit <- quiet_nsbm(planted_waves(labels, 0.02, names = 8), 3)
  expect_gt(panel_accuracy(fit, labels), 0.98)
  expect_length(unique(fit$labels[, 3]), 2)
})

test_that("a wave whose ties tell little merges no communities", {
  use_seed(1)
  labels <- moving_labels(movers = integer())
  x <- planted_waves(labels, 0.02)
  x[[3]]$adjacency <- some_ties(x[[3]]$adjacency, c(1, 100, 200, 300, 400))
  expect_gt(panel_accuracy(quiet_nsbm(x, 3), labels), 0.98)
})

test_that("joiners, leavers, skippers and non-respondents are told apart", {
  use_seed(1)
  labels <- moving_labels(movers = integer())
  labels[cbind(c(1, 2, 3), 1:3)] <- NA
  x <- lapply(planted_waves(labels), function(wave) as.matrix(wave$adjacency))
  x[[2]]["p4", ] <- NA
  x[[2]][, "p4"] <- 0
  fit <- quiet_nsbm(as_waves(x), 3)
  expect_identical(is.na(planted_order(fit$labels)), is.na(labels))
  expect_identical(
    is.na(planted_order(fit$moved)), is.na(labels[, -1] + labels[, -3])
  )
  # Nobody names p4 in the second wave, so its other waves must place it.
  expect_identical(fit$labels["p4", 2], fit$labels["p5", 2])
  expect_gt(fit$membership["p4", fit$labels["p4", 2], 2], 0.9)
  table <- augment(fit)
  expect_identical(nrow(table), 270L)
  odd <- table[table$.status != "responded", ]
  expect_setequal(paste(odd$name, odd$wave, odd$.status), c(
    "p1 wave1 not yet joined", "p2 wave2 skipped", "p3 wave3 left",
    "p4 wave2 no response"
  ))
  expect_identical(fit$steps$joined, c(1L, 1L))
  expect_identical(fit$steps$stayed, c(88L, 88L))
})

test_that("a wave without ties takes its labels from the others", {
  use_seed(1)
  labels <- moving_labels(movers = integer())
  x <- planted_waves(labels)
  x[[2]]$adjacency <- Matrix::drop0(0 * x[[2]]$adjacency)
  expect_warning(fit <- nsbm(x, 3), "wave2", class = "nsbm_warning_empty")
  expect_gt(panel_accuracy(fit, labels), 0.98)
  expect_named(fit$fits, c("wave1", "wave3"))
  expect_true(all(is.na(fit$steps$estimate)))
  expect_identical(fit$changes$step, "wave1 to wave3")
})

test_that("given labels are held, and the rest inferred", {
  use_seed(1)
  labels <- moving_labels()
  x <- planted_waves(labels, 0.01, names = 8)
  named <- matrix(c("red", "blue", "green")[labels], 90)
  fit <- nsbm(x, labels = named)
  expect_identical(fit$communities[fit$labels], c(named))
  expect_equal(fit$steps$estimate, c(3 / 90, 0), tolerance = 1e-4)
  expect_identical(nsbm(x, labels = fit)$labels, fit$labels)
  first <- nsbm(x, labels = cbind(wave1 = named[, 1], other = "red"))
  expect_identical(first$communities[first$labels], c(named))
  expect_identical(update(first)$settings$known, rep(1:3 == 1, each = 90))
  expect_lt(max(nsbm(x, labels = named[, 1])$moved), 1e-4)
  expect_refusal(nsbm(x, labels = named[, 1:2]), "labels", "2 columns")
})

test_that("the share's interval is the binomial's when moves are certain", {
  interval <- share_moved(rep(1:0, c(7, 43)), rep(0.2, 50), 0.9)
  expect_equal(interval[[1]], 0.14)
  drop <- dbinom(7, 50, 0.14, log = TRUE) - dbinom(7, 50, interval[-1], TRUE)
  expect_equal(2 * drop, rep(qchisq(0.9, 1), 2), tolerance = 1e-4)
  # Those whose ties tell nothing keep their prior, and do not narrow it.
  expect_equal(share_moved(rep(0.2, 50), rep(0.2, 50), 0.9), c(0.2, 0, 1))
})

test_that("classes that differ get an interval around their mean share", {
  p <- c(rep(1:0, c(20, 20)), rep(0.001, 360))
  prior <- rep(c(0.5, 0.002), c(40, 360))
  ends <- pooled_share(p, prior, 0.95)
  expect_equal(ends[[1]], mean(p))
  # A tenth of the people are in the class whose share is 0.5 +- 0.15.
  expect_equal(ends[[1]] - ends[[2]], 0.015, tolerance = 0.05)
  expect_gt(ends[[3]] - ends[[1]], 0.015)
})

test_that("a change in keeping to one's own is found, where it is", {
  use_seed(1)
  labels <- moving_labels(300, movers = integer())
  fit <- quiet_nsbm(planted_waves(labels, c(0.05, 0.05, 0.2), names = 8), 3)
  expect_lt(max(abs(fit$changes$before - log(20))), 0.35)
  expect_lt(max(abs(fit$changes$estimate - c(0, -log(4)))), 0.4)
  expect_identical(fit$changes$p.value < 0.001, c(FALSE, TRUE))
})

test_that("each wave has its own homophily, and its change is tested", {
  use_seed(1)
  sex <- rep(1:2, 100)
  x <- planted_waves(cbind(sex, sex), between = c(1 / 2, 1 / 6), names = 8)
  x <- as_waves(x, nodes = data.frame(name = people_of(x), sex = factor(sex)))
  changes <- tidy(nsbm(x, K = 1, homophily = ~sex), "change")
  change <- changes[changes$term == "sex", ]
  expect_lt(max(abs(c(change$before, change$after) - log(c(2, 6)))), 0.3)
  expect_lt(change$p.value, 0.001)
})

test_that("a wave may hold several relations", {
  use_seed(1)
  labels <- moving_labels()
  friend <- planted_waves(labels, 0.1, names = 4)
  dislike <- planted_waves(labels, 20, names = 3)
  waves <- Map(list, friend = friend, dislike = dislike)
  waves[[3]]$dislike <- NULL
  fit <- quiet_nsbm(as_waves(waves), 3)
  expect_gt(panel_accuracy(fit, labels), 0.93)
  expect_identical(
    tidy(fit, "relation")$direction, rep_len(c("within", "between"), 5)
  )
  expect_identical(fit$changes$relation, c("friend", "dislike", "friend"))
  expect_identical(glance(simulate(fit)[[1]]), glance(fit$network))
})

test_that("pooled classes are panels of their own", {
  use_seed(1)
  labels <- moving_labels(30, K = 2, movers = 3)
  one <- planted_waves(labels, 0.01)
  ties <- rbind(
    cbind(class = "a", as.data.frame(one)),
    cbind(class = "b", as.data.frame(planted_waves(labels[, 1:2], 0.01))),
    cbind(class = "c", as.data.frame(one[3]))
  )
  x <- as_waves(ties, within = "class")
  fit <- with_seed(2, quiet_nsbm(x, 2))
  alone <- with_seed(2, quiet_nsbm(split(x, "class")$b, 2))
  expect_identical(fit$K, 6L)
  expect_identical(fit$moved[rownames(alone$moved), 1], alone$moved[, 1])
  expect_identical(fit$labels[rownames(alone$labels), 1:2], alone$labels + 2L)
  expect_identical(fit$steps$stayed, c(60L, 30L))
  expect_identical(fit$fits$wave3$communities, c("a:1", "a:2", "c:1", "c:2"))
  expect_identical(nrow(tidy(fit, "transition")), 24L)
  expect_output(print(summary(fit)), "fitted by itself: 3 in all")
})

test_that("an earlier fit's labels are kept, and newcomers placed", {
  use_seed(1)
  labels <- moving_labels(movers = integer())
  labels[c(1, 50), 1] <- NA
  labels[2, 2] <- NA
  x <- planted_waves(labels, 0.01)
  first <- nsbm(x[[1]], 3)
  expect_message(second <- nsbm(x[[2]], labels = first), "lacks 2 nodes")
  both <- intersect(names(first$labels), names(second$labels))
  expect_identical(second$labels[both], first$labels[both])
  expect_equal(
    unname(second$labels[c("p1", "p50")]), unname(first$labels[c("p3", "p51")])
  )
})

test_that("a panel depends on neither threads nor being stored", {
  x <- with_seed(1, planted_waves(moving_labels(), 0.1, keeping = c(0.5, 0.2)))
  fit <- function(threads) with_threads(threads, with_seed(1, quiet_nsbm(x)))
  expect_identical(unserialize(serialize(fit(1), NULL)), fit(2))
})
