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
