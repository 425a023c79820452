# How well nomination_effects() does where the truth is known.
# vignette("accuracy") shows the main tables. To print the tables:
#
#   NSBM_DATA_DIR=<folder> Rscript inst/benchmarks/effects.R

library(nsbm)
dependence <- new.env()
source(system.file("benchmarks", "dependence.R", package = "nsbm"), dependence)

unwarned <- function(code) suppressWarnings(code, classes = "nsbm_warning")
runs_of <- function(runs) if (Sys.getenv("NSBM_SMALL") == "true") 2L else runs

# 400 pupils in communities of 80, 120 and 200 give six names each. In their own
# choices, a girl's lambda is `ratio` times a boy's.
effect_in_survey <- function(ratio, returned, closure, known) {
  people <- dependence$population(400, c(2, 3, 5), between = 0.15)
  girl <- runif(400) < 0.5
  lambda <- exp(runif(400, -0.3, 0.3)) * ratio^girl
  people$lambda <- lambda / ave(lambda, people$labels)
  people$names[] <- 6
  ties <- dependence$survey_of(people, returned, closure)
  fit <- unwarned(
    if (known) nsbm(ties, labels = people$labels) else nsbm(ties, 3)
  )
  found <- tidy(unwarned(nomination_effects(fit, ~girl)))[1L, ]
  c(
    unlist(found[c("estimate", "conf.low", "conf.high")]),
    naive = diff(log(tapply(fit$lambda, girl, mean)))[[1L]]
  )
}

effects_table <- function(runs = 200) {
  designs <- expand.grid(known = c(TRUE, FALSE), copied = c(0, 0.2, 0.4))
  rownames(designs) <- paste0(
    c("Independent", "Some copying", "Much copying")[1 + 5 * designs$copied],
    ifelse(designs$known, ", labels known", ", labels estimated")
  )
  t(apply(designs, 1L, function(design) {
    surveys <- function(ratio) {
      future.apply::future_replicate(
        runs_of(runs),
        effect_in_survey(
          ratio, design[["copied"]], design[["copied"]], design[["known"]]
        ),
        future.seed = 1L
      )
    }
    covers <- function(found, value) {
      inside <- found["conf.low", ] <= value & value <= found["conf.high", ]
      mean(inside, na.rm = TRUE)
    }
    found <- surveys(1.8)
    typical <- mean(found["estimate", ], na.rm = TRUE)
    c(
      "Ratio" = exp(typical), "From fit$lambda" = exp(mean(found["naive", ])),
      "Covers 1.8" = covers(found, log(1.8)),
      "Covers its mean" = covers(found, typical),
      "Finds it" = 1 - covers(found, 0),
      "No effect: covers 1" = covers(surveys(1), 0),
      "Gives no number" = mean(is.na(found["estimate", ]))
    )
  }))
}

# On real schools, how often an invented attribute, which can affect nothing,
# has an interval that excludes 1. One is drawn by itself for each pupil. The
# other is averaged twice over friends, so that friends are alike in it.
placebo_table <- function(draws = 40, root = Sys.getenv("NSBM_DATA_DIR")) {
  ties <- read.csv(file.path(root, "add-health", "ties.csv.gz"))
  schools <- split(ties[c("from", "to")], ties$school)
  schools <- utils::head(schools, runs_of(length(schools)))
  try_school <- function(ties) {
    fit <- unwarned(nsbm(ties))
    A <- fit$network$adjacency
    n <- nrow(A)
    friends <- A + Matrix::t(A) + Matrix::Diagonal(n) > 0
    blur <- friends / Matrix::rowSums(friends)
    replicate(runs_of(draws), {
      invented <- data.frame(
        alone = rnorm(n) > 0,
        shared = as.vector(blur %*% (blur %*% rnorm(n))) > 0
      )
      effects <- unwarned(nomination_effects(fit, ~ alone + shared, invented))
      tidy(effects)$p.value < 0.05
    })
  }
  found <- future.apply::future_lapply(schools, try_school, future.seed = 1L)
  matrix(
    rowMeans(do.call(cbind, found), na.rm = TRUE), 2L,
    dimnames = list(
      c("Drawn alone", "Shared with friends"), c("lambda", "names")
    )
  )
}

if (sys.nframe() == 0L) {
  options(width = 120)
  print(round(effects_table(), 2L))
  print(round(placebo_table(), 2L))
}
