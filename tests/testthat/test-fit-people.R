# The network `A`, with the `unseen` before its own nodes.
with_people <- function(A, unseen = character(), order = seq_len(nrow(A))) {
  nodes <- data.frame(name = c(unseen, rownames(A)[order]))
  nodes$responded <- !nodes$name %in% unseen
  nodes$odd <- grepl("[13579]$", nodes$name)
  at <- which(A > 0, arr.ind = TRUE)
  ties <- data.frame(from = rownames(A)[at[, 1]], to = rownames(A)[at[, 2]])
  as_nominations(ties, nodes = nodes)
}

# Each kind of survey, from the same two networks.
survey_kinds <- function(ties, ...) {
  parts <- lapply(ties, with_people, ...)
  list(parts[[1]], as_relations(parts), as_waves(parts))
}

two_networks <- function() {
  lapply(c(a = 0.1, b = 0.1), named_groups, groups = rep(1:3, each = 12))
}

test_that("the order of the rows changes nothing", {
  use_seed(1)
  ties <- two_networks()
  Map(function(x, shuffled) {
    fits <- lapply(list(x, shuffled), function(one) {
      with_seed(2, quiet_nsbm(one, homophily = ~odd))
    })
    tables <- lapply(fits, function(fit) {
      table <- augment(fit)
      list(`rownames<-`(table[order(table$name), ], NULL), tidy(fit))
    })
    expect_equal(tables[[2]], tables[[1]])
    expect_identical(fits[[2]]$network, shuffled)
  }, survey_kinds(ties), survey_kinds(ties, order = sample(36)))
})

test_that("intervals and given labels follow their nodes", {
  use_seed(3)
  A <- two_networks()$a
  order <- sample(36)
  known <- replace(rep(1:3, each = 12), c(2, 20), NA)
  fit <- with_seed(4, quiet_nsbm(A, labels = known))
  other <- with_seed(4, quiet_nsbm(A[order, order], labels = known[order]))
  expect_equal(confint(other)[rownames(confint(fit)), ], confint(fit))
  expect_identical(is_label_given(other), !is.na(known[order]))
})

test_that("the unseen change nothing, and are counted apart", {
  use_seed(5)
  ties <- two_networks()
  unseen <- paste0("u", 1:40)
  Map(function(x, wider) {
    fit <- with_seed(6, quiet_nsbm(x, 3, homophily = ~odd))
    whole <- with_seed(6, quiet_nsbm(wider, 3, homophily = ~odd))
    expect_identical(whole$unseen, unseen)
    expect_equal(connection_strength(whole), connection_strength(fit))
    expect_equal(tidy(whole), tidy(fit))
    printed <- capture.output(summary(whole))
    apart <- startsWith(printed, "Left out: 40 people")
    expect_identical(sum(apart), 1L)
    expect_identical(printed[!apart], capture.output(summary(fit)))
    table <- augment(whole)
    expect_identical(is.na(table$.cluster), table$name %in% unseen)
    again <- with_seed(6, suppressWarnings(update(whole)))
    expect_identical(again$labels, whole$labels)
    expect_identical(people_of(simulate(whole)[[1]]), people_of(wider))
  }, survey_kinds(ties), survey_kinds(ties, unseen))
})

test_that("answers by node keep the user's positions", {
  use_seed(7)
  A <- two_networks()$a
  fit <- with_seed(8, quiet_nsbm(with_people(A), 3))
  whole <- with_seed(8, quiet_nsbm(with_people(A, c("u1", "u2")), 3))
  expect_equal(fitted(whole)[-(1:2), -(1:2)], fitted(fit))
  expect_true(all(fitted(whole)[-(1:2), 1:2] == 0))
  expect_equal(
    predict(whole, c(3, 3, 1), c(9, 1, 3)), c(predict(fit, 1, 7), 0, NA)
  )
  expect_equal(residuals(whole)[-(1:2), ], residuals(fit))
  expect_equal(coef(whole)$theta[-(1:2)], coef(fit)$theta)
  truth <- c(1, 1, rep(1:3, each = 12))
  comparison <- compare_labels(whole, truth)
  expect_equal(comparison$table, compare_labels(fit, truth[-(1:2)])$table)
  expect_identical(comparison$omitted, 2L)
  expect_equal(
    cluster_accuracy(whole, truth), cluster_accuracy(fit, truth[-(1:2)])
  )
  expect_equal(
    coef(nomination_effects(whole, ~odd)), coef(nomination_effects(fit, ~odd))
  )
  expect_equal(
    nsbm(whole$network, labels = truth)$B,
    nsbm(fit$network, labels = truth[-(1:2)])$B
  )
  withr::local_pdf(NULL)
  expect_silent(plot(whole, by = truth))
  expect_silent(plot(whole, "network", by = truth, layout = cbind(1:38, truth)))
})
