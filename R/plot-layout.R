# Where the nodes of a network go. No layout draws random numbers.

# Stress majorisation needs n x n matrices, and blurs the larger shape.
stress_most <- 250L

# Communities are drawn together, unless all `labels` are the same.
network_layout <- function(A, labels) {
  A <- unname_sparse(A)
  A@x <- rep(1, length(A@x))
  if (nrow(A) <= stress_most) {
    return(stress_layout(layout_distances(A, labels)))
  }
  ties <- symmetrise(A, larger = TRUE)
  tied <- diff(ties@p) > (Matrix::diag(ties) > 0)
  if (!all(tied)) {
    among <- if (any(tied)) network_layout(A[tied, tied], labels[tied])
    return(with_isolates(among, tied))
  }
  labels <- match(labels, unique(labels))
  K <- max(labels)
  start <- if (K > 1L && K <= stress_most) {
    community_layout(A, labels, K)
  } else {
    walk_layout(ties)
  }
  # Nodes that start in one place would never part.
  nudge <- 0.1 * sunflower(seq_along(labels), length(labels))
  along_the_page(force_layout(ties, labels, start + nudge))
}

# The `position` of the nodes that are `tied`, and the others in rows below
# them.
with_isolates <- function(position, tied) {
  place <- seq_len(sum(!tied)) - 1L
  across <- ceiling(1.5 * sqrt(length(tied)))
  all <- matrix(0, length(tied), 2L)
  box <- if (any(tied)) apply(position, 2L, range) else cbind(0:1, 0)
  spacing <- diff(box[, 1L]) / across
  all[tied, ] <- position
  all[!tied, 1L] <- box[1L, 1L] + spacing * (place %% across + 0.5)
  all[!tied, 2L] <- box[1L, 2L] - spacing * (place %/% across + 2)
  all
}

# Each community as a disc, near those that it has most ties with.
community_layout <- function(A, labels, K) {
  middles <- stress_layout(community_distances(A, labels, K))
  sizes <- tabulate(labels, K)
  place <- integer(length(labels))
  place[order(labels, -diff(A@p))] <- sequence(sizes)
  2 * middles[labels, ] / sqrt(mean(middles^2)) +
    sqrt(2 * sizes / sum(sizes))[labels] * sunflower(place, sizes[labels])
}

# K x K: the root of the ties that two communities would have by their totals,
# over those that they have.
direct_distances <- function(A, labels, K) {
  ties <- block_ties(A, labels, K)
  ties <- ties + t(ties)
  totals <- rowSums(ties) + 1
  apart <- 1 / sqrt(ties * sum(totals) / outer(totals, totals) + 0.02)
  diag(apart) <- 0
  apart
}

# The same, or less by way of others. It takes cubic time.
community_distances <- function(A, labels, K) {
  apart <- direct_distances(A, labels, K)
  for (k in seq_len(K)) apart <- pmin(apart, outer(apart[, k], apart[k, ], "+"))
  apart
}

along_the_page <- function(position) {
  position <- scale(position, scale = FALSE)
  position %*% eigen(crossprod(position), symmetric = TRUE)$vectors
}

# Steps between nodes along ties in either direction, up to `far`, lengthened
# between communities so that those stand apart.
layout_distances <- function(A, labels, far = 4L) {
  ties <- symmetrise(A)
  reached <- diag(nrow(A))
  steps <- 1 - reached
  for (step in seq_len(far - 1L)) {
    reached <- 1 * (reached + as.matrix(ties %*% reached) > 0)
    steps <- steps + 1 - reached
  }
  steps + 0.6 * mean(steps) * outer(labels, labels, "!=")
}

# Points whose distances approach `distance`, the short ones most closely.
stress_layout <- function(distance, sweeps = 80L) {
  n <- nrow(distance)
  pull <- ifelse(distance > 0, 1 / distance, 0)
  inverse <- solve(diag(rowSums(pull^2), n) - pull^2 + 1 / n)
  # Classical scaling, nudged so that no two points start in one place.
  centred <- scale(t(scale(distance^2, scale = FALSE)), scale = FALSE)
  start <- eigen(-centred / 2, symmetric = TRUE)
  first <- pmin(1:2, n)
  position <- start$vectors[, first, drop = FALSE] %*%
    diag(sqrt(abs(start$values[first]))) + 0.1 * sunflower(seq_len(n), n)
  for (sweep in seq_len(sweeps)) {
    apart <- sqrt(
      outer(position[, 1L], position[, 1L], "-")^2 +
        outer(position[, 2L], position[, 2L], "-")^2
    )
    force <- pull / (apart + (apart == 0))
    position <- inverse %*% (rowSums(force) * position - force %*% position)
  }
  along_the_page(position)
}

# Moves discs apart until none hides another, within a box of `size`.
separate_discs <- function(position, radius, size, sweeps = 40L) {
  needed <- outer(radius, radius, "+")
  diag(needed) <- 0
  position <- position + 1e-3 * sunflower(seq_along(radius), length(radius))
  for (sweep in seq_len(sweeps)) {
    dx <- outer(position[, 1L], position[, 1L], "-")
    dy <- outer(position[, 2L], position[, 2L], "-")
    apart <- sqrt(dx^2 + dy^2) + 1e-9
    push <- 0.4 * pmax(needed - apart, 0) / apart
    if (max(push) < 0.01) break
    position <- position + cbind(rowSums(push * dx), rowSums(push * dy))
    position <- inside_box(position, radius, size)
  }
  position
}

inside_box <- function(position, radius, size) {
  pmin(pmax(position, radius), outer(-radius, size, "+"))
}

check_layout <- function(layout, nodes) {
  if (is.data.frame(layout)) layout <- as.matrix(layout)
  if (is.matrix(layout) && all(nodes %in% rownames(layout))) {
    layout <- layout[match(nodes, rownames(layout)), , drop = FALSE]
  }
  valid <- is.numeric(layout) && identical(dim(layout), c(length(nodes), 2L))
  if (!valid || !all(is.finite(layout))) {
    wanted <- paste(
      "a matrix of finite coordinates with 2 columns and",
      count_of(length(nodes), "row")
    )
    abort_argument("layout", wanted, layout)
  }
  layout / max(abs(layout), .Machine$double.xmin)
}
