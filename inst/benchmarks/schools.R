# The real schools, and checks of their fits. To print the tables:
#
#   NSBM_DATA_DIR=<folder> Rscript inst/benchmarks/schools.R

library(nsbm)
surveys <- new.env()
source(system.file("benchmarks", "surveys.R", package = "nsbm"), surveys)

plain_ties <- function(ties) {
  as_nominations(unique(ties[ties$from != ties$to, c("from", "to")]))
}

# Each school's ties, all of weight 1, among the pupils who have one. A grade of
# under three pupils, or under 2% of the school, counts as unknown.
read_schools <- function(root = Sys.getenv("NSBM_DATA_DIR")) {
  folder <- file.path(root, "add-health")
  read <- function(file) split(read.csv(file.path(folder, file)), ~school)
  pupils <- read("pupils.csv.gz")
  lapply(surveys$all_or_few(read("ties.csv.gz")), function(ties) {
    x <- plain_ties(ties)
    own <- pupils[[as.character(ties$school[[1L]])]]
    own <- own[match(x$nodes$name, own$id), ]
    x$nodes[c("sex", "race")] <- own[c("sex", "race")]
    grade <- own$grade
    size <- table(grade)[as.character(grade)]
    list(x = x, truth = replace(grade, size < max(3, 0.02 * length(grade)), NA))
  })
}

unwarned <- function(code) suppressWarnings(code, classes = "nsbm_warning")

# Whether simulations from the fit resemble the school, and how well ties that
# were removed are predicted.
check_school <- function(school) {
  set.seed(1)
  A <- school$x$adjacency
  statistics <- nsbm_gof(unwarned(nsbm(A)), nsim = 10)$statistics[1:3, ]
  near <- abs(statistics$expected / statistics$observed - 1) < 0.2
  ties <- Matrix::which(A > 0, arr.ind = TRUE)
  held <- ties[sample(nrow(ties), nrow(ties) %/% 10L), ]
  others <- matrix(sample(nrow(A), 10000L, replace = TRUE), ncol = 2L)
  others <- others[others[, 1L] != others[, 2L] & A[others] == 0, ]
  A[held] <- 0
  fit <- unwarned(nsbm(A))
  pairs <- unname(rbind(held, others))
  auc <- function(type) {
    ranks <- rank(predict(fit, pairs, by = "position", type = type))
    (mean(ranks[seq_len(nrow(held))]) - (nrow(held) + 1) / 2) / nrow(others)
  }
  c(
    setNames(near, c("Spread", "Reciprocity", "Transitivity")),
    "AUC" = auc("conditional"), "AUC, marginal" = auc("marginal")
  )
}

checks_table <- function(root = Sys.getenv("NSBM_DATA_DIR")) {
  rowMeans(vapply(read_schools(root), check_school, numeric(5L)))
}

# With K chosen: the most groups whose main part shares its community with
# another's, over several seeds.
closed_choice_table <- function(runs = 5, root = Sys.getenv("NSBM_DATA_DIR")) {
  t(vapply(surveys$closed_groups(root), function(x) {
    found <- vapply(surveys$all_or_few(seq_len(runs)), function(seed) {
      set.seed(seed)
      fit <- unwarned(nsbm(x))
      counts <- table(x$nodes$group, fit$labels, fit$no_evidence)[, , "FALSE"]
      c(fit$K, sum(duplicated(max.col(counts, "first"))))
    }, numeric(2L))
    c(
      Groups = length(unique(x$nodes$group)), "Least K" = min(found[1L, ]),
      "Most K" = max(found[1L, ]), "Groups joined" = max(found[2L, ])
    )
  }, numeric(4L)))
}

if (sys.nframe() == 0L) {
  options(width = 120)
  print(closed_choice_table())
  print(round(checks_table(), 3L))
}
