# Each person's place among the circles. ?find_circles defines the roles.

role_names <- c("member", "bridge", "fringe", "isolate")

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

node_roles <- function(x, labels) {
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
  role <- ifelse(member, "member", "fringe")
  role[member + tabulate(from[!again], n) > 1L] <- "bridge"
  role[responded & is_isolated(x)] <- "isolate"
  factor(role, role_names)
}
