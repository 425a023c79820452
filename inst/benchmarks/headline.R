# nsbm() on real classes, schools and villages, beside the best of four methods
# of igraph. vignette("accuracy") and the README show the table. To print it:
#
#   NSBM_DATA_DIR=<folder> Rscript inst/benchmarks/headline.R

library(nsbm)
classes <- new.env()
source(system.file("benchmarks", "classes.R", package = "nsbm"), classes)
schools <- classes$schools
all_or_few <- classes$all_or_few

# Classes with at least `least` of each sex among the pupils who have a tie.
classes_by_sex <- function(read, is_friend, least) {
  ties <- Filter(function(ties) any(is_friend(ties)), read("ties"))
  found <- Map(function(ties, nodes) {
    x <- schools$plain_ties(ties[is_friend(ties), ])
    sex <- nodes$sex[match(x$nodes$name, nodes$id)]
    list(x = x, truth = factor(sex, c("F", "M")))
  }, ties, read("nodes")[names(ties)])
  Filter(function(one) min(table(one$truth)) >= least, found)
}

# Those that have several hamlets.
read_villages <- function(root) {
  read <- classes$reader_of("rice-farmers", root)
  villages <- Map(function(ties, nodes) {
    x <- schools$plain_ties(ties)
    list(x = x, truth = nodes$hamlet[match(x$nodes$name, nodes$id)])
  }, read("ties"), read("nodes"))
  Filter(function(one) nlevels(factor(one$truth)) > 1L, villages)
}

# All eight questions together. Only respondents have a caste. No constant of
# the package was tuned on these.
read_karnataka <- function(root) {
  read <- classes$reader_of("karnataka", root)
  Map(function(ties, nodes) {
    x <- schools$plain_ties(ties)
    caste <- nodes$caste[match(x$nodes$name, nodes$id)]
    list(x = x, truth = factor(caste, exclude = c(NA, "")))
  }, read("ties"), read("nodes"))
}

real_networks <- function(root) {
  french <- schools$surveys$read_high_school(root)
  list(
    "Dutch classes" = classes_by_sex(
      classes$reader_of("dutch-classes", root),
      function(ties) ties$relation == "friend", 1L
    ),
    "Hungarian classes" = classes_by_sex(
      classes$reader_of("hungarian-classes", root),
      function(ties) ties$weight == 2 & ties$wave == 1, 5L
    ),
    "US schools" = schools$read_schools(root),
    "French school" = list(list(x = french, truth = french$nodes$class)),
    "Chinese villages" = read_villages(root),
    "Indian villages" = read_karnataka(root)
  )
}

# Each method's adjusted Rand index, as a mean over so many seeds.
score_network <- function(network, seeds) {
  K <- nlevels(factor(network$truth))
  methods <- c(classes$rivals, list(
    chosen = function(x) schools$unwarned(nsbm(x))$labels,
    given = function(x) schools$unwarned(nsbm(x, K))$labels
  ))
  vapply(methods, function(method) {
    mean(vapply(all_or_few(seq_len(seeds)), function(seed) {
      set.seed(seed)
      compare_labels(unname(method(network$x)), network$truth)$adjusted_rand
    }, 1))
  }, 1)
}

# `scores` has a column for each network. The lead is with K chosen.
headline_row <- function(scores) {
  leads <- classes$with_lead(scores)
  rival <- names(which.max(leads[names(classes$rivals), "Mean"]))
  data.frame(
    Networks = ncol(scores), "nsbm()" = leads["chosen", "Mean"],
    "Best rival" = rival, "Its index" = leads[rival, "Mean"],
    Lead = leads["chosen", "Lead"], SE = leads["chosen", "SE"],
    "K given" = leads["given", "Mean"],
    check.names = FALSE
  )
}

# A set of a single network gets ten seeds, and the others two.
headline_table <- function(root = Sys.getenv("NSBM_DATA_DIR")) {
  sets <- lapply(real_networks(root), all_or_few)
  scores <- lapply(sets, function(set) {
    sapply(set, score_network, if (length(set) == 1L) 10L else 2L)
  })
  size <- lengths(lapply(sets[["US schools"]], `[[`, "truth"))
  by_size <- lapply(
    list("... under 300" = size < 300, "... over 1,000" = size > 1000),
    function(kept) scores[["US schools"]][, kept, drop = FALSE]
  )
  scores <- append(scores, Filter(length, by_size), after = 3L)
  do.call(rbind, lapply(scores, headline_row))
}

if (sys.nframe() == 0L) print(headline_table(), digits = 2L)
