# What the search does once it has runs over several waves: it settles which
# community of one wave is which of the next, where the likelihood leaves that
# open, and lends labels to waves that show none.

# `search` has the `network` and its ranked `runs`, and is returned. All of this
# compares a wave with the others that have ties.
across_waves <- function(search, x, known) {
  if (length(search$network$waves) < 2L) {
    return(search)
  }
  if (is.null(known)) {
    merged <- with_merged_parts(search$network, search$runs)
    search$runs <- with_steady_numbers(search$network, merged)
  }
  with_faint_waves(search, x, known)
}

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

# Faint waves ------------------------------------------------------------------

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
    wave <- network$waves[[w]]
    start <- list(labels = best$labels[rows[[w]]])
    run <- propagate(by_itself(wave), list(start), K)[[1L]]
    run$evidence <- with_numberings(run)
    least_evidence(run, by_itself(wave$cautious), allowance = 0) <= 0
  }, NA)
  faint <- faint & vapply(rows, function(own) all(is.na(known[own])), NA)
  if (all(faint) || !any(faint)) {
    return(search)
  }
  lender <- lending_cells(network, faint)
  starts <- lapply(search$runs, function(run) {
    c(chained_start(network, run$labels[lender], K), run[c("kind", "start")])
  })
  lent <- lapply(rows, function(own) best$labels[lender[own]])
  cautious <- if (network$dependence) cautious_network(x, network) else network
  pulls <- mapply(inward_pull, cautious$waves, x$waves, lent, K)
  reach <- stats::qnorm(0.975) * pulls["error", ]
  groupless <- faint & pulls["pull", ] < reach &
    pulls["pull", ] + reach < mean(pulls["pull", !faint]) / 2
  runs <- ranked_runs(network, starts, K, known = known)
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
