# Communities are numbered from most to least nominated per member. Element k
# of the result is the present number of the community that becomes number k.
# Equal communities keep the order of their first members.
community_order <- function(labels, A, K = max(labels)) {
  received <- signif(community_means(weight_received(A), labels, K), 12)
  if (!anyDuplicated(received)) {
    return(order(-received))
  }
  order(-received, match(seq_len(K), labels))
}

# Integer `labels` from 1 to K, renumbered and named as users get them.
public_labels <- function(labels, A) {
  stats::setNames(order(community_order(labels, A))[labels], rownames(A))
}

# The name of each community of a fit, a clustering or a baseline.
community_titles <- function(result) {
  titles <- result[["communities"]]
  if (is.null(titles)) as.character(seq_len(result$K)) else titles
}

has_own_names <- function(result) {
  !identical(community_titles(result), as.character(seq_len(result$K)))
}

# For each node, whether the user gave its label. Fits of version 1.0.0 have no
# settings, and show it only by the names of their communities.
is_label_given <- function(fit) {
  settings <- fit[["settings"]]
  if (!is.null(settings$known)) {
    return(settings$known)
  }
  rep(is.null(settings) && has_own_names(fit), length(fit$labels))
}

# Whether the search found all of a fit's labels.
has_searched_labels <- function(fit) {
  !is.null(fit[["search"]]) && !any(is_label_given(fit))
}

# Whether each column is constant within communities but for a few nodes, and
# not merely rare. Estimated labels misplace as many, so the few are trusted
# only if most of their labels were `given`.
rests_on_strays <- function(columns, labels, given) {
  differing <- function(groups, rows = TRUE) {
    unusual <- function(own) length(own) - max(tabulate(match(own, own)))
    vapply(seq_len(ncol(columns)), function(j) {
      sum(vapply(split(columns[rows, j], groups[rows]), unusual, 1))
    }, 1)
  }
  inside <- differing(labels)
  inside < pmin(most_strays * length(labels), differing(0L * labels) / 4) &
    differing(labels, given) <= inside / 2
}

# Even clear communities have up to this share of their nodes misplaced.
most_strays <- 0.05

# The probabilities of labels that are certain.
as_membership <- function(labels, K) {
  membership <- matrix(0, length(labels), K)
  membership[cbind(seq_along(labels), labels)] <- 1
  membership
}
