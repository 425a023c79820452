# Waves that show no communities by themselves. The chain can explain one by
# moving everyone, into one community or at random, about as well as by a B near
# 1. But no tie shows a move there, so such a wave starts from the labels of the
# nearest wave that is clear. If those tell nothing of its ties either, the
# communities have dissolved, or are yet to form.

# The `search`, whose runs may have started again. It then has the `lender` of
# each cell, and says which waves are `groupless`.
with_faint_waves <- function(search, x) {
  network <- search$network
  best <- search$runs[[1L]]
  K <- nrow(best$log_b)
  rows <- wave_rows(network)
  cautious <- cautious_network(x, network)
  faint <- vapply(seq_along(rows), function(w) {
    start <- list(labels = best$labels[rows[[w]]])
    run <- propagate(network$waves[[w]], list(start), K)[[1L]]
    run$evidence <- with_numberings(run)
    least_evidence(run, cautious$waves[[w]], allowance = 0) <= 0
  }, NA)
  if (all(faint) || !any(faint)) {
    return(search)
  }
  lender <- lending_cells(network, faint)
  starts <- lapply(search$runs, function(run) {
    c(chained_start(network, run$labels[lender], K), run[c("kind", "start")])
  })
  groupless <- faint
  groupless[faint] <- unlist(Map(function(wave, own) {
    !follows_labels(wave, best$labels[lender[own]], K)
  }, network$waves[faint], rows[faint]))
  list(
    network = network, runs = ranked_runs(network, starts, K), lender = lender,
    groupless = groupless
  )
}

# For each cell, that of its person in the nearest wave that is not `faint`, the
# earlier of two. One who is in none has their own.
lending_cells <- function(network, faint) {
  rows <- wave_rows(network)
  unlist(lapply(seq_along(rows), function(w) {
    nearest <- order(abs(seq_along(rows) - w))
    cells <- unlist(rows[c(nearest[!faint[nearest]], w)])
    cells[match(network$node[rows[[w]]], network$node[cells])]
  }))
}

# Whether the ties have evidence for these known `labels`. The prior expects a
# far smaller B than fading communities have, so it is also enough that more
# ties stay inside them than chance would leave, at the 5% level.
follows_labels <- function(network, labels, K) {
  shares <- tabulate(labels)[labels] / length(labels)
  A <- Matrix::drop0(without_self_ties(network$adjacency))
  blocks <- block_ties(A, labels, K)
  chance <- sum(rowSums(blocks) * colSums(blocks)) / sum(blocks)^2
  excess <- sum(diag(blocks)) - sum(blocks) * chance
  variance <- sum(blocks) * chance * (1 - chance) *
    (1 + returned_beyond_chance(A))
  held_run(network, labels, K)$evidence > sum(log(shares)) ||
    excess > stats::qnorm(0.975) * sqrt(variance)
}

# The `best` run, in which the groupless cells of the `search` have the labels
# that they were lent. Their B and their change then describe those groups.
with_lent_labels <- function(best, search, x) {
  if (!any(search[["groupless"]])) {
    return(best)
  }
  cells <- unlist(wave_rows(x)[search$groupless])
  for (field in c("membership", "drawn_labels")) {
    best[[field]][cells, ] <- best[[field]][search$lender[cells], ]
  }
  K <- ncol(best$membership)
  best$labels <- likeliest(best$membership)
  sums <- function(labels) layer_sums(x, labels, K)[cells, , drop = FALSE]
  best$counts[cells, ] <- sums(best$labels)
  draws <- asplit(best$drawn_labels, 2L)
  best$drawn_counts[cells, ] <- unlist(lapply(draws, sums))
  replace(best, "groupless", list(field_of(x$waves, "time")[search$groupless]))
}

# For the fit of a wave, whose `groupless` says what the communities have done.
groupless_note <- function(groupless) {
  if (!is.null(groupless)) {
    paste0(
      "The communities have ", groupless, ": the ties show none. People keep ",
      "the labels of the nearest wave that has some, with even probabilities, ",
      "and no moves are counted."
    )
  }
}
