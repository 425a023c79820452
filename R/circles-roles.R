# Each person's place among the circles. ?find_circles defines the roles.

role_names <- c("member", "bridge", "fringe", "isolate", "floater", "unseen")

# The ties between two different nodes: `from`, `to`, and whether `mutual`.
listed_pairs <- function(x) {
  A <- x$adjacency
  from <- A@i + 1L
  to <- tie_targets(A)
  others <- from != to
  list(
    from = from[others], to = to[others],
    mutual = is_tied(A, to, from)[others]
  )
}

node_roles <- function(x, labels, unseen) {
  n <- length(labels)
  responded <- x$nodes$responded
  ties <- listed_pairs(x)
  in_circle <- tabulate(labels)[labels] > 1L
  inside <- labels[ties$from] == labels[ties$to]
  named <- tabulate(ties$to[inside], n) > 0L
  unheard <- tabulate(labels[responded], n)[labels] == responded
  member <- in_circle & (named | unheard)
  reaching <- ties$mutual & in_circle[ties$to] & !inside
  from <- ties$from[reaching]
  again <- duplicated(from + as.double(n) * labels[ties$to[reaching]])
  role <- ifelse(named_by_few(x, ties), "fringe", "floater")
  role[member] <- "member"
  role[member + tabulate(from[!again], n) > 1L] <- "bridge"
  role[responded & is_isolated(x)] <- "isolate"
  role[unseen] <- "unseen"
  factor(role, role_names)
}

# By one person at most, or less than half as often as the average of those in
# the class who have a tie. Even where nearly everyone names everyone, that is
# by fewer than half of them.
named_by_few <- function(x, ties) {
  received <- tabulate(ties$to, nrow(x$nodes))
  class <- class_codes(x)
  if (is.null(class)) class <- rep(1L, length(received))
  total <- function(values) rowsum(as.double(values), class)[class]
  received <= 1L | 2 * received * total(!is_isolated(x)) < total(received)
}
