# Each of `n` pupils gives `names` names, drawn in plain R. A girl's lambda is
# `ratio` times a boy's.
pupils_survey <- function(ratio = 1.8, names = 6, n = 400, spread = 0.3) {
  group <- rep(1:3, n * c(0.2, 0.3, 0.5))
  girl <- rep_len(c(TRUE, FALSE), n)
  lambda <- exp(runif(n, -spread, spread)) * ratio^girl
  lambda <- lambda / ave(lambda, group)
  names <- rep_len(names, n)
  to <- lapply(seq_len(n), function(i) {
    chance <- ifelse(group == group[i], 1, 0.25^lambda[i])
    sample(n, names[i], prob = replace(chance, i, 0))
  })
  x <- as_nominations(
    Matrix::sparseMatrix(rep(1:n, names), unlist(to), x = 1, dims = c(n, n))
  )
  x$nodes$group <- group
  x$nodes$girl <- girl
  x$nodes$age <- sample(12:17, n, replace = TRUE)
  x$nodes$club <- sample(c("art", "chess", "sport"), n, replace = TRUE)
  x
}

known_fit <- function(x) {
  suppressWarnings(moments_fit(x, labels = "group"), classes = "nsbm_warning")
}

test_that("a gap in lambda is found whole, with an error of the right size", {
  use_seed(1)
  found <- do.call(rbind, replicate(20, simplify = FALSE, {
    tidy(nomination_effects(known_fit(pupils_survey()), ~girl))[1, ]
  }))
  expect_lt(abs(mean(found$estimate) - log(1.8)), 0.07)
  expect_true(all(found$conf.low > 0))
  expect_lt(abs(log(sd(found$estimate) / mean(found$std.error))), log(1.9))
})

test_that("the estimates maximise a plain transcription of the likelihood", {
  use_seed(1)
  fit <- known_fit(pupils_survey(n = 100, names = 10, spread = 0.9))
  girl <- fit$network$nodes$girl
  g <- unname(fit$labels)
  member <- outer(g, 1:3, "==")
  counts <- as.matrix(fit$network$adjacency) %*% member
  exposure <- t(colSums(member) - t(member))
  z <- seq(-5, 5, by = 0.25)
  loss <- function(par) {
    log_b <- replace(matrix(0, 3, 3), diag(3) == 0, par[1:6])
    each <- vapply(z, function(u) {
      odds <- exposure * exp(exp(par[7] * girl + par[8] * u) * log_b[g, ])
      exp(rowSums(counts * log(pmax(odds / rowSums(odds), 1e-300)))) * dnorm(u)
    }, numeric(100))
    -sum(log(rowSums(each)))
  }
  best <- optim(c(rep(-1, 6), 0, 0.4), loss, method = "BFGS", hessian = TRUE)
  found <- tidy(nomination_effects(fit, ~girl))[1, ]
  expect_lt(abs(found$estimate - best$par[7]), 0.02)
  error <- sqrt(solve(best$hessian)[7, 7])
  expect_equal(found$std.error / error, 1.05, tolerance = 0.15)
})

test_that("effects on names, terms and missing values are those of glm()", {
  use_seed(1)
  x <- pupils_survey(names = rpois(400, c(7, 4)))
  x$nodes$age[1:15] <- NA
  x$nodes$club <- factor(x$nodes$club, c("sport", "unused", "art", "chess"))
  effects <- nomination_effects(known_fit(x), ~ girl * club + log(age))
  given <- Matrix::rowSums(x$adjacency)
  peer <- glm(
    given ~ factor(group) + girl * club + log(age), quasipoisson, x$nodes
  )
  found <- subset(tidy(effects), parameter == "names")
  expect_identical(found$term, names(coef(peer))[-(1:3)])
  expect_equal(found$estimate, unname(coef(peer)[-(1:3)]), tolerance = 1e-6)
  ratio <- found$std.error / sqrt(diag(vcov(peer)))[-(1:3)]
  expect_true(all(ratio > 0.99 & ratio < 1.4))
  expect_identical(c(nobs(effects), effects$omitted), c(385L, 15L))
})

test_that("a term's unit only scales its effect, and no intercept matters", {
  fit <- known_fit(with_seed(1, pupils_survey(names = 4:8)))
  of <- function(formula) unname(coef(nomination_effects(fit, formula)))
  expect_equal(of(~ I(1e6 + 1e-3 * age)), 1e3 * of(~age), tolerance = 1e-4)
  expect_equal(of(~ I(1e200 * age)) * 1e200, of(~age), tolerance = 1e-6)
  expect_equal(of(~ club - 1), of(~club))
  expect_equal(of(~ . - group), of(~ girl + age + club))
})

test_that("what cannot be told from the communities gets no number", {
  x <- with_seed(1, pupils_survey(names = 4:8))
  x$nodes$sex <- c("f", "m", "f")[x$nodes$group]
  fit <- known_fit(x)
  expect_warning(
    effects <- nomination_effects(fit, ~ sex + age),
    "\"sexm\".*not identified.*within communities",
    class = "nsbm_warning_identification"
  )
  found <- tidy(effects)
  expect_true(all(is.na(found[found$term == "sexm", -(1:2)])))
  expect_equal(coef(effects)[c(2, 4)], coef(nomination_effects(fit, ~age)))
  expect_output(print(effects), "sexm +not identified")
  expect_true("not identified" %in% drawn_text(plot(effects)))
  expect_warning(
    effects <- nomination_effects(fit, ~ age + I(2 * age)), "other terms"
  )
  expect_identical(unname(is.na(coef(effects))), c(FALSE, TRUE, FALSE, TRUE))
  nearly <- replace(x$nodes$sex, 1:4, "m")
  expect_warning(nomination_effects(fit, ~nearly), "all but follow")
  found <- with_seed(1, quiet_nsbm(pupils_survey(1, names = 12), 3))
  sex <- x$nodes$sex
  rare <- 1:400 %% 40 == 0
  expect_warning(
    effects <- nomination_effects(found, ~ sex + rare), "within communities"
  )
  expect_identical(unname(is.na(coef(effects))), c(TRUE, FALSE, TRUE, FALSE))
})

test_that("a term that rests on a few inferred labels gets no number", {
  x <- with_seed(1, pupils_survey(1, names = 12))
  first <- x$nodes$group == 1
  unknown <- function(fit, term) {
    found <- suppressWarnings(nomination_effects(fit, ~term))
    unname(is.na(coef(found)))
  }
  found <- with_seed(1, quiet_nsbm(x, 3))
  found$communities <- c("a", "b", "c")
  expect_identical(unknown(found, first), c(TRUE, TRUE))
  few <- replace(x$nodes$group, 1:400 %% 10 > 0, NA)
  seeded <- with_seed(1, quiet_nsbm(x, labels = few))
  expect_identical(unknown(seeded, first), c(TRUE, TRUE))
  # Exceptions among the labels that were given are real.
  most <- with_seed(1, quiet_nsbm(x, labels = replace(x$nodes$group, 400, NA)))
  expect_identical(unknown(most, replace(first, 1:12, FALSE)), c(FALSE, FALSE))
})

test_that("a level that names nobody leaves no ratio against another level", {
  x <- with_seed(1, pupils_survey(names = c(0, rep(4:8, 80))[1:400]))
  of_lambda <- function(level) {
    x$nodes$club[[1]] <- level
    found <- suppressWarnings(nomination_effects(known_fit(x), ~ girl + club))
    expect_match(found$notes, "say too little")
    unname(is.na(coef(found)))[1:4]
  }
  expect_identical(of_lambda("tennis"), c(FALSE, FALSE, FALSE, TRUE))
  expect_identical(of_lambda("aikido"), c(FALSE, TRUE, TRUE, TRUE))
})

test_that("without ties between communities only the names have effects", {
  x <- with_seed(1, pupils_survey(names = 4:8))
  expect_warning(
    one <- nomination_effects(quiet_fit(x, 1), ~girl), "one community"
  )
  x$adjacency <- x$adjacency * outer(x$nodes$group, x$nodes$group, "==")
  x$adjacency <- as_nominations(x$adjacency)$adjacency
  expect_warning(
    closed <- nomination_effects(known_fit(x), ~girl), "more than one"
  )
  for (effects in list(one, closed)) {
    expect_identical(unname(is.na(coef(effects))), c(TRUE, FALSE))
  }
})

test_that("a level whose members all do the same is not taken as certain", {
  x <- with_seed(1, pupils_survey(names = c(0, 0, rep(4:8, 80))[1:400]))
  outside <- Matrix::rowSums(
    x$adjacency * outer(x$nodes$group, x$nodes$group, "!=")
  )
  loyal <- 1:400 %in% which(outside == 0)[3:4]
  found <- tidy(suppressWarnings(nomination_effects(known_fit(x), ~loyal)))
  expect_false(isTRUE(found$p.value[[1]] < 0.05))
  silent <- 1:400 <= 2
  effects <- suppressWarnings(nomination_effects(known_fit(x), ~silent))
  expect_true(all(is.na(coef(effects))))
})

test_that("equal numbers of names give a ratio of exactly 1", {
  effects <- nomination_effects(known_fit(with_seed(1, pupils_survey())), ~girl)
  found <- tidy(effects)[2, c("estimate", "conf.low", "conf.high", "p.value")]
  expect_identical(unlist(found, use.names = FALSE), c(0, 0, 0, 1))
  expect_match(effects$notes, "Everyone gave 6 names")
})

test_that("missing answers are no sign of naming little, nor weights of much", {
  x <- with_seed(1, pupils_survey(ratio = 1, names = 12))
  A <- as.matrix(x$adjacency)
  A[x$nodes$girl, seq(1, 400, by = 2)] <- NA
  A[1:9, ] <- NA
  y <- as_nominations(7 * A)
  y$nodes[c("group", "girl")] <- x$nodes[c("group", "girl")]
  effects <- nomination_effects(known_fit(y), ~girl)
  expect_lt(max(abs(coef(effects)) - c(0.25, 0.1)), 0)
  expect_identical(c(nobs(effects), effects$omitted), c(391L, 0L))
})

test_that("the variance grows as friends are alike in residual and term", {
  # Pairs of twins carry the information of one node each.
  twins <- Matrix::kronecker(Matrix::Diagonal(50), 1 - diag(2))
  twins <- as_sparse(as.matrix(twins))
  use_seed(1)
  same <- function() rep(rnorm(50), each = 2)
  inflation <- function(column) {
    friend_inflation(same(), cbind(column), rep(1L, 100), twins)
  }
  expect_equal(inflation(same()), 2, tolerance = 0.05)
  expect_equal(inflation(rep(c(-1, 1), 50)), 1, tolerance = 0.02)
})

test_that("an attribute that friends share seldom shows an effect by chance", {
  use_seed(1)
  x <- dependent_survey(300, closure = 0.5)
  friends <- dense_ties(x) + t(dense_ties(x)) + diag(300) > 0
  blur <- friends / rowSums(friends)
  shared <- function() scale(blur %*% blur %*% rnorm(300))
  ties <- as_sparse(friends - diag(300))
  # Both are alike among friends, and have nothing to do with each other.
  z <- replicate(100, {
    residuals <- drop(shared()) + rnorm(300)
    residuals <- residuals - mean(residuals)
    column <- scale(sign(shared()))
    inflation <- friend_inflation(residuals, column, rep(1L, 300), ties)
    sum(residuals * column) / sqrt(sum(residuals^2) * c(1, inflation))
  })
  expect_gt(sd(z[1, ]), 1.5)
  expect_equal(sd(z[2, ]), 1, tolerance = 0.3)
})

test_that("blank text is missing, and the plot names levels in words", {
  fit <- known_fit(with_seed(1, pupils_survey()))
  club <- as.character(fit$network$nodes$club)
  effects <- function(none) {
    nomination_effects(fit, ~club, data.frame(club = replace(club, 1:2, none)))
  }
  blank <- effects(c("", " "))
  expect_identical(blank, effects(NA))
  expect_identical(blank$omitted, 2L)
  titles <- paste0("club: ", sort(unique(club))[-1])
  expect_true(all(titles %in% drawn_text(plot(blank))))
})

test_that("no tick lies outside the axis", {
  for (limits in list(c(-0.1, 0.1), c(-0.69, 0.4), c(-3, 0.1), c(-0.1, 9))) {
    ticks <- log(ratio_ticks(limits))
    expect_gte(length(ticks), 2)
    expect_true(all(ticks >= limits[[1]] & ticks <= limits[[2]]))
  }
})

test_that("a large network's effects are those of all its senders", {
  use_seed(1)
  n <- 10000
  girl <- runif(n) < 0.5
  x <- nsbm_simulate(n, K = 2, avg_degree = 6, lambda = ifelse(girl, 1.3, 0.7))
  fit <- quietly(moments_fit(x, labels = x$labels))
  found <- tidy(nomination_effects(fit, ~girl))[1, ]
  expect_lt(abs(found$estimate - log(1.3 / 0.7)), 4 * found$std.error)
  senders <- effect_senders(open_network_fit(fit), seq_len(n))
  columns <- inside_communities(cbind(0 + girl), senders$labels)
  # At the peak the senders' influences cancel.
  influence <- lambda_effects(senders, columns)$influence
  expect_lt(abs(sum(influence)), found$std.error / 20)
})

test_that("`data` is matched by name, and the views agree", {
  fit <- known_fit(with_seed(1, pupils_survey(names = 4:8)))
  effects <- nomination_effects(fit, ~age)
  more <- data.frame(id = 400:1, years = rev(fit$network$nodes$age))
  expect_equal(
    unname(coef(nomination_effects(fit, ~years, more, "id"))),
    unname(coef(effects))
  )
  found <- tidy(effects, conf.level = 0.8, exponentiate = TRUE)
  expect_equal(
    cbind(found$conf.low, found$conf.high), exp(confint(effects, level = 0.8)),
    ignore_attr = TRUE
  )
  expect_output(print(effects), sprintf("age +%#.3g", found$estimate[[1]]))
  expect_true(all(c("age", effect_titles) %in% drawn_text(plot(effects))))
})

test_that("a formula that cannot be used is refused with its cause", {
  fit <- known_fit(with_seed(1, pupils_survey()))
  short <- 1:3
  refused <- list(
    "nothing on its left" = girl ~ age, "nothing on its left" = "girl",
    "must name an attribute" = ~1, "no offset" = ~ girl + offset(age),
    "gril.*attributes are" = ~gril, "3 values for 400" = ~short,
    "infinite" = ~ log(age - 12), "400 values" = ~name,
    "1 value" = ~ substr(paste0("x", club), 1, 1),
    "No respondent" = ~ I(age + NA)
  )
  for (i in seq_along(refused)) {
    expect_refusal(
      nomination_effects(fit, refused[[i]]), "formula", names(refused)[[i]]
    )
  }
  twice <- data.frame(name = c("1", "1"), a = 1:2)
  expect_refusal(nomination_effects(fit, ~a, twice), "node", "more than one")
})

test_that("tiny and odd networks give numbers or NA, and never fail", {
  use_seed(1)
  for (case in 1:25) {
    n <- sample(c(2:6, 15), 1)
    A <- random_ties(n, runif(1)) * sample(c(1, 1e-8, 1e8), 1)
    A[1, sample(c(1, n), 1)] <- max(A, 1)
    if (n > 2 && case %% 3 == 0) A[n, ] <- NA
    fit <- quietly(moments_fit(A, labels = sample(3, n, replace = TRUE)))
    value <- rnorm(n)
    effects <- suppressWarnings(
      nomination_effects(fit, ~value),
      classes = "nsbm_warning"
    )
    found <- tidy(effects)
    expect_identical(is.finite(found$std.error), !is.na(found$estimate))
    expect_silent(drawn_page(plot(effects)))
  }
})
