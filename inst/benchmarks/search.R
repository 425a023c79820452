# What each move of the search is worth, and how steady its choice of K is. A
# move stays only if some design loses 0.02 without it. vignette("accuracy")
# shows the tables. To print them:
#
#   NSBM_DATA_DIR=<folder> Rscript inst/benchmarks/search.R

library(nsbm)
of <- lapply(setNames(nm = c("homophily", "waves")), function(name) {
  own <- new.env()
  source(system.file("benchmarks", paste0(name, ".R"), package = "nsbm"), own)
  own
})
dependence <- of$waves$dependence
accuracy <- dependence$accuracy
all_or_few <- of$waves$all_or_few
unwarned <- of$waves$unwarned

# Each draws a survey `x` with its true `labels`, and any `homophily` to fit.
planted <- function(...) {
  function() {
    x <- nsbm_simulate(...)
    list(x = x, labels = x$labels)
  }
}

search_designs <- list(
  "Sizes 1:2:5" = function() {
    survey <- dependence$survey_designs[["Sizes 1:2:5"]]()
    list(x = survey$ties, labels = survey$labels)
  },
  "100 communities" = function() {
    x <- nomination_simulate(
      2500, 100, 0.002,
      avg_degree = 6, returned = 0.3, closure = 0.2
    )
    list(x = x, labels = x$labels)
  },
  "Degree 5" = planted(avg_degree = 5),
  "One way" = planted(
    300,
    B = rbind(c(1, 0.05, 1), c(1, 1, 0.05), c(0.05, 1, 1)),
    avg_degree = 8, returned = 0.15
  ),
  "Half follow race" = function() {
    survey <- of$homophily$alike_survey(aligned = 0.5, race_ratio = 1)
    c(survey, homophily = ~ sex + race)
  },
  "85% follow race" = function() {
    survey <- of$homophily$alike_survey(aligned = 0.85, race_ratio = 1)
    c(survey, homophily = ~ sex + race)
  },
  "Waves, drawn anew" = function() {
    of$waves$draw_waves(n = 200, moving = NA, keeping = c(0, 0))
  }
)

# Evaluates `code` while the search lacks that `move`.
without_move <- function(move, code) {
  all <- asNamespace("nsbm")$start_makers
  on.exit(utils::assignInNamespace("start_makers", all, "nsbm"))
  utils::assignInNamespace("start_makers", all[names(all) != move], "nsbm")
  code
}

# With K chosen. Waves are scored by their last.
indices <- function(surveys) {
  last <- function(labels) unname(as.matrix(labels)[, NCOL(labels)])
  vapply(seq_along(surveys), function(seed) {
    set.seed(seed)
    survey <- surveys[[seed]]
    fit <- unwarned(nsbm(survey$x, homophily = survey$homophily))
    compare_labels(last(fit$labels), last(survey$labels))$adjusted_rand
  }, 1)
}

# For each move but the groups that every search begins with, the design that
# loses most without it, and the paired standard error of that loss.
moves_table <- function(networks = 30) {
  set.seed(1)
  surveys <- lapply(search_designs, function(draw) {
    lapply(all_or_few(seq_len(networks)), function(network) draw())
  })
  whole <- sapply(surveys, indices)
  moves <- setdiff(names(asNamespace("nsbm")$start_makers), "groups")
  do.call(rbind, lapply(setNames(nm = moves), function(move) {
    loss <- whole - without_move(move, sapply(surveys, indices))
    worst <- which.max(colMeans(loss))
    data.frame(
      Design = names(worst), Index = mean(whole[, worst]),
      Loss = mean(loss[, worst]), SE = sd(loss[, worst]) / sqrt(nrow(loss))
    )
  }))
}

# Over the US schools: how often another seed chooses the same K, or one that
# was called plausible, and how many are called that.
steadiness_table <- function(seeds = 4) {
  schools <- of$waves$classes$schools$read_schools()
  rowMeans(vapply(schools, function(school) {
    choices <- lapply(seq_len(seeds), function(seed) {
      set.seed(seed)
      unwarned(select_k(school$x, degree_corrected = TRUE, dependence = TRUE))
    })
    K <- vapply(choices, `[[`, 1L, "K")
    rowMeans(vapply(seq_len(seeds), function(seed) {
      plausible <- choices[[seed]]$plausible
      c(
        Same = mean(K[-seed] == K[[seed]]),
        Plausible = mean(K[-seed] %in% plausible), Numbers = length(plausible)
      )
    }, numeric(3L)))
  }, numeric(3L)))
}

if (sys.nframe() == 0L) {
  print(moves_table(), digits = 2L)
  print(steadiness_table(), digits = 2L)
}
