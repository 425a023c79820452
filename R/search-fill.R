# A K that was asked for is filled.

# Where each node has few ties, propagation blurs even plain communities, such
# as a ring of triangles. So if the best of the ranked `runs` leaves some empty,
# groups whose labels are held go first, provided that their one labelling has
# about as much evidence as all of that run's: within chance for each empty one,
# added as independent errors are.
with_held_groups <- function(network, K, runs) {
  held <- lapply(group_starts(network, K, 2L), function(start) {
    run <- held_run(network, start$labels, K)
    run$evidence <- with_numberings(run)
    c(run, list(kind = "held", joined = 0L, empty = 0L))
  })
  best <- held[[which.max(field_of(held, "evidence"))]]
  allowed <- chance_gap(best) * sqrt(runs[[1L]]$empty)
  is_near <- best$evidence > runs[[1L]]$evidence - allowed
  if (is_near) c(list(best), runs) else runs
}

# Of two communities that the ties hardly tell apart, one can be a little less
# likely for every node. Returns the `membership` once each such community is
# the likeliest, by a hair, for the nodes that come nearest to it, and how many
# were `forced` so. One that is as likely for every node stays empty.
fill_communities <- function(membership) {
  labels <- likeliest(membership)
  forced <- 0L
  for (k in setdiff(seq_len(ncol(membership)), labels)) {
    top <- membership[cbind(seq_along(labels), labels)]
    odds <- membership[, k] / top
    if (max(odds) <= search_options$hair * min(odds)) next
    nearest <- order(-odds)
    # Each community keeps the member that is farthest from this one.
    nearest <- nearest[duplicated(labels[nearest], fromLast = TRUE)]
    size <- min(ceiling(sum(membership[, k])), search_options$most_forced)
    moved <- utils::head(nearest, size)
    membership[moved, k] <- search_options$hair * top[moved]
    membership[moved, ] <- proportions(membership[moved, , drop = FALSE], 1L)
    labels[moved] <- k
    forced <- forced + 1L
  }
  list(membership = membership, forced = forced)
}

# NULL unless some of the K communities are empty or were forced.
unfilled_note <- function(labels, K, forced) {
  used <- length(unique(labels))
  shown <- used - max(0L, forced)
  if (shown < K) {
    paste0(
      "`K` is ", K, ", but the ties show only ",
      count_of(shown, "community", "communities"), ". ",
      if (used < K) {
        "The rest cannot be told apart, so some are empty. "
      } else {
        "The rest hold the few nodes that come nearest to them. "
      },
      "Consider a smaller `K`."
    )
  }
}

held_note <- paste(
  "The ties barely support so many communities. Each node's probability takes",
  "the other labels as given, and so is too sure."
)
