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

# Coordinates moved into a box of `size`, with a border for symbols and names.
# It has room for those of any further `extent`.
fill_box <- function(position, size, stretch, extent = NULL) {
  ranges <- apply(rbind(position, extent), 2L, range)
  scale <- 0.88 * size / pmax(ranges[2L, ] - ranges[1L, ], 1e-12)
  scale <- pmin(scale, min(scale) * if (stretch) 1.6 else 1)
  t((t(position) - colMeans(ranges)) * scale + size / 2)
}

# Forces ----
# The layout of a large network. Ties are springs and all nodes repel each
# other, in step with their ties, as in ForceAtlas2 (Jacomy et al. 2014). The
# repulsion is summed on a mesh, so a sweep takes time linear in the ties.

force_options <- list(
  # Springs to the middle of a node's community, and of the page, for each of
  # its ties. The first keeps communities from overlapping; the second keeps
  # parts without a tie between them in view.
  cohesion = 0.35, gravity = 0.08,
  momentum = 0.7, mesh = 64L,
  # Schools settle within this many sweeps. Larger networks get fewer, down to
  # the least, so that no more than `most_work` nodes and ties are visited.
  sweeps = 150L, least_sweeps = 10L, most_work = 3e7
)

affordable_sweeps <- function(ties, wanted) {
  work <- force_options$most_work %/% (length(ties@x) + 10 * nrow(ties))
  min(wanted, max(work, force_options$least_sweeps))
}

# `ties` is symmetric, and `start` has a row for each node.
force_layout <- function(ties, labels, start) {
  options <- force_options
  degree <- diff(ties@p)
  mass <- degree + 1
  cohesion <- if (any(labels != labels[[1L]])) options$cohesion else 0
  gravity <- options$gravity
  group <- match(labels, unique(labels))
  kernel <- mesh_kernel(options$mesh)
  position <- start
  step <- 0
  for (sweep in seq_len(affordable_sweeps(ties, options$sweeps))) {
    middles <- rowsum(mass * position, group) / drop(rowsum(mass, group))
    force <- (as.matrix(ties %*% position) - degree * position) / mass +
      cohesion * (middles[group, , drop = FALSE] - position) -
      gravity * position + repulsion(position, mass, kernel)
    step <- options$momentum * step + force / (1 + cohesion + gravity)
    position <- position + step
  }
  unname(position)
}

# The Fourier transform of the force 1 / distance, with the two axes as the real
# and imaginary parts. The mesh is doubled, so that it does not wrap around.
mesh_kernel <- function(cells) {
  offset <- c(0:cells, (1L - cells):-1L)
  apart <- outer(
    offset, offset, function(x, y) complex(real = x, imaginary = y)
  )
  stats::fft(apart / pmax(Mod(apart)^2, 1))
}

# Each node shares its mass among the four corners of its cell, and feels the
# force at the same corners.
repulsion <- function(position, mass, kernel) {
  side <- nrow(kernel)
  ends <- range(position)
  width <- max(diff(ends), 1e-6) / (side / 2 - 1.001)
  place <- (position - ends[[1L]]) / width
  part <- place - floor(place)
  first <- as.integer(floor(place) %*% c(1, side))
  share <- cbind(1 - part[, 1L], part[, 1L])
  corners <- methods::new(
    "dgCMatrix",
    i = rep(first, each = 4L) + c(0L, 1L, side, side + 1L),
    p = 4L * (0:length(mass)), Dim = c(side * side, length(mass)),
    x = c(t(cbind(share * (1 - part[, 2L]), share * part[, 2L])))
  )
  density <- matrix(as.vector(corners %*% (mass / sum(mass))), side)
  field <- c(stats::fft(stats::fft(density) * kernel, inverse = TRUE))
  field <- cbind(Re(field), Im(field)) / (side^2 * width)
  as.matrix(Matrix::crossprod(corners, field))
}

# The `place`-th of `size` points that fill the unit disc from its centre.
sunflower <- function(place, size) {
  angle <- place * pi * (3 - sqrt(5))
  sqrt((place - 0.5) / size) * cbind(cos(angle), sin(angle))
}

# Two slow modes of a lazy walk on the ties, by subspace iteration. Forces
# cannot undo a twist, so the large shape must be right from the start.
walk_layout <- function(ties, steps = 200L) {
  n <- nrow(ties)
  # The added ties keep small loose parts from taking the slowest modes.
  mass <- diff(ties@p) + length(ties@x) / n / 2 + 1
  position <- sunflower(mixed_order(n), n)
  for (step in seq_len(affordable_sweeps(ties, steps))) {
    position <- position + as.matrix(ties %*% position) / mass
    position <- qr.Q(qr(cbind(1, position)))[, 2:3] * sqrt(n)
  }
  position
}

# Rings ----
# The layout of a sociogram: each circle as a ring, and no ring across another.

# Positions in a box of `size`. Rings begin where their members would lie
# anyway, and are then moved apart.
ring_layout <- function(A, labels, size) {
  free <- fill_box(network_layout(A, labels), size, TRUE)
  members <- tabulate(labels)
  # In steps between neighbours on a ring. Large rings are drawn tighter.
  radius <- ifelse(members > 1L, 0.5 / sin(pi / pmax(members, 2L)), 0)
  radius <- pmin(radius, 0.6 * sqrt(members))
  reach <- radius + 0.6
  step <- min(
    sqrt(0.55 * prod(size) / sum(pi * reach^2)), min(size) / 2 / max(reach)
  )
  middles <- rowsum(free, labels) / members
  for (attempt in 1:10) {
    placed <- inside_box(middles, step * reach, size)
    placed <- separate_discs(placed, step * reach, size, 200L)
    needed <- step * outer(reach, reach, "+")
    apart <- as.matrix(stats::dist(placed)) + diag(diag(needed), nrow(needed))
    if (all(apart > 0.9 * needed)) break
    step <- 0.92 * step
  }
  offsets <- free - middles[labels, , drop = FALSE]
  pull <- outside_pull(A, labels, placed)
  for (own in split(seq_along(labels), labels)) {
    k <- labels[[own[[1L]]]]
    places <- on_ring((offsets / step + pull)[own, , drop = FALSE])
    free[own, ] <- t(placed[k, ] + step * radius[[k]] * t(places))
  }
  free
}

# For each node, towards the other circles that it has ties with.
outside_pull <- function(A, labels, middles) {
  ties <- symmetrise(A)
  from <- ties@i + 1L
  way <- middles[labels[tie_targets(ties)], , drop = FALSE] -
    middles[labels[from], , drop = FALSE]
  way <- way / pmax(sqrt(rowSums(way^2)), 1e-9)
  n <- length(labels)
  rowsum(rbind(way, matrix(0, n, 2L)), c(from, seq_len(n))) / 2
}

# Even places on the unit circle, or for many in the disc, each as near as can
# be to its `wanted` direction. The ring is turned to where that is nearest.
on_ring <- function(wanted) {
  count <- nrow(wanted)
  turns <- seq(0, 2 * pi / count, length.out = 7L)[-1L]
  options <- lapply(turns, function(turn) {
    angle <- turn + 2 * pi * seq_len(count) / count
    places <- cbind(cos(angle), sin(angle))
    if (count > most_on_ring) places <- sunflower(seq_len(count), count)
    nearness <- tcrossprod(wanted, places)
    best <- matching_order(nearness - min(nearness))
    places[best, , drop = FALSE]
  })
  fit <- vapply(options, function(places) sum(places * wanted), 1)
  options[[which.max(fit)]]
}

most_on_ring <- 20L
