# A K that was asked for is filled. Where the ties hardly tell two communities
# apart, one of them can be a little less likely for every node, and so would
# be nobody's label.

# The `membership`, once each such community is the likeliest, by a hair, for
# the nodes that come nearest to it, and how many were `forced` so. One that is
# as likely for every node stays empty.
fill_communities <- function(membership) {
  K <- ncol(membership)
  forced <- 0L
  for (k in setdiff(seq_len(K), likeliest(membership))) {
    labels <- likeliest(membership)
    top <- membership[cbind(seq_along(labels), labels)]
    odds <- membership[, k] / top
    if (max(odds) <= search_options$hair * min(odds)) next
    nearest <- order(-odds)
    # Each community keeps the member that is farthest from this one.
    nearest <- nearest[duplicated(labels[nearest], fromLast = TRUE)]
    size <- min(ceiling(sum(membership[, k])), search_options$most_forced)
    moved <- utils::head(nearest, size)
    membership[moved, k] <- search_options$hair * top[moved]
    membership <- membership / rowSums(membership)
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
