# Where the nodes of a network go. No layout draws random numbers.

# Stress majorisation needs n x n matrices; larger networks get clouds.
stress_most <- 500L

network_layout <- function(A, labels, K) {
  A <- unname_sparse(A)
  A@x <- rep(1, length(A@x))
  if (nrow(A) > stress_most) {
    return(cloud_layout(A, labels, K))
  }
  stress_layout(layout_distances(A, labels))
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
  # The long axis lies along the page.
  position %*% eigen(crossprod(position), symmetric = TRUE)$vectors
}

# The `place`-th of `size` points that fill the unit disc from its centre.
sunflower <- function(place, size) {
  angle <- place * pi * (3 - sqrt(5))
  sqrt((place - 0.5) / size) * cbind(cos(angle), sin(angle))
}

# Communities as clouds on a ring, with the most nominated in their middles. A
# node leans toward the communities it has more ties with than its fellows do.
cloud_layout <- function(A, labels, K) {
  sizes <- tabulate(labels, K)
  radius <- sqrt(sizes / max(sizes))
  arc <- radius + 0.3
  angle <- 2 * pi * (cumsum(arc) - arc / 2) / sum(arc)
  ring <- if (K > 1L) max(2.1, 1.25 * sum(arc) / pi) else 0
  centre <- ring * cbind(sin(angle), cos(angle))[labels, , drop = FALSE]
  place <- integer(length(labels))
  place[order(labels, -diff(A@p))] <- sequence(sizes)

  ends <- cbind(centre, 1)
  totals <- as.matrix(A %*% ends) + as.matrix(Matrix::crossprod(A, ends)) + ends
  lean <- totals[, 1:2] / totals[, 3L]
  lean <- lean - apply(lean, 2L, stats::ave, labels)
  lean <- lean * min(1, 0.3 / sqrt(mean(lean^2)))
  centre + radius[labels] * (sunflower(place, sizes[labels]) + lean)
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
    position <- pmin(pmax(position, radius), outer(-radius, size, "+"))
  }
  position
}

check_layout <- function(layout, nodes) {
  if (is.data.frame(layout)) layout <- as.matrix(layout)
  valid <- is.numeric(layout) && identical(dim(layout), c(length(nodes), 2L))
  if (!valid || !all(is.finite(layout))) {
    wanted <- paste(
      "a matrix of finite coordinates with 2 columns and",
      count_of(length(nodes), "row")
    )
    abort_argument("layout", wanted, layout)
  }
  if (setequal(rownames(layout), nodes)) {
    layout <- layout[match(nodes, rownames(layout)), , drop = FALSE]
  }
  layout / max(abs(layout), .Machine$double.xmin)
}
