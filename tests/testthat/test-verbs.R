# Every verb on every kind of fit, against what base R makes of its fields.

kinds <- expand.grid(
  waves = 1:2, relations = 1:2, classes = c("one", "pooled", "spanned"),
  stringsAsFactors = FALSE
)

# The dense ties, indicators of the labels, and means of the fit of one network.
by_hand <- function(one) {
  x <- one$network
  labels <- one$labels
  Z <- outer(labels, seq_len(one$K), "==")
  Z[is.na(Z)] <- FALSE
  possible <- outer(x$nodes$class, x$nodes$class, "==")
  means <- as.matrix(one$rates)[, replace(labels, is.na(labels), 1)]
  means <- pmin(sweep(means, 2, one$popularity, "*"), 1)
  means[, is.na(labels)] <- 0
  means[!x$nodes$responded, ] <- NA
  means[!possible] <- 0
  list(A = dense_ties(x), Z = 1 * Z, possible = possible, means = unname(means))
}

expect_means <- function(fit, wave, relation) {
  one <- part_at(fit, wave, relation)
  at <- function(answer) part_at(answer, wave, relation)
  own <- by_hand(one)
  answered <- one$network$nodes$responded
  testthat::expect_equal(unname(at(fitted(fit))), own$means)
  from <- rev(names(one$labels))[1]
  for (type in c("marginal", "conditional")) {
    means <- at(predict(fit, from, names(one$labels), type = type))
    last <- length(means)
    testthat::expect_equal(means > 0, own$means[last, ] > 0)
  }
  diag(own$means) <- 0
  total <- sum(own$means[answered, ])
  testthat::expect_equal(total, sum(own$A), tolerance = 0.1)
  testthat::expect_equal(
    unname(as.matrix(at(residuals(fit))))[answered, ],
    unname((own$A - own$means)[answered, ] %*% own$Z)
  )
  senders <- own$Z[answered, ]
  testthat::expect_equal(
    unname(as.matrix(at(connection_strength(fit)))),
    unname(t(senders) %*% as.matrix(one$rates)[answered, ] / colSums(senders))
  )
  testthat::expect_identical(at(coef(fit))$B, one$B)
}

expect_intervals <- function(fit, wave, relation) {
  one <- part_at(fit, wave, relation)
  at <- function(answer) part_at(answer, wave, relation)
  table <- rows_at(tidy(fit), wave, relation)
  cells <- cbind(as.character(table$from), as.character(table$to))
  testthat::expect_equal(table$estimate, as.matrix(one$B)[cells])
  testthat::expect_equal(nrow(table), 2 * one$K)
  ends <- at(confint(fit, "B"))
  testthat::expect_equal(unname(ends), cbind(table$conf.low, table$conf.high))
  testthat::expect_identical(at(confint(fit, 3:2)), ends[3:2, ])
  testthat::expect_identical(at(confint(fit, table$term[3:2])), ends[3:2, ])
  across <- table$from != table$to
  testthat::expect_equal(
    table$estimate[across] > 1, rep(relation %in% "dislike", one$K)
  )
  covariance <- as.matrix(at(vcov(fit)))
  error <- sqrt(diag(covariance)) / table$estimate[across]
  testthat::expect_equal(
    ends[across, 2], table$estimate[across] * exp(qnorm(0.975) * error)
  )
  testthat::expect_gt(min(eigen(covariance)$values), 0)
}

expect_questions <- function(fit, wave, relation, answers) {
  one <- part_at(fit, wave, relation)
  answers <- lapply(answers, part_at, wave, relation)
  own <- by_hand(one)
  drawn <- dense_ties(answers$drawn)
  testthat::expect_equal(rowSums(drawn), rowSums(own$A))
  testthat::expect_equal(sum(drawn[!own$possible]), 0)
  testthat::expect_identical(answers$drawn$nodes, one$network$nodes)
  testthat::expect_equal(
    answers$gof$statistics$observed[[2]], sum(own$A * t(own$A)) / sum(own$A)
  )
  testthat::expect_equal(
    unname(as.matrix(answers$gof$block_totals$observed)),
    t(own$Z) %*% own$A %*% own$Z
  )
  # The talkative give six names where the others give four.
  testthat::expect_equal(
    coef(answers$effects)[["names[talkativeTRUE]"]], log(6 / 4),
    tolerance = 1e-4
  )
}

expect_hand_overs <- function(fit, wave) {
  at <- function(answer) part_at(suppressMessages(answer), wave)
  one <- part_at(fit, wave)
  x <- relations_in(one$network)[[1]]
  A <- as.matrix(x$adjacency)
  circles <- find_circles(fit)
  for (source in list(fit$network, fit, circles)) {
    graph <- at(igraph::as.igraph(source))
    testthat::expect_equal(as.matrix(igraph::as_adjacency_matrix(graph)), A)
    table <- as.data.frame(at(tidygraph::as_tbl_graph(source)))
    testthat::expect_equal(table$side, x$nodes$side)
  }
  testthat::expect_equal(igraph::V(graph)$circle, unname(at(circles)$labels))
  testthat::expect_lte(
    max(tapply(one$labels, at(circles)$labels, sd), na.rm = TRUE), 0
  )
  communities <- at(as_communities(fit))
  testthat::expect_equal(
    igraph::modularity(communities),
    igraph::modularity(graph, igraph::membership(communities))
  )
  graph <- at(network::as.network(fit))
  testthat::expect_equal(
    network::get.vertex.attribute(graph, "no_evidence"), unname(one$no_evidence)
  )
  A[!x$nodes$responded | outer(x$nodes$class, x$nodes$class, "!=")] <- NA
  diag(A) <- 0
  testthat::expect_equal(network::as.sociomatrix(graph), A)
}

expect_figures <- function(fit, kind) {
  panels <- kind$waves * kind$relations
  counted <- c(
    adjacency = "Rows nominate columns", strength = "Community nominated",
    nodes = "Names, fitted"
  )
  for (type in names(counted)) {
    text <- drawn_text(plot(fit, type), 12, 10)
    testthat::expect_equal(sum(startsWith(text, counted[[type]])), panels)
  }
  last <- tail(rownames(as.matrix(fit$labels)), 2)[1]
  text <- drawn_text(plot(fit, "network", names = last))
  testthat::expect_true(last %in% text)
  text <- drawn_text(plot(fit, by = "side"))
  testthat::expect_match(text, "right", all = FALSE)
  alike <- without_remarks(update(fit, K = 1, homophily = ~side))
  text <- drawn_text(plot(alike, "homophily"), 12, 10)
  testthat::expect_equal(sum(text == "same side"), panels)
  for (type in c("flow", "relations")) {
    if (kind[[c(flow = "waves", relations = "relations")[[type]]]] > 1) {
      testthat::expect_gt(length(drawn_text(plot(fit, type))), 3)
    } else {
      expect_refusal(drawn_page(plot(fit, type)), "argument", "of several")
    }
  }
}

for (kind in split(kinds, seq_len(nrow(kinds)))) {
  title <- with(kind, paste(waves, "waves,", relations, "relations,", classes))
  classes <- 1 + (kind$classes != "one")
  x <- with_seed(1, kind_survey(kind$waves, kind$relations, classes))
  fit <- with_seed(2, without_remarks(
    if (kind$classes == "spanned") nsbm(x, labels = "side") else nsbm(x, 2)
  ))
  waves <- if (kind$waves > 1) c("a", "b") else NA
  relations <- if (kind$relations > 1) c("friend", "dislike") else NA

  test_that(paste("each network has its own answers:", title), {
    use_seed(3)
    answers <- without_remarks(list(
      drawn = simulate(fit)[[1]], gof = nsbm_gof(fit, 10),
      effects = nomination_effects(fit, ~talkative)
    ))
    for (wave in waves) {
      for (relation in relations) {
        expect_means(fit, wave, relation)
        expect_intervals(fit, wave, relation)
        expect_questions(fit, wave, relation, answers)
      }
      comparison <- part_at(compare_labels(fit, "side"), wave)
      expect_gt(comparison$adjusted_rand, 0.8)
      expect_equal(comparison$nobs, sum(!is.na(part_at(fit, wave)$labels)))
      nodes <- rows_at(augment(fit), wave)
      one <- part_at(fit, wave)
      expect_equal(
        as.character(nodes$.cluster[match(names(one$labels), nodes$name)]),
        one$communities[one$labels]
      )
    }
    expect_equal(nrow(tidy(answers$gof)), 4 * kind$waves * kind$relations)
  })

  test_that(paste("the whole has one size, likelihood and call:", title), {
    ties <- nrow(as.data.frame(x))
    counted <- c(nobs(fit), nobs(logLik(fit)), glance(fit)$ties)
    expect_equal(counted, rep(ties, 3))
    expect_equal(glance(fit)$AIC, AIC(fit))
    expect_lt(AIC(fit), AIC(without_remarks(update(fit, K = 1))))
    expect_identical(with_seed(2, without_remarks(update(fit))), fit)
    expect_identical(with_seed(2, without_remarks(eval(getCall(fit)))), fit)
    expect_gt(cluster_accuracy(fit, fit$labels), 0.999)
    expect_output(print(fit), paste(ties, "ties"))
    expect_output(print(summary(fit)), "most closely\\s+\"side\" \\((1|0.9)")
  })

  test_that(paste("every figure is drawn:", title), {
    expect_figures(fit, kind)
  })

  test_that(paste("it is handed over whole:", title), {
    for (package in c("igraph", "network", "tidygraph")) {
      skip_if_not_installed(package)
    }
    use_seed(4)
    for (wave in waves) expect_hand_overs(fit, wave)
  })
}

test_that("labels are paid for once, and given those of the wave before", {
  use_seed(1)
  x <- kind_survey(2, 2, 1)
  fit <- nsbm(x, 2)
  parts <- do.call(c, lapply(fit$fits, `[[`, "fits"))
  entropy <- function(n) sum(n * log(n / sum(n)), na.rm = TRUE)
  labels <- fit$labels[rowSums(!is.na(fit$labels)) > 0, ]
  shares <- apply(labels, 2, function(own) entropy(table(own)))
  steps <- table(addNA(labels[, 1]), labels[, 2])
  expect_equal(
    c(logLik(fit)),
    sum(sapply(parts, logLik)) - 2 * sum(shares) + shares[[1]] +
      sum(apply(steps, 1, entropy))
  )
  given <- nsbm(x, labels = "side")
  parts <- do.call(c, lapply(given$fits, `[[`, "fits"))
  expect_equal(AIC(given), sum(sapply(parts, AIC)))
})

test_that("vcov() has the correlations that repeated surveys show", {
  use_seed(1)
  labels <- rep(1:3, 30)
  fits <- replicate(150, simplify = FALSE, {
    A <- plain_names(labels, 0.6, 6)
    nsbm(pmax(A, t(A) * (runif(90^2) < 0.6)), labels = labels)
  })
  estimates <- t(sapply(fits, function(fit) log(fit$B[diag(3) == 0])))
  stated <- cov2cor(Reduce(`+`, lapply(fits, vcov)))
  # Each has a standard error of about 0.07.
  expect_lt(max(abs(stated - cor(estimates))), 0.25)
  expect_gt(min(stated["B[1,2]", c("B[1,3]", "B[2,1]")]), 0.15)
  x <- fits[[1]]$network
  x$nodes$sex <- rep(c("f", "m"), each = 45)
  fit <- nsbm(x, labels = labels, homophily = ~sex)
  expect_equal(
    vcov(fit)["homophily[sex]", "homophily[sex]"],
    tidy(fit, "homophily")$std.error^2
  )
  expect_equal(dim(vcov(nsbm(x, 1))), c(0, 0))
})

test_that("a wave or relation without a tie leaves the others their answers", {
  use_seed(1)
  x <- kind_survey(2, 2, 2)
  blank <- function(one) {
    replace(one, "adjacency", list(Matrix::drop0(0 * one$adjacency)))
  }
  x$a$dislike <- blank(x$a$dislike)
  x <- as_waves(list(a = x$a, none = each_network(x$b, blank), b = x$b))
  for (labels in list(NULL, "side")) {
    expect_warning(fit <- nsbm(x, if (is.null(labels)) 2, labels), "\"none\"")
    expect_equal(lapply(coef(fit), names), list(a = "friend", b = names(x$b)))
    expect_equal(glance(compare_labels(fit, "side"))$wave, names(x))
    expect_named(find_circles(fit), c("a", "b"))
    expect_equal(glance(simulate(fit)[[1]])$ties, glance(x)$ties)
    expect_equal(nobs(logLik(fit)), sum(glance(x)$ties))
    expect_equal(is.na(tidy(fit, "step")$estimate), c(TRUE, TRUE))
    expect_equal(tidy(fit, "change")$step, "a to b")
    received <- augment(fit)$.received_dislike
    expect_equal(sum(received, na.rm = TRUE), sum(x$b$dislike$adjacency))
  }
})
