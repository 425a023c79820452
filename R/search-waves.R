# Starts in which people change community, and which community of one wave is
# which of the next.

# Groups give a person one label for all waves. That is a poor start if the
# `best` run has many move, or finds nothing.
is_restless <- function(network, best) {
  before <- match(network$node, network$node)
  later <- before < seq_along(before)
  any(later) && (shows_little(best) ||
    mean((best$labels != best$labels[before])[later]) >
      search_options$slight_share)
}

# Numbers each wave so that as many as can be keep their last label.
steady_labels <- function(network, labels, K) {
  last <- rep(NA_integer_, nrow(network$present))
  rows <- wave_rows(network)
  for (w in seq_along(rows)) {
    person <- network$waves[[w]]$person
    own <- labels[rows[[w]]]
    seen <- !is.na(last[person])
    overlap <- code_table(last[person][seen], own[seen], K, K)
    # Among equals, the numbers stay.
    order <- matching_order(overlap + diag(K) / (2 * K))
    last[person] <- labels[rows[[w]]] <- match(own, order)
  }
  labels
}

# The `labels` of the cells, with the transitions that they show.
chained_start <- function(network, labels, K) {
  table <- by_wave(labels, network$present, cell_places(network))
  steps <- lapply(seq_len(ncol(table) - 1L), function(step) {
    both <- stats::na.omit(table[, step + 0:1, drop = FALSE])
    counts <- code_table(both[, 1L], both[, 2L], K, K)
    proportions(counts + diag(K) + 1 / K, 1L)
  })
  list(labels = labels, transitions = as.double(unlist(steps)))
}

# The likelihood leaves two things open. Transitions can hand a community's
# members to another number for good. And before a community splits, or after
# two have merged, a run may keep the parts apart with a B of 1 between them.
# Neither is an answer that a user could read. So the `runs` start again with
# such parts merged and steady numbers, unless the first then loses likelihood
# or a whole community.
with_plain_lineage <- function(network, runs) {
  best <- runs[[1L]]
  start_from <- function(run) {
    labels <- merged_labels(network, run$labels, run$K)
    labels <- steady_labels(network, labels, run$K)
    c(chained_start(network, labels, run$K), run["kind"])
  }
  if (identical(start_from(best)$labels, best$labels)) {
    return(runs)
  }
  plain <- ranked_runs(network, lapply(runs, start_from), best$K)
  loss <- best$log_likelihood - plain[[1L]]$log_likelihood
  # The prior holds back the transitions of each step a little.
  allowed <- search_options$margin * length(network$waves) + chance_gap(best)
  if (plain[[1L]]$filled < best$filled || loss > allowed) runs else plain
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
      if (gain[k, l] > search_options$margin) number[[k]] <- number[[l]]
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
