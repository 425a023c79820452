# Waves that show no communities by themselves. The chain can explain one by
# moving everyone, into one community or at random, about as well as by a B near
# 1. But no tie shows a move there, so such a wave starts from the labels of the
# nearest wave that is clear. If its ties keep to those no more than by chance,
# and are clearly nearer to that than to the clear waves, the communities have
# dissolved, or are yet to form.

# The `search`, whose runs may have started again. It then has the `lender` of
# each cell, and says which waves are `groupless`. A wave with `known` labels of
# its own borrows none.
with_faint_waves <- function(search, x, known) {
  # The waves keep their cautious weights, which weigh_coarser() needs again.
  search$network$waves <- Map(function(own, wave) {
    replace(wave, "cautious", list(cautious_wave(own, wave)))
  }, x$waves, search$network$waves)
  network <- search$network
  best <- search$runs[[1L]]
  K <- nrow(best$log_b)
  rows <- wave_rows(network)
  faint <- vapply(seq_along(rows), function(w) {
    start <- list(labels = best$labels[rows[[w]]])
    cautious_evidence(network$waves[[w]]$cautious, start, K) <= 0
  }, NA)
  faint <- faint & vapply(rows, function(own) all(is.na(known[own])), NA)
  if (all(faint) || !any(faint)) {
    return(search)
  }
  lender <- lending_cells(network, faint)
  starts <- lapply(search$runs, function(run) {
    c(chained_start(network, run$labels[lender], K), run["kind"])
  })
  lent <- lapply(rows, function(own) best$labels[lender[own]])
  cautious <- lapply(network$waves, `[[`, "cautious")
  pulls <- mapply(inward_pull, cautious, x$waves, lent, K)
  reach <- stats::qnorm(0.975) * pulls["error", ]
  groupless <- faint & pulls["pull", ] < reach &
    pulls["pull", ] + reach < mean(pulls["pull", !faint]) / 2
  runs <- ranked_runs(network, starts, K, known)
  list(network = network, runs = runs, lender = lender, groupless = groupless)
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

# How far the wave `x` keeps to the `labels`, with the standard `error`: Peto's
# log odds ratio, over its new names and the fates of its earlier ties.
inward_pull <- function(wave, x, labels, K) {
  sums <- mapply(function(relation, part) {
    own <- names_excess(relation$weights, part, labels, K) +
      keeping_excess(part, labels)
    own * c(if (is_negative(part)) -1 else 1, 1, 1)
  }, wave$relations, x$relations)
  sums <- rowSums(sums) + c(0, 1e-9, 1e-9)
  c(pull = sums[[1L]], error = sqrt(sums[[3L]])) / sums[[2L]]
}

# The weight of the new names inside the communities, beyond chance, with its
# slope in the log odds and its variance. Kept ties, and the friends of friends
# that they bring, would show the old groups long after they have gone.
names_excess <- function(weights, x, labels, K) {
  inside <- function(A) {
    block_sums(A, labels, K)[cbind(seq_along(labels), labels)]
  }
  A <- without_self_ties(weights)
  A@x[kept_ties(x)] <- 0
  old <- if (is.null(x[["earlier"]])) 0 * A else x$earlier
  class <- x$strata$class
  open <- pmax(class_sizes(class, length(labels)) - 1 - Matrix::rowSums(old), 1)
  own <- communities_by_class(labels, class)
  chance <- (tabulate(own)[own] - 1 - inside(old)) / open
  c(
    sum(inside(A) - Matrix::rowSums(A) * chance),
    vapply(1:2, function(power) {
      sum(Matrix::rowSums(A^power) * chance * (1 - chance))
    }, 1)
  )
}

# The same for the earlier ties that were kept inside the communities.
keeping_excess <- function(x, labels) {
  if (is.null(x[["earlier"]]) || length(x$earlier@x) == 0L) {
    return(numeric(3L))
  }
  old <- earlier_fates(x)
  inside <- labels[old$from] == labels[old$to]
  inside <- inside - mean(inside)
  variance <- sum(inside^2) * mean(old$kept) * mean(!old$kept)
  c(sum(inside[old$kept]), variance, variance)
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
      "The communities have ", groupless, ": new names do not keep to them, ",
      "and the ties show no others. People keep the labels of the nearest ",
      "wave that has some, with even probabilities. No moves are counted."
    )
  }
}
