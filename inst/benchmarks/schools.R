# nsbm() on real schools, beside Louvain and Leiden. vignette("methods") calls
# these functions. They need igraph. To print every table:
#
#   NSBM_DATA_DIR=<folder> Rscript inst/benchmarks/schools.R

library(nsbm)
surveys <- new.env()
source(system.file("benchmarks", "surveys.R", package = "nsbm"), surveys)

# A table for each network in the file.
read_split <- function(file, by) {
  table <- read.csv(file)
  split(table, table[[by]])
}

plain_ties <- function(ties) {
  as_nominations(unique(ties[ties$from != ties$to, c("from", "to")]))
}

# Each school's ties, all of weight 1, among the pupils who have one. A grade of
# under three pupils, or under 2% of the school, counts as unknown.
read_schools <- function(root = Sys.getenv("NSBM_DATA_DIR")) {
  folder <- file.path(root, "add-health")
  read <- function(file) read_split(file.path(folder, file), "school")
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

# Each takes the network, its undirected graph and the true number of groups.
school_methods <- list(
  "nsbm(), K given" = function(x, graph, K) unwarned(nsbm(x, K))$labels,
  "nsbm(), K chosen" = function(x, graph, K) unwarned(nsbm(x))$labels,
  "Independent ties, K given" = function(x, graph, K) {
    unwarned(nsbm(x, K, dependence = FALSE))$labels
  },
  "Louvain" = function(x, graph, K) igraph::cluster_louvain(graph)$membership,
  "Leiden" = function(x, graph, K) {
    igraph::cluster_leiden(graph, "modularity")$membership
  }
)

# A row for each method: its adjusted Rand index, communities and seconds.
score_school <- function(school, seed) {
  graph <- igraph::graph_from_adjacency_matrix(school$x$adjacency, mode = "max")
  known <- !is.na(school$truth)
  truth <- as.integer(factor(school$truth[known]))
  t(vapply(school_methods, function(method) {
    set.seed(seed)
    time <- system.time(labels <- method(school$x, graph, max(truth)), FALSE)
    c(
      index = igraph::compare(unname(labels)[known], truth, "adjusted.rand"),
      K = max(labels), seconds = time[["elapsed"]]
    )
  }, numeric(3L)))
}

schools_table <- function(seeds = 2, root = Sys.getenv("NSBM_DATA_DIR")) {
  mean_of <- function(scores) Reduce(`+`, scores) / length(scores)
  over_seeds <- function(school, seeds) {
    seeds <- surveys$all_or_few(seq_len(seeds))
    mean_of(lapply(seeds, score_school, school = school))
  }
  schools <- read_schools(root)
  scores <- lapply(schools, over_seeds, seeds)
  size <- vapply(schools, function(school) length(school$truth), 1L)
  index <- function(kept) {
    if (any(kept)) mean_of(scores[kept])[, "index"] else NA
  }
  french <- surveys$read_high_school(root)
  french <- list(x = french, truth = french$nodes$class)
  all <- mean_of(scores)
  cbind(
    "All" = all[, "index"], "Under 300" = index(size < 300),
    "Over 1,000" = index(size > 1000),
    "French" = over_seeds(french, 5L * seeds)[, "index"],
    "Mean K" = all[, "K"],
    "Time / Louvain" = all[, "seconds"] / all["Louvain", "seconds"],
    "Longest (s)" = do.call(pmax, scores)[, "seconds"]
  )
}

# The index against the hamlets, in the villages that have several.
hamlets_table <- function(root = Sys.getenv("NSBM_DATA_DIR")) {
  folder <- file.path(root, "rice-farmers")
  read <- function(file) read_split(file.path(folder, file), "network")
  villages <- Map(function(ties, nodes) {
    x <- plain_ties(ties)
    list(x = x, truth = nodes$hamlet[match(x$nodes$name, nodes$id)])
  }, read("ties.csv.gz"), read("nodes.csv.gz"))
  several <- Filter(function(one) nlevels(factor(one$truth)) > 1L, villages)
  scores <- lapply(surveys$all_or_few(several), score_school, seed = 1)
  Reduce(`+`, scores)[, "index"] / length(scores)
}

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
  print(round(schools_table(), 3L))
  print(round(hamlets_table(), 3L))
  print(closed_choice_table())
  print(round(checks_table(), 3L))
}
