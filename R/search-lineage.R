# Which community of one wave is which of the next, where the likelihood leaves
# that open.

# Transitions can hand a community's members to another number for good. The
# best of the ranked `runs` is carried on under steady ones.
with_steady_numbers <- function(network, runs) {
  best <- runs[[1L]]
  K <- nrow(best$log_b)
  labels <- steady_labels(network, best$labels, K)
  if (any(labels != best$labels)) {
    start <- numbered_like(best, labels, network)
    steady <- ranked_runs(network, list(start), K)
    if (steady[[1L]]$empty <= best$empty) runs[1L] <- steady
  }
  runs
}

# Before a community splits, or after two have merged, a run may keep the parts
# apart with a B of 1 between them. That is as likely as one community, and no
# answer that a user could read. So the ranked `runs` start again with such
# parts merged, unless the best then loses likelihood or a whole community.
with_merged_parts <- function(network, runs) {
  K <- nrow(runs[[1L]]$log_b)
  start_from <- function(run) {
    labels <- merged_labels(network, run$labels, K)
    c(chained_start(network, labels, K), run[c("kind", "start")])
  }
  first <- start_from(runs[[1L]])
  if (identical(first$labels, runs[[1L]]$labels)) {
    return(runs)
  }
  merged <- ranked_runs(network, list(first), K)
  loss <- runs[[1L]]$log_likelihood - merged[[1L]]$log_likelihood
  # The prior holds back the transitions of each step a little.
  allowed <- choice_options$margin * length(network$waves)
  emptied <- merged[[1L]]$empty > runs[[1L]]$empty
  if (emptied || loss > allowed + chance_gap(runs[[1L]])) {
    return(runs)
  }
  ranked_runs(network, lapply(runs[-1L], start_from), K, merged)
}

# In each wave a community takes the number of a larger one, if its ties show
# that the two mix freely rather than as they do where they are most apart. Ties
# that show neither leave them as they are.
merged_labels <- function(network, labels, K) {
  rows <- wave_rows(network)
  ratios <- Map(function(wave, rows) {
    own <- labels[rows]
    mixing_ratios(by_community(block_sums(wave$weights, own, K), own, K))
  }, network$waves, rows)
  apart <- do.call(pmin, lapply(ratios, function(own) {
    pmin(own$estimate + 2 * sqrt(own$variance), 0)
  }))
  unlist(Map(function(own, rows) {
    gain <- ((own$estimate - apart)^2 - own$estimate^2) / (2 * own$variance)
    number <- seq_len(K)
    by_size <- order(-tabulate(labels[rows], K))
    for (place in seq_len(K)[-1L]) {
      k <- by_size[[place]]
      larger <- by_size[seq_len(place - 1L)]
      l <- larger[[which.max(gain[k, larger])]]
      if (gain[k, l] > choice_options$margin) number[[k]] <- number[[l]]
    }
    number[labels[rows]]
  }, ratios, rows))
}

# For each two communities, half the log odds ratio of the weight in their four
# `blocks`, which is their log B, with Woolf's variance.
mixing_ratios <- function(blocks) {
  blocks <- blocks + 1 / 2
  contrast <- function(cells, sign) {
    cells + t(cells) + sign * outer(diag(cells), diag(cells), `+`)
  }
  list(
    estimate = contrast(log(blocks), -1) / 2,
    variance = contrast(1 / blocks, 1) / 4
  )
}
