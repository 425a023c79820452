# Whether nsbm() is as sure of its labels as they are right.
# vignette("accuracy") shows the tables. To print them:
#
#   NSBM_DATA_DIR=<folder> Rscript inst/benchmarks/calibration.R

library(nsbm)
classes <- new.env()
source(system.file("benchmarks", "classes.R", package = "nsbm"), classes)
dependence <- classes$dependence
schools <- classes$schools
all_or_few <- classes$all_or_few

stated <- function(fit, who) mean(apply(fit$membership[who, ], 1L, max))

# Two equal communities, with this B `between` them, of which `K` are asked. The
# share `copied` scales the reference survey's returns and closure.
score_certainty <- function(n, between, K, copied) {
  people <- dependence$population(n, c(1, 1), between)
  ties <- dependence$survey_of(people, 0.3 * copied, 0.5 * copied)
  fit <- schools$unwarned(nsbm(ties, K))
  tied <- !fit$no_evidence
  right <- cluster_accuracy(unname(fit$labels)[tied], people$labels[tied])
  c(stated = stated(fit, tied), right = right)
}

# A row for each setting, with the means over its surveys.
calibration_table <- function(surveys = c(100, 40, 10)) {
  settings <- expand.grid(
    between = c(1, 0.5, 0.3, 0.2, 0.1, 0.03), K = c(2, 5), copied = 0:1,
    n = c(25, 150, 1000)
  )
  counts <- surveys[match(settings$n, unique(settings$n))]
  set.seed(1)
  scores <- vapply(seq_along(counts), function(row) {
    found <- vapply(all_or_few(seq_len(counts[[row]])), function(survey) {
      do.call(score_certainty, settings[row, ])
    }, numeric(2L))
    c(rowMeans(found), SE = sd(found[1L, ] - found[2L, ]) / sqrt(ncol(found)))
  }, numeric(3L))
  cbind(settings, t(scores))
}

# "stated / right", with a column for each B.
calibration_cells <- function(table) {
  cells <- sprintf("%.2f / %.2f", table$stated, table$right)
  between <- unique(table$between)
  rows <- table[table$between == 1, ]
  cells <- matrix(cells, nrow(rows), byrow = TRUE)
  colnames(cells) <- paste("B =", between)
  names <- c("independent", "copied")[1L + rows$copied]
  cbind(data.frame(Nodes = rows$n, Names = names, K = rows$K), cells)
}

# An attribute of a school is known for this `share` of its pupils. "Covered" is
# how often an interval holds the B that all pupils' values give.
score_known <- function(x, truth, share) {
  set.seed(length(truth))
  x <- subset(x, !is.na(truth))
  truth <- truth[!is.na(truth)]
  size <- table(truth)[truth]
  hidden <- ave(runif(length(truth)), truth, FUN = rank) > ceiling(share * size)
  fit <- schools$unwarned(nsbm(x, labels = replace(truth, hidden, NA)))
  B <- schools$unwarned(nsbm(x, labels = truth))$B
  ends <- confint(fit, "B")
  c(
    Stated = stated(fit, hidden),
    Right = mean((fit$labels == as.integer(truth))[hidden]),
    Covered = mean((ends[, 1L] <= B & B <= ends[, 2L])[row(B) != col(B)])
  )
}

known_table <- function(all_schools = schools$read_schools()) {
  settings <- expand.grid(
    Known = c(0.1, 0.5), Attribute = c("sex", "race", "grade"),
    stringsAsFactors = FALSE
  )
  scores <- mapply(function(share, attribute) {
    found <- lapply(all_schools, function(school) {
      truth <- c(school$x$nodes, list(grade = school$truth))[[attribute]]
      truth <- factor(truth, exclude = c(NA, ""))
      if (nlevels(truth) > 1L) score_known(school$x, truth, share)
    })
    colMeans(do.call(rbind, found))
  }, settings$Known, settings$Attribute)
  cbind(settings[2:1], t(scores))
}

if (sys.nframe() == 0L) {
  print(calibration_cells(calibration_table()))
  print(known_table(), digits = 2L)
}
