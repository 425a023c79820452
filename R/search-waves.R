# Starts in which people change community. All others give a person one label
# for all waves.

# From a start of this `kind` in each wave, which has one of the `sources`.
start_by_wave <- function(network, sources, kind, K) {
  labels <- unlist(Map(function(source, rows) {
    own <- if (length(rows) > K) source(sub(",.*", "", kind), K)
    if (length(own)) own[[1L]]$labels else rep_len(seq_len(K), length(rows))
  }, sources, wave_rows(network)))
  start <- chained_start(network, steady_labels(network, labels, K), K)
  c(start, list(kind = kind, rough = TRUE, level = TRUE))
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
