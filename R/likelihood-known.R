# Labels that are known for some nodes. `known` holds a label or NA for each.

needs_search <- function(known, K) {
  K > 1L && (is.null(known) || anyNA(known))
}

hold_known <- function(membership, known) {
  held <- which(!is.na(known))
  if (length(held) == 0L) {
    return(membership)
  }
  membership[held, ] <- 0
  membership[cbind(held, known[held])] <- 1
  membership
}

# The order of the columns that agrees best with the known labels.
matching_order <- function(membership, known) {
  held <- which(!is.na(known))
  members <- diag(ncol(membership))[known[held], , drop = FALSE]
  overlap <- crossprod(members, membership[held, , drop = FALSE])
  as.integer(clue::solve_LSAP(overlap, maximum = TRUE))
}

# Starts that were found without the known labels, which helps if those are few,
# and one that has nothing else, in case the ties suggest another division.
seeded_starts <- function(memberships, known) {
  matched <- lapply(memberships, function(membership) {
    membership[, matching_order(membership, known)]
  })
  blank <- array(1 / ncol(matched[[1L]]), dim(matched[[1L]]))
  lapply(c(matched, list(known = blank)), hold_known, known)
}

# From a search that did not see the known labels, one that keeps to them.
search_with_known <- function(search, known) {
  network <- search$network
  K <- search$K
  free <- list(search = soft_labels(search$best$labels, K))
  starts <- seeded_starts(free, known)
  runs <- Map(function(membership, kind) {
    labels <- max.col(membership, ties.method = "random")
    start <- start_from(network, labels, K)
    start$membership <- membership
    state <- propagate(
      network, start, search$effort$sweeps, search_options$tolerance, TRUE
    )
    c(state, list(kind = kind, labels = likeliest(state$membership)))
  }, starts, names(starts))
  search$runs <- unname(runs[order(-field_of(runs, "evidence"))])
  search$best <- search$runs[[1L]]
  search$best$membership <- hold_known(search$best$membership, known)
  search$spectral <- NULL
  search
}

# Puts the `labels` in a state of all nodes, isolates included.
label_with_known <- function(state, known) {
  held <- !is.na(known)
  state$membership <- hold_known(state$membership, known)
  state$drawn_labels[held, ] <- known[held]
  state$labels <- likeliest(state$membership)
  state
}
