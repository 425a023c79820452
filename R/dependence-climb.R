# Which numbers of communities are tried, on a ladder of dependence-ladder.R.

# A survey climbs one K at a time. A large network, or one with many
# communities, leaps to those that its starts propose and tries their
# neighbours.
pair_losses <- function(x, least_k, max_k) {
  n <- nrow(x$adjacency)
  max_k <- min(max_k, max(least_k, 2L, n %/% choice_options$least_size))
  ladder <- new_ladder(x, least_k, max_k)
  progress <- new_progress("Choosing K")
  on.exit(progress$close())
  leaps <- ladder$effort$leaps
  repeat {
    if (leaps) ladder <- leap(ladder)
    while (is_rising(ladder) && next_k(ladder) <= ladder$width) {
      progress$update(-1)
      ladder <- try_k(ladder, next_k(ladder))
    }
    if (!is_rising(ladder)) break
    ladder$width <- min(max_k, 2L * ladder$width)
    leaps <- TRUE
  }
  if (leaps) ladder <- descend(ladder)
  best <- top_rung(ladder)
  list(
    K = best$K, labels = best$starts[[1L]], loss = -ladder$firm,
    full_loss = -ladder$full, chosen = best[c("network", "starts")]
  )
}

next_k <- function(ladder) {
  open <- which(!ladder$tried)
  open[open >= ladder$reached][1L]
}

is_rising <- function(ladder) {
  isTRUE(next_k(ladder) <= ladder$reached + search_options$select_patience)
}

untried <- function(ladder, K) {
  intersect(which(!ladder$tried), pmin(K, length(ladder$tried)))
}

leap <- function(ladder) {
  ladder <- with_offers(ladder, ladder$reached)
  gap <- gap_k(ladder$offers$embeddings, ladder$reached)
  K <- trees_k(ladder$offers$trees, ladder$reached)
  for (proposed in untried(ladder, gap)) ladder <- try_k(ladder, proposed)
  K <- untried(ladder, K)
  while (length(K) > 0L) {
    ladder <- overshoot(ladder, K)
    if (K >= ladder$reached * choice_options$least_spare) break
    K <- untried(ladder, ceiling(ladder$reached * choice_options$spare))
  }
  ladder
}

# With communities to spare, propagation leaves none that joins two true ones,
# and trees of what it finds show which are idle. Such `cleaned` trees give the
# starts for smaller K, unless the runs found little.
overshoot <- function(ladder, K) {
  ladder <- try_k(ladder, K, trees = NULL)
  trees <- merge_trees(ladder$sharp, ladder$last$ends)
  least <- choice_options$cleaned_share * max(ladder$full, 0, na.rm = TRUE)
  if (ladder$last$full > least) ladder$cleaned <- trees
  repeat {
    fewer <- min(trees_k(trees, ladder$least_k), K - ladder$last$faults)
    settled <- fewer %in% c(K, top_rung(ladder)$K)
    if (settled || !may_merge(ladder, trees, fewer)) {
      return(ladder)
    }
    K <- fewer
    ladder <- try_k(ladder, K, trees)
  }
}

may_merge <- function(ladder, trees, K) {
  K >= max(ladder$least_k, 2L) && has_cut(trees, K)
}

# Merges two of the best communities, for as long as that is better.
descend <- function(ladder) {
  repeat {
    best <- top_rung(ladder)
    K <- best$K - 1L
    if (K < 2L) break
    trees <- merge_trees(with_parts(ladder$sharp, K), best$starts)
    if (!may_merge(ladder, trees, K)) break
    ladder <- try_k(ladder, K, trees)
    if (top_rung(ladder)$K > K) break
  }
  ladder
}
