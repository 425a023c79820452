# How well nsbm() follows communities through waves. vignette("accuracy") shows
# the main tables. To print every table:
#
#   NSBM_DATA_DIR=<folder> Rscript inst/benchmarks/waves.R

library(nsbm)
classes <- new.env()
source(system.file("benchmarks", "classes.R", package = "nsbm"), classes)
dependence <- classes$dependence
all_or_few <- classes$all_or_few
unwarned <- classes$schools$unwarned

# Each step, a share `moving` go to another community, or for NA all draw theirs
# anew. A name is kept with the first chance of `keeping` if the two now share a
# community, and else with the second. `between` may be one for each wave.
draw_waves <- function(n = 400, K = 3, waves = 3, names = 5, between = 0.1,
                       moving = 0.1, keeping = c(0.5, 0.25), copied = 0.3) {
  people <- dependence$population(n, rep(1, K))
  people$lambda[] <- 1
  people$names[] <- names
  between <- rep_len(between, waves)
  labels <- matrix(people$labels, n, waves)
  ties <- vector("list", waves)
  for (t in seq_len(waves)) {
    people$B <- between[[t]] + (1 - between[[t]]) * diag(K)
    if (t > 1L) {
      labels[, t] <- people$labels <- moved(labels[, t - 1L], moving, K)
      old <- Matrix::summary(ties[[t - 1L]])
      apart <- labels[old$i, t] != labels[old$j, t]
      people$kept <- old[runif(nrow(old)) < keeping[1L + apart], ]
    }
    ties[[t]] <- dependence$survey_of(people, copied, copied)
  }
  list(x = as_waves(ties), labels = labels)
}

moved <- function(labels, moving, K) {
  n <- length(labels)
  if (is.na(moving)) {
    return(sample(labels))
  }
  movers <- sample.int(n, round(moving * n))
  steps <- sample.int(K - 1L, length(movers), replace = TRUE)
  replace(labels, movers, (labels[movers] + steps - 1L) %% K + 1L)
}

area_under_curve <- function(score, truth) {
  (mean(rank(score, "keep")[truth]) - (sum(truth) + 1) / 2) / sum(!truth)
}

changed <- function(labels) labels[, -1L] != labels[, -ncol(labels)]

# The mean share correct, each wave under its own best numbering.
share_correct <- function(labels, truth) {
  mean(vapply(seq_len(ncol(truth)), function(t) {
    cluster_accuracy(unname(labels[, t]), truth[, t])
  }, 1))
}

# Each wave's labels, numbered as like the last's as can be.
separate_labels <- function(x, K) {
  labels <- lapply(x, function(wave) unname(unwarned(nsbm(wave, K))$labels))
  do.call(cbind, Reduce(accumulate = TRUE, function(last, own) {
    overlap <- table(factor(own, 1:K), factor(last, 1:K))
    as.integer(clue::solve_LSAP(overlap, maximum = TRUE))[own]
  }, labels))
}

score_waves <- function(drawn) {
  K <- max(drawn$labels)
  fit <- unwarned(nsbm(drawn$x, K))
  apart <- separate_labels(drawn$x, K)
  truth <- changed(drawn$labels)
  share <- colMeans(truth)
  steps <- fit$steps
  c(
    "Correct" = share_correct(fit$labels, drawn$labels),
    "Correct, separately" = share_correct(apart, drawn$labels),
    "Stated" = mean(apply(fit$membership, c(1L, 3L), max)),
    "True K" = unwarned(nsbm(drawn$x))$K == K,
    "Moved" = mean(steps$estimate),
    "Moved, separately" = mean(changed(apart)),
    "Covered" = mean(steps$conf.low <= share & share <= steps$conf.high),
    "Area under curve" = area_under_curve(fit$moved, truth),
    "Right above 0.8" = mean(truth[which(fit$moved > 0.8)]),
    "Said to dissolve" = anyNA(steps$estimate),
    "Change found" = mean(fit$changes$p.value < 0.05)
  )
}

wave_designs <- list(
  "10% move" = list(), "Nobody moves" = list(moving = 0),
  "B doubles" = list(between = c(0.1, 0.2, 0.2)),
  "A class of 26" = list(n = 26, K = 2),
  "Drawn anew" = list(moving = NA),
  "Anew, none kept" = list(moving = NA, keeping = c(0, 0))
)

waves_table <- function(networks = 40) {
  set.seed(1)
  do.call(cbind, lapply(wave_designs, function(design) {
    rowMeans(na.rm = TRUE, do.call(cbind, lapply(
      all_or_few(seq_len(networks)),
      function(network) score_waves(do.call(draw_waves, design))
    )))
  }))
}

# The waves of one real network, with a row of `nodes` for each pupil who was a
# member then.
real_waves <- function(ties, nodes, absent) {
  roster <- merge(nodes[c("id", "sex")], data.frame(wave = unique(ties$wave)))
  key <- function(table) paste(table$id, table$wave)
  left <- key(absent)[absent$reason %in% "not_member"]
  roster$responded <- !key(roster) %in% key(absent) |
    key(roster) %in% paste(ties$from, ties$wave)
  roster <- roster[!key(roster) %in% left, ]
  unwarned(as_waves(ties[c("from", "to", "wave")], nodes = roster))
}

real_panels <- function(name, root, is_friend = function(ties) TRUE) {
  read <- classes$reader_of(name, root)
  ties <- lapply(read("ties"), function(ties) ties[is_friend(ties), ])
  ties <- Filter(function(ties) length(unique(ties$wave)) > 2L, ties)
  all_or_few(Map(
    real_waves, ties, read("nodes")[names(ties)], read("absent")[names(ties)]
  ))
}

# How well the labels of the last wave but one predict the ties of the last,
# among pupils who had a tie in the one and were members in the other.
score_prediction <- function(x) {
  last <- x[[length(x)]]
  earlier <- x[-length(x)]
  latest <- earlier[[length(earlier)]]
  A <- latest$adjacency
  tied <- rownames(A)[Matrix::rowSums(A) + Matrix::colSums(A) > 0]
  pupils <- intersect(tied, last$nodes$name)
  later <- as.matrix(last$adjacency)[pupils, pupils] > 0
  later[!last$nodes$responded[match(pupils, last$nodes$name)], ] <- NA
  diag(later) <- NA
  methods <- list(
    "All earlier waves" = function() nsbm(earlier)$labels[, length(earlier)],
    "The latest alone" = function() nsbm(latest)$labels,
    "Louvain" = function() setNames(classes$rivals$Louvain(latest), rownames(A))
  )
  vapply(methods, function(method) {
    set.seed(1)
    labels <- unwarned(method())[pupils]
    classes$explained(later, outer(labels, labels, "=="))
  }, 1)
}

# The lead is that over the latest wave alone, with its paired standard error.
prediction_table <- function(root = Sys.getenv("NSBM_DATA_DIR")) {
  is_friend <- function(ties) ties$weight == 2
  sets <- list(
    "High schools" = real_panels("high-school-panel", root),
    "Hungarian classes" = real_panels("hungarian-classes", root, is_friend)
  )
  t(vapply(sets, function(panels) {
    scores <- vapply(panels, score_prediction, numeric(3L))
    lead <- scores[1L, ] - scores[2L, ]
    c(
      Networks = length(lead), rowMeans(scores), Lead = mean(lead),
      SE = sd(lead) / sqrt(length(lead))
    )
  }, numeric(6L)))
}

if (sys.nframe() == 0L) {
  options(width = 120)
  print(round(waves_table(), 3L))
  print(round(prediction_table(), 3L))
}
