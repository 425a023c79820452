# nsbm() with homophily, on simulated surveys and on real schools.
# vignette("accuracy") shows the main tables. To print every table:
#
#   NSBM_DATA_DIR=<folder> Rscript inst/benchmarks/homophily.R

library(nsbm)
peers <- new.env()
for (file in c("dependence.R", "schools.R")) {
  source(system.file("benchmarks", file, package = "nsbm"), peers)
}
unwarned <- peers$unwarned
is_trial <- Sys.getenv("NSBM_SMALL") == "true"

# The share `aligned` of the pupils have the race of their community. A hat
# draws no names.
alike_survey <- function(n = 450, between = 0.15, race_ratio = 12, aligned = 0,
                         closure = 0.3, names = 6) {
  people <- peers$population(n, between = between)
  people$names[] <- names
  people$lambda[] <- 1
  sex <- sample(2, n, TRUE)
  race <- ifelse(runif(n) < aligned, people$labels, sample(3, n, TRUE, 3:1))
  people$ratios <- function(i) 4^(sex == sex[i]) * race_ratio^(race == race[i])
  x <- as_nominations(peers$survey_of(people, 0.3, closure))
  attributes <- list(sex = sex, race = race, hat = sample(2, n, TRUE))
  x$nodes[names(attributes)] <- lapply(attributes, factor)
  list(x = x, labels = people$labels)
}

# A row for each of so many surveys from alike_survey(), given `settings`.
over_surveys <- function(settings, networks, score) {
  do.call(rbind, lapply(seq_len(if (is_trial) 2L else networks), function(i) {
    set.seed(1000L + i)
    score(do.call(alike_survey, settings))
  }))
}

beyond_table <- function(networks = 40) {
  designs <- list(
    "Homophily design" = list(), "No communities" = list(between = 1),
    "Half follow race" = list(aligned = 0.5, race_ratio = 1),
    "85% follow race" = list(aligned = 0.85, race_ratio = 1)
  )
  t(vapply(designs, function(settings) {
    K <- if (is.null(settings$between)) 3L else 1L
    colMeans(na.rm = TRUE, over_surveys(settings, networks, function(survey) {
      fit <- function(...) unwarned(nsbm(survey$x, ...))
      given <- fit(K, homophily = ~ sex + race)
      correct <- function(fit) {
        if (K > 1L) cluster_accuracy(fit, survey$labels) else NA
      }
      c(
        "Without terms" = correct(fit(K)), "With" = correct(given),
        "True K" = fit(homophily = ~ sex + race)$K == K,
        "Ratio for race" = exp(coef(given)$homophily[["race"]])
      )
    }))
  }, numeric(4L)))
}

ratio_coverage_table <- function(networks = 200) {
  designs <- list(
    "Homophily design" = list(),
    "No communities, closure 0.55" = list(between = 1, closure = 0.55),
    "A class of 25" = list(n = 25, between = 1, race_ratio = 3, names = 4)
  )
  t(vapply(designs, function(settings) {
    K <- if (is.null(settings$between)) 3L else 1L
    found <- over_surveys(settings, networks, function(survey) {
      fit <- unwarned(nsbm(survey$x, K, homophily = ~ sex + race + hat))
      unlist(tidy(fit, "homophily")[c("estimate", "conf.low", "conf.high")])
    })
    truth <- c(colMeans(found[, 1:2], na.rm = TRUE), 0)
    inside <- t(found[, 4:6]) <= truth & truth <= t(found[, 7:9])
    setNames(rowMeans(inside, na.rm = TRUE), c("Sex", "Race", "No effect"))
  }, numeric(3L)))
}

# The index against grade with K given, and the most that dropping 1% of the
# pupils moves log B between the sexes, where each sex has ten or more.
alike_schools_table <- function(seeds = 2) {
  seeds <- seq_len(if (is_trial) 1L else seeds)
  found <- vapply(peers$read_schools(), function(school) {
    x <- school$x
    index <- function(seed, ...) {
      set.seed(seed)
      fit <- unwarned(nsbm(x, nlevels(factor(school$truth)), ...))
      compare_labels(fit, school$truth)$adjusted_rand
    }
    stays <- sample(nrow(x$nodes)) > round(nrow(x$nodes) / 100)
    log_b <- function(kept) {
      log(unwarned(nsbm(subset(x, kept), labels = "sex"))$B)
    }
    known <- x$nodes$sex != ""
    moved <- if (sum(table(x$nodes$sex[known]) >= 10) == 2L) {
      max(abs(log_b(known) - log_b(known & stays)))
    }
    c(
      mean(vapply(seeds, index, 1)),
      mean(vapply(seeds, index, 1, homophily = ~ sex + race)), max(0, moved)
    )
  }, numeric(3L))
  lead <- found[2L, ] - found[1L, ]
  c(
    "Without terms" = mean(found[1L, ]), "With" = mean(found[2L, ]),
    "Lead" = mean(lead), "Its SE" = sd(lead) / sqrt(length(lead)),
    "Largest move of log B" = max(found[3L, ])
  )
}

if (sys.nframe() == 0L) {
  print(round(beyond_table(), 2L))
  print(round(ratio_coverage_table(), 2L))
  print(round(alike_schools_table(), 3L))
}
