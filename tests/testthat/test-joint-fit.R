test_that("faint relations together show what none does alone", {
  use_seed(1)
  labels <- rep(1:3, each = 80)
  x <- faint_relations(labels)
  fit <- quiet_nsbm(x)
  expect_equal(fit$K, 3)
  expect_gt(cluster_accuracy(fit, labels), 0.88)
  alone <- cluster_accuracy(quiet_nsbm(x$friend, 3), labels)
  expect_lt(1 - cluster_accuracy(fit, labels), (1 - alone) / 2)
  table <- fit$relations
  expect_equal(table$direction[-3], c("within", "within", "between"))
  expect_lt(max(abs(table$estimate - log(c(5, 4, 1, 1 / 8)))), 0.7)
  expect_lt(table$share[[3]], 0.03)
  expect_false(any(table$own_communities))
  expect_output(print(fit), "dislike +720 +\\d+% +between")
  for (part in fit$fits) expect_identical(part$membership, fit$membership)
  expect_gt(min(fit$fits$dislike$B[1, -1]), 2)
})

test_that("the triangles of a relation of noise do not take over", {
  use_seed(1)
  labels <- rep(1:3, each = 50)
  draw <- function(beta, degree, closure) {
    nomination_simulate(
      labels = labels, B = beta + (1 - beta) * diag(3), avg_degree = degree,
      returned = 0.3, closure = closure
    )$adjacency
  }
  correct <- replicate(6, {
    x <- as_relations(list(draw(0.15, 4, 0), draw(0.2, 3, 0), draw(1, 7, 0.45)))
    cluster_accuracy(quiet_nsbm(x, 3), labels)
  })
  expect_gt(mean(correct > 0.75), 0.8)
})

test_that("a relation that is given three times counts once", {
  use_seed(1)
  x <- dependent_survey(150, beta = 0.08)
  once <- quiet_nsbm(x)
  thrice <- quiet_nsbm(as_relations(list(x, x, x)))
  expect_equal(thrice$K, once$K)
  expect_equal(thrice$evidence, once$evidence, tolerance = 0.1)
  sure <- function(fit) mean(augment(fit)$.probability)
  expect_equal(sure(thrice), sure(once), tolerance = 0.02)
})

test_that("a relation with other communities gets a warning", {
  use_seed(1)
  labels <- rep(1:2, each = 50)
  x <- as_relations(list(
    a = plain_names(labels, 0.03, 6), b = plain_names(labels, 0.03, 6),
    other = plain_names(rep(1:2, 50), 0.05, 5)
  ))
  expect_warning(
    fit <- nsbm(x, 2), "miss clear ones in \"other\"",
    class = "nsbm_warning_relation"
  )
  expect_equal(fit$relations$own_communities, c(FALSE, FALSE, TRUE))
  expect_output(print(fit), "miss clear ones")
})

test_that("each relation has its own homophily, and labels may be partial", {
  use_seed(1)
  labels <- rep(1:2, each = 60)
  sex <- rep(c("f", "m"), 60)
  x <- as_relations(
    list(
      a = plain_names(labels, 0.05, 6), b = plain_names(sex, 0.25, 6)
    ),
    nodes = data.frame(name = 1:120, sex = sex)
  )
  fit <- quiet_nsbm(x, 2, homophily = ~sex)
  expect_gt(cluster_accuracy(fit, labels), 0.95)
  ratios <- tidy(fit, "homophily")
  expect_equal(ratios$relation, c("a", "b"))
  expect_lt(max(abs(ratios$estimate - log(c(1, 4)))), 0.35)
  known <- replace(c("x", "y")[labels], 11:110, NA)
  fit <- quiet_nsbm(x["a"], labels = known)
  expect_gt(mean(fit$labels == labels), 0.95)
  expect_equal(fit$communities, c("x", "y"))
})

test_that("those who skipped a question are placed, and have no rate in it", {
  use_seed(1)
  labels <- rep(1:2, 30)
  A <- plain_names(labels, 0.05, 5)
  B <- plain_names(labels, 0.05, 5)
  A[1:10, ] <- B[6:15, ] <- NA
  fit <- quiet_nsbm(as_relations(list(a = A, b = B)), 2)
  expect_gt(cluster_accuracy(fit, labels), 0.95)
  expect_equal(unname(which(is.na(fit$fits$a$theta))), 1:10)
  expect_equal(unname(which(is.na(fit$fits$b$theta))), 6:15)
  expect_equal(glance(fit)$respondents, 55)
})

test_that("a relation without a tie is left out, with a warning", {
  use_seed(1)
  labels <- rep(1:2, 20)
  few <- plain_names(labels, 1, 2) * (col(diag(40)) > 30)
  x <- as_relations(list(a = plain_names(labels, 0.05, 8), b = few))
  x <- subset(x, seq_len(40) <= 30)
  expect_warning(fit <- nsbm(x, 2), "\"b\"", class = "nsbm_warning_empty")
  expect_named(fit$fits, "a")
  expect_refusal(nsbm(x["b"]), "no_ties")
  expect_refusal(nsbm_fit(x, 2, method = "moments"), "method")
})

test_that("pooled classes are fitted jointly, each as it would be alone", {
  use_seed(1)
  classes <- replicate(2, clear_relations(24), simplify = FALSE)
  ties <- do.call(rbind, Map(cbind, lapply(classes, tidy), class = 1:2))
  x <- as_relations(ties[names(ties) != "rank"], within = "class")
  fit <- with_seed(2, quiet_nsbm(x, 2))
  expect_equal(fit$classes$K, c(2, 2))
  expect_equal(fit$classes$ties, c(192, 192))
  alone <- with_seed(2, quiet_nsbm(subset(x, class == 2), 2))
  expect_equal(unname(fit$labels[25:48]), unname(alone$labels) + 2L)
  expect_equal(fit$relations$direction, c("within", "between"))
})

test_that("a joint fit is tidied, updated, simulated and stored", {
  use_seed(1)
  x <- clear_relations()
  fit <- quiet_nsbm(x, 2)
  expect_equal(compare_labels(fit, "side")$adjusted_rand, 1)
  blocks <- tidy(fit)
  expect_equal(blocks$estimate[5:8], c(coef(fit)$dislike$B))
  expect_equal(unique(tidy(fit, "rank")$relation), "friend")
  expect_identical(tidy(fit, "relation"), fit$relations)
  narrow <- tidy(fit, "relation", conf.level = 0.5)
  expect_true(all(narrow$conf.low > fit$relations$conf.low))
  expect_equal(unlist(glance(fit)[c("K", "relations", "ties")]), c(2, 2, 320),
    ignore_attr = TRUE
  )
  expect_equal(
    augment(fit)$.received_dislike, unname(colSums(dense_ties(x$dislike)))
  )
  expect_identical(confint(fit)$friend, confint(fit$fits$friend, "B"))
  expect_identical(
    connection_strength(fit)$dislike, connection_strength(fit$fits$dislike)
  )
  expect_equal(quietly(update(fit, K = 3))$K, 3)
  again <- simulate(fit)[[1]]
  expect_true(again$dislike$negative)
  expect_gt(cluster_accuracy(quiet_nsbm(again, 2), fit), 0.9)
  expect_output(print(summary(fit)), "friend:\nEach rank")
  saveRDS(fit, file <- withr::local_tempfile())
  expect_identical(tidy(readRDS(file)), blocks)
  fit$labels <- rev(fit$labels)
  expect_refusal(tidy(fit), "damaged")
})

test_that("joint labels do not depend on the number of threads", {
  x <- with_seed(1, clear_relations(90))
  fits <- lapply(1:2, function(threads) {
    withr::with_options(list(nsbm.threads = threads), with_seed(2, nsbm(x)))
  })
  expect_identical(fits[[1]], fits[[2]])
})

test_that("the lawyers' three relations follow office and practice", {
  use_seed(1)
  nodes <- utils::read.csv(real_data("lawyers", "nodes.csv.gz"))[-1]
  x <- as_relations(real_data("lawyers", "ties.csv.gz"), nodes = nodes)
  fit <- quiet_nsbm(x, 3)
  truth <- paste(nodes$office, nodes$practice)
  expect_gt(compare_labels(fit, truth)$adjusted_rand, 0.78)
})
