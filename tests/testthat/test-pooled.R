test_that("each pooled class gets exactly what it gets alone", {
  x <- with_seed(1, pooled_survey())
  fit <- with_seed(2, nsbm(x))
  circles <- with_seed(2, find_circles(x))
  expect_groups(fit$labels, paste(x$nodes$class, x$nodes$group))
  expect_equal(fit$communities, c("a:1", "a:2", "b:1", "b:2", "b:3"))
  expect_equal(paste(fit$classes$class, fit$classes$K), c("a 2", "b 3"))
  total <- 0
  for (class in c("a", "b")) {
    part <- split(x, "class")[[class]]
    alone <- with_seed(2, nsbm(part))
    nodes <- part$nodes$name
    own <- paste0(class, ":", alone$communities)
    chances <- as.matrix(fit$membership[nodes, own])
    expect_equal(unname(chances), unname(alone$membership))
    expect_equal(fitted(fit)[nodes, nodes], fitted(alone))
    expect_equal(predict(fit, nodes[1], nodes), predict(alone, nodes[1], nodes))
    for (parm in c("B", "strength", "lambda")) {
      terms <- tidy(fit, parm)
      ends <- c("estimate", "conf.low", "conf.high")
      expect_equal(
        terms[terms$class == class, ends], tidy(alone, parm)[ends],
        ignore_attr = TRUE
      )
    }
    own_circles <- with_seed(2, find_circles(part))
    expect_groups(circles$labels[nodes], unname(own_circles$labels))
    total <- total + AIC(alone)
  }
  expect_equal(AIC(fit), total)
  expect_equal(anyDuplicated(tidy(circles)$circle), 0L)
  expect_equal(
    summary(fit)$attributes, data.frame(attribute = "group", adjusted_rand = 1)
  )
})

test_that("a pair across two classes is impossible", {
  use_seed(3)
  x <- pooled_survey()
  across <- outer(x$nodes$class, x$nodes$class, "!=")
  for (dependence in c(TRUE, FALSE)) {
    fit <- nsbm(x, 2, dependence = dependence)
    expect_equal(fit$classes$K, c(2, 2))
    expect_equal(max(fitted(fit)[across]), 0)
    expect_equal(predict(fit, "a:1", "b:1"), 0)
    drawn <- simulate(fit)[[1]]
    expect_equal(drawn$within, "class")
    expect_equal(sum(as.matrix(drawn$adjacency)[across]), 0)
    expect_equal(sum(drawn$adjacency), sum(x$adjacency), tolerance = 0.2)
  }
  expect_s3_class(nsbm_gof(fit, 10), "nsbm_gof")
  expect_equal(update(fit)$classes$K, c(2, 2))
  expect_equal(update(fit, K = NULL)$classes$K, 2:3)
  senders <- effect_senders(open_network_fit(fit), seq_along(fit$labels))
  expect_equal(rowSums(senders$exposure > 0), rep(2, 44))
  effects <- suppressWarnings(nomination_effects(fit, ~ I(id < "2")))
  expect_true(is.finite(coef(effects)[[2]]))
})

test_that("a class without a tie is one community", {
  ties <- data.frame(Class = 1, from = 1:3, to = c(2, 3, 1))
  nodes <- data.frame(
    class = rep(1:2, 3:2), id = c(1:3, 1:2), responded = c(rep(TRUE, 4), FALSE)
  )
  fit <- nsbm(as_nominations(ties, within = "Class", nodes = nodes))
  expect_equal(unname(fit$labels), c(1, 1, 1, 2, NA))
  expect_equal(unname(fit$theta[4:5]), c(0, NA))
  expect_named(fit$fits, "1")
  expect_equal(is.na(tidy(fit, "strength")$conf.low), c(FALSE, TRUE))
  expect_output(print(fit), "Each \"class\" is fitted by itself: 2 in all")
})

test_that("a class whose only tie is to oneself is one community", {
  use_seed(1)
  ties <- tidy(planted_waves(cbind(rep(1:2, 12), rep(1:2, 12)), 0.05))
  own <- data.frame(wave = ties$wave[[1]], from = "a", to = "a", class = 2)
  ties <- rbind(cbind(ties[c("wave", "from", "to")], class = 1), own)
  nodes <- unique(data.frame(id = ties$from, class = ties$class))
  x <- without_remarks(as_waves(ties, "wave", within = "class", nodes = nodes))
  expect_equal(without_remarks(nsbm(x))$classes$K, c(2, 1))
})

test_that("warnings and errors name their classes, once", {
  use_seed(4)
  x <- pooled_survey()
  expect_refusal(nsbm(x, 22), "k", "In class \"a\": `K` must")
  warnings <- capture_warnings(nsbm(x, 2, max_sweeps = 1))
  expect_match(warnings, "^In class \"a\" and \"b\": .* did not converge")
  expect_length(warnings, 1L)
})

test_that("every method gives each class what it gets alone", {
  x <- with_seed(5, pooled_survey())
  run <- function(method, x) with_seed(1, without_remarks(method(x)))
  across <- outer(x$nodes$class, x$nodes$class, "!=")
  methods <- list(
    function(x) nsbm_fit(x, 2, method = "moments"),
    function(x) right_sc(x, 2), function(x) symmetric_sc(x, 2, TRUE),
    function(x) baseline_fit(x, 2, "dcsbm"),
    function(x) baseline_fit(x, 2, "scbm")
  )
  for (method in methods) {
    whole <- run(method, x)
    expect_equal(whole$communities, c("a:1", "a:2", "b:1", "b:2"))
    expect_equal(nrow(augment(whole)), 44)
    expect_output(print(whole), "4 communities")
    for (part in split(x, "class")) {
      alone <- run(method, part)
      nodes <- part$nodes$name
      expect_groups(whole$labels[nodes], unname(alone$labels))
      if (!inherits(whole, "nsbm_clusters")) {
        expect_equal(fitted(whole)[nodes, nodes], fitted(alone))
        expect_equal(max(fitted(whole)[across]), 0)
      } else {
        expect_equal(whole$embedding[nodes, ], alone$embedding)
      }
    }
  }
  for (method in c("model", "rank", "likelihood")) {
    choose <- function(x) select_k(x, 4, method, repeats = 2)
    alone <- sapply(split(x, "class"), function(part) run(choose, part)$K)
    expect_equal(run(choose, x)$classes, alone)
  }
  expect_false(inherits(nsbm(subset(x, class == "a")), "nsbm_pooled"))
})

test_that("labels that each lie in one class are fitted class by class", {
  use_seed(5)
  x <- pooled_survey()
  labels <- paste0("g", x$nodes$group, x$nodes$class)
  fit <- nsbm(x, labels = labels)
  expect_equal(fit$communities, c("g1a", "g2a", "g1b", "g2b", "g3b"))
  expect_equal(fit$communities[fit$labels], labels)
  alone <- nsbm(subset(x, class == "b"), labels = "group")
  expect_equal(unname(as.matrix(fit$B))[3:5, 3:5], unname(alone$B))
  expect_equal(update(fit)$B, fit$B)
  expect_equal(nsbm(x, labels = fit)$B, fit$B)
})

test_that("divisions are compared inside each class", {
  use_seed(5)
  x <- pooled_survey()
  fit <- nsbm(x, 2)
  alone <- field_of(lapply(fit$fits, compare_labels, "group"), "adjusted_rand")
  expect_equal(compare_labels(fit, "group")$adjusted_rand, mean(alone))
  expect_equal(summary(fit)$attributes$adjusted_rand, mean(alone))
  right <- sapply(fit$fits, function(one) {
    cluster_accuracy(one, one$network$nodes$group)
  })
  expect_equal(cluster_accuracy(fit, x$nodes$group), sum(right * 5:6) / 11)
  # Class "a" is all of one kind, and so has nothing to find.
  kind <- ifelse(x$nodes$class == "a", 1, x$nodes$group)
  expect_equal(compare_labels(fit, kind)$adjusted_rand, alone[["b"]])
  expect_equal(compare_labels(fit, nsbm(x, 1))$adjusted_rand, 0)
})

test_that("a fit and its answers grow in proportion to the classes", {
  sizes <- sapply(c(30, 120), function(classes) {
    ring <- data.frame(from = 1:8, to = c(2:8, 1))
    ties <- merge(ring, data.frame(class = seq_len(classes)))
    x <- as_nominations(ties, within = "class")
    halves <- paste(x$nodes$class, x$nodes$id > "4")
    fit <- without_remarks(nsbm(as_waves(list(x, x)), labels = halves))
    verbs <- list(identity, residuals, connection_strength, confint, vcov)
    answers <- lapply(verbs, function(verb) verb(fit))
    sapply(answers, function(answer) length(serialize(answer, NULL)))
  })
  expect_lt(max(sizes[, 2] / sizes[, 1]), 4.4)
})

test_that("the classes outlive changes to the network, but not their removal", {
  use_seed(6)
  x <- pooled_survey()
  changed <- list(
    subset(x, id != "1"), as_nominations(x, directed = FALSE),
    as_nominations(x, nodes = rev(x$nodes$name)), trim_nominations(x, 1)
  )
  for (one in changed) {
    expect_setequal(names(survey_classes(one)$cells), c("a", "b"))
  }
  ties <- data.frame(name = 1:2, from = 1, to = 2)
  expect_equal(as_nominations(ties, within = "name")$within, "name.1")
  for (class in list(NULL, x$nodes$id)) {
    x$nodes$class <- class
    expect_warning(find_circles(x), class = "nsbm_warning_within")
  }
})

test_that("an edited pooled fit is refused", {
  use_seed(7)
  fit <- nsbm(pooled_survey())
  edited <- list(fit, fit, fit)
  edited[[1]]$labels[[1]] <- 5L
  edited[[2]]$fits$a$posterior <- NULL
  edited[[3]]$fits <- NULL
  for (one in edited) expect_refusal(confint(one), "damaged")
})

test_that("pooled classes get the same groups in parallel", {
  skip_on_cran()
  skip_if_not_installed("future.apply")
  x <- with_seed(8, pooled_survey())
  alone <- with_seed(1, nsbm(x))
  local_cluster()
  expect_identical(with_seed(1, nsbm(x)), alone)
})

test_that("copies of a class weigh waves and relations as it does alone", {
  use_seed(1)
  side <- rep(1:2, 12)
  draw <- function(...) tidy(planted_waves(cbind(side, side), 0.3, ...))
  friends <- draw(keeping = c(0.5, 0.5))
  advice <- friends[runif(nrow(friends)) < 0.5, ]
  advice <- unique(rbind(advice, draw(names = 3)))
  ties <- stack_tables(list(friend = friends, advice = advice), "relation")
  fits <- lapply(c(1, 8), function(copies) {
    classes <- data.frame(class = seq_len(copies))
    nodes <- merge(data.frame(id = paste0("p", 1:24), side), classes)
    x <- as_waves(merge(ties, classes), "wave", within = "class", nodes = nodes)
    without_remarks(nsbm(x, labels = "side"))
  })
  expect_equal(fits[[2]]$mechanisms, fits[[1]]$mechanisms, tolerance = 0.1)
  distinct <- lapply(fits, function(fit) {
    blocks_of(fit$fits[[2]]$fits$advice)$distinct
  })
  expect_equal(distinct[[2]], distinct[[1]])
  ratios <- lapply(fits, function(fit) fit$changes$after)
  expect_equal(ratios[[2]], ratios[[1]], tolerance = 0.05)
})
