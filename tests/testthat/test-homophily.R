all_terms <- ~ sex + race + age
log_ratios <- function(fit) unname(coef(fit)$homophily)

test_that("the ratios are those of a Poisson regression", {
  use_seed(1)
  x <- alike_survey(60, between = 0.3, aligned = 0.4)
  alone <- nsbm(x, 1, dependence = FALSE, homophily = all_terms)
  expect_lt(max(abs(log_ratios(alone) - glm_ratios(x))), 0.02)
  net <- nsbm(x, labels = x$labels, homophily = all_terms)
  expect_lt(max(abs(log_ratios(net) - glm_ratios(x, x$labels))), 0.02)
})

test_that("non-respondents and unobserved pairs are not taken for untied", {
  use_seed(1)
  full <- alike_survey(70, degree = 12)
  A <- dense_ties(full)
  same_sex <- outer(full$nodes$sex, full$nodes$sex, "==")
  A[same_sex & runif(70^2) < 0.5] <- NA
  A[1:8, ] <- NA
  x <- as_nominations(A)
  x$nodes[c("sex", "race", "age")] <- full$nodes[c("sex", "race", "age")]
  fit <- nsbm(x, 1, homophily = all_terms)
  expect_lt(max(abs(log_ratios(fit) - glm_ratios(x))), 0.05)
})

test_that("missing values and blank text keep their nodes, and bias nothing", {
  use_seed(1)
  x <- alike_survey(600, degree = 15)
  whole <- log_ratios(nsbm(x, 1, homophily = all_terms))
  for (name in c("sex", "race", "age")) x$nodes[[name]][sample(600, 200)] <- NA
  fit <- nsbm(x, 1, homophily = all_terms)
  expect_lt(max(abs(log_ratios(fit) - whole)), 0.12)
  expect_identical(fit$homophily$terms$missing, rep(200L, 3))
  expect_false(anyNA(fitted(fit)))
  x$nodes$sex[is.na(x$nodes$sex)] <- c("", " ")
  expect_identical(coef(nsbm(x, 1, homophily = all_terms)), coef(fit))
  expect_identical(quiet_nsbm(x, labels = "sex")$communities, c("f", "m"))
})

test_that("categories have their own ratios, shrunk towards the common one", {
  use_seed(1)
  n <- 400
  club <- sample(c("a", "b", "c", "d", "e"), n, TRUE)
  club[1:2] <- "rare"
  own <- c(a = 8, b = 2, c = 2, d = 2, e = 2, rare = 1)
  chance <- 0.02 * own[club]^outer(club, club, "==") * (1 - diag(n))
  fit <- nsbm(matrix(rbinom(n^2, 1, chance), n), 1, homophily = ~club)
  found <- fit$homophily$categories
  expect_identical(found$category, names(own))
  expect_lt(max(abs(found$estimate - log(own))[1:5]), 0.45)
  expect_lt(abs(found$estimate[[6]] - log_ratios(fit)), 0.3)
  # Shrinking popularity must not undo them.
  means <- fitted(fit) * (1 - diag(n))
  expect_equal(
    total_by_block(means, club)[1:5, 1:5],
    total_by_block(dense_ties(fit$network), club)[1:5, 1:5],
    tolerance = 0.07
  )
})

test_that("communities are found beyond stronger attributes, and only then", {
  use_seed(1)
  ratios <- c(sex = 4, race = 12, age = 1)
  x <- alike_survey(300, ratios, between = 0.15, degree = 7)
  expect_lt(cluster_accuracy(quiet_nsbm(x, 3), x$labels), 0.7)
  fit <- nsbm(x, homophily = ~ sex + race)
  expect_identical(fit$K, 3L)
  expect_gt(cluster_accuracy(fit, x$labels), 0.9)
  none <- alike_survey(300, ratios, degree = 7)
  expect_gt(select_k(none, dependence = TRUE)$K, 1)
  choice <- select_k(none, dependence = TRUE, homophily = ~ sex + race)
  expect_identical(choice$K, 1L)
})

test_that("communities that follow an attribute are not put down to it", {
  use_seed(1)
  ratios <- c(sex = 1, race = 1, age = 1)
  for (aligned in c(0.6, 0.85)) {
    found <- replicate(5, simplify = "array", {
      x <- alike_survey(
        300, ratios,
        between = 0.1, aligned = aligned, degree = 6
      )
      expect_gt(log_ratios(nsbm(x, 1, homophily = ~race)), 0.4)
      vapply(list(3, NULL), function(K) {
        fit <- quiet_nsbm(x, K, homophily = ~race)
        c(fit$K, cluster_accuracy(fit, x$labels), abs(log_ratios(fit)))
      }, numeric(3))
    })
    expect_gte(sum(found[1, 2, ] == 3), 4)
    expect_gt(min(rowMeans(found[2, , ])), 0.93)
    expect_lt(max(rowMeans(found[3, , ])), 0.25)
  }
})

test_that("an attribute that coincides with the communities gets no number", {
  use_seed(1)
  ratios <- c(sex = 2, race = 1, age = 1)
  x <- alike_survey(240, ratios, between = 0.1, aligned = 1)
  for (call in list(list(K = 3), list(labels = "race"))) {
    expect_warning(
      fit <- do.call(nsbm, c(list(x, homophily = ~ sex + race), call)),
      "\"race\" is not identified: it coincides",
      class = "nsbm_warning_identification"
    )
    expect_identical(is.na(tidy(fit, "homophily")$conf.low), c(FALSE, TRUE))
    expect_lt(max(fit$B[row(fit$B) != col(fit$B)]), 0.2)
    expect_output(print(fit), "race: not identified")
  }
  # Left to choose, the attribute explains all.
  expect_identical(nsbm(x, homophily = ~ sex + race)$K, 1L)
})

test_that("terms that the ties cannot estimate say why", {
  x <- with_seed(1, alike_survey())
  x$nodes$gender <- x$nodes$sex
  x$nodes$none <- NA
  x$nodes$coded <- replace(x$nodes$age, 1, 9999)
  status <- function(formula) {
    quiet_nsbm(x, 1, homophily = formula)$homophily$terms$status
  }
  expect_identical(status(~ none + name), c("constant", "constant"))
  expect_identical(status(~ sex + gender), c("vague", "vague"))
  expect_identical(status(~coded), "extreme")
  expect_identical(status(~ I(age^4)), "estimated")
})

test_that("standard errors allow for returns and for circles of friends", {
  use_seed(1)
  x <- alike_survey(200, degree = 5)
  error <- function(A, nodes = 1:200) {
    sex <- x$nodes$sex[nodes]
    tidy(nsbm(A, 1, homophily = ~sex), "homophily")$std.error
  }
  A <- dense_ties(x)
  share <- mean((outer(x$nodes$sex, x$nodes$sex, "=="))[A > 0])
  expect_equal(
    error(A), 1 / sqrt(sum(A) * share * (1 - share)),
    tolerance = 0.2
  )
  # Neither mirroring the ties nor doubling each node adds information.
  expect_equal(error(pmax(A, t(A))), error(A), tolerance = 0.15)
  twice <- rep(1:200, 2)
  expect_gt(error(A[twice, twice], twice), 0.7 * error(A))
})

test_that("the ratios are told in words, tables and a plot", {
  x <- with_seed(1, alike_survey())
  x$nodes$income <- 1e4 * x$nodes$age
  fit <- nsbm(x, 1, homophily = ~ sex + race + income)
  table <- tidy(fit, "homophily", conf.level = 0.8)
  expect_identical(table$term, c("sex", "race", "income"))
  expect_equal(table$conf.high, table$estimate + qnorm(0.9) * table$std.error)
  expect_equal(
    unname(confint(fit, "homophily", 0.8)),
    cbind(table$conf.low, table$conf.high)
  )
  expect_true("homophily[sex]" %in% rownames(confint(fit)))
  expect_identical(nrow(tidy(fit, c("B", "homophily"))), 4L)
  ratios <- exp(table$estimate * c(1, 1, 1e4))
  for (shown in list(fit, summary(fit))) {
    expect_output(print(shown), sprintf("same sex %.1f times", ratios[[1]]))
    expect_output(
      print(shown), sprintf("of 10,000 in income, names go %.2f", ratios[[3]])
    )
  }
  expect_true(all(
    c("same sex", "both a", "income, 10,000 apart") %in%
      drawn_text(plot(fit, "homophily"))
  ))
})

test_that("means, residuals and the log-likelihood hold the ratios", {
  use_seed(1)
  x <- alike_survey(60, between = 0.2, degree = 12)
  fit <- nsbm(x, labels = x$labels, homophily = all_terms)
  ratios <- dense_ratios(fit$posterior$terms)
  ratios <- ratios / drop(ratios %*% proportions(fit$popularity))
  expect_gt(max(dense_mean(fit) * ratios), 1)
  means <- pmin(dense_mean(fit) * ratios, 1)
  expect_equal(unname(fitted(fit)), means)
  expect_equal(predict(fit, 1, 1:60, "position", type = "marginal"), means[1, ])
  diag(means) <- 0
  expect_equal(
    unname(residuals(fit)), t(rowsum(t(dense_ties(x) - means), x$labels)),
    ignore_attr = TRUE
  )
  totals <- block_totals(fit)
  expect_equal(totals$fitted, totals$observed, tolerance = 0.05)
  untied <- which(dense_ties(x) + diag(60) == 0, arr.ind = TRUE)
  chances <- predict(fit, untied[, 1], untied[, 2], "position")
  expect_gt(cor(log(chances), log(means[untied])), 0.9)
  one <- nsbm(x, 1, homophily = ~ sex + age)
  i <- c(row(means))
  j <- c(col(means))
  model <- glm(
    c(dense_ties(x)) ~ factor(i) + factor(j) + (sex[i] == sex[j]) +
      abs(age[i] - age[j]), poisson, as.list(x$nodes), subset = i != j
  )
  expect_lt(abs(logLik(one) - logLik(model)), 0.5)
  expect_identical(attr(logLik(one), "df"), as.double(model$rank))
  expect_refusal(relative_error(fit, means), "argument", "fitted")
})

test_that("simulations have the fit's ratios, however many names are copied", {
  use_seed(1)
  x <- alike_survey(300, c(sex = 6, race = 1, age = 1), degree = 6)
  chances <- c(returned = 0.2, closure = 0.6)
  x$adjacency <- copy_names(x$adjacency, chances, 1L + (x$nodes$sex == "f"))
  for (dependence in c(TRUE, FALSE)) {
    fit <- nsbm(x, 1, dependence = dependence, homophily = ~sex)
    again <- vapply(simulate(fit, 6), function(y) {
      log_ratios(update(fit, x = y))
    }, 1)
    expect_lt(abs(mean(again) - log_ratios(fit)), 0.2)
  }
})

test_that("homophily explains the triangles that it makes", {
  use_seed(1)
  x <- alike_survey(300, c(sex = 10, race = 10, age = 0.5))
  fits <- function(...) {
    nsbm_gof(nsbm(x, 1, dependence = FALSE, ...), 30, 0.999)$statistics$fits
  }
  expect_false(fits()[[3]])
  expect_true(all(fits(homophily = all_terms)))
})

test_that("update() keeps, changes and drops the terms of a stored fit", {
  x <- with_seed(1, alike_survey())
  fit <- local({
    tall <- rep(c(TRUE, FALSE), 75)
    nsbm(x, 1, homophily = ~ sex + tall)
  })
  stored <- serialize(fit, NULL, refhook = function(environment) stop("code"))
  expect_same_fit(update(unserialize(stored)), fit)
  terms <- function(...) names(coef(update(fit, ...))$homophily)
  expect_identical(terms(homophily = ~ . - tall + age), c("sex", "age"))
  expect_null(terms(homophily = NULL))
  expect_refusal(update(fit, method = "moments"), "method", "homophily")
  moments <- quietly(moments_fit(x, 1))
  expect_message(alike <- update(moments, homophily = ~sex), "Using nsbm")
  expect_identical(alike$method, "likelihood")
  fit$posterior$terms[[1]]$code[[1]] <- 99L
  expect_refusal(fitted(fit), "damaged", "homophily")
})

test_that("pooled classes have their own ratios, and one for all", {
  use_seed(1)
  classes <- lapply(c(a = 2, b = 8), function(ratio) {
    alike_survey(40, c(sex = ratio, race = 1, age = 1), degree = 6)
  })
  stack <- function(part) {
    do.call(rbind, Map(cbind, class = names(classes), lapply(classes, part)))
  }
  x <- as_nominations(
    stack(as.data.frame),
    within = "class", nodes = stack(function(one) one$nodes[c("name", "sex")])
  )
  fit <- nsbm(x, 1, homophily = ~sex)
  alone <- lapply(classes, nsbm, 1, homophily = ~sex)
  own <- vapply(fit$fits, log_ratios, 1)
  expect_equal(own, vapply(alone, log_ratios, 1), tolerance = 1e-3)
  common <- tidy(fit, "homophily")$estimate
  expect_true(common > min(own) && common < max(own))
  second <- names(fit$fits$b$labels)
  expect_equal(fitted(fit)[second, second], fitted(fit$fits$b))
  expect_equal(residuals(fit)[second, 2], residuals(fit$fits$b)[, 1])
})

test_that("a formula that cannot be used is refused with its cause", {
  x <- with_seed(1, alike_survey(30))
  refused <- list(
    "nothing on its left" = "sex", "must name an attribute" = ~1,
    "sxe.*attributes are" = ~sxe, "Only factors" = ~ sex:age,
    "one number" = ~ poly(age, 2), "infinite" = ~ I(1 / (age - age))
  )
  for (cause in names(refused)) {
    expect_refusal(nsbm(x, homophily = refused[[cause]]), "formula", cause)
  }
  expect_refusal(select_k(x, 3, "rank", homophily = ~sex), "method", "needs")
  expect_refusal(tidy(nsbm(x, 1), "homophily"), "argument", "no homophily")
})
