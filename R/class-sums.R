# Sums over a node's own class, where `within` pools several. `class` numbers
# that of each node from 1, and is NULL if there is only one.

# For each node, the sum of `values` over its class. One class gives one number.
class_totals <- function(values, class) {
  if (is.null(class)) {
    return(sum(values))
  }
  community_totals(as.double(values), class, max(class))[class]
}

# The same for the number of nodes, of which there are `n` in all.
class_sizes <- function(class, n) {
  if (is.null(class)) as.double(n) else as.double(tabulate(class))[class]
}

# A number for each community of each class, class after class.
communities_by_class <- function(labels, class) {
  if (is.null(class)) {
    return(labels)
  }
  place <- labels + max(labels) * (class - 1)
  match(place, sort(unique(place)))
}

# The communities numbered from 1 in each class. Their members can then be
# summed in a few columns, however many communities all classes have.
local_labels <- function(labels, class) {
  if (is.null(class)) {
    return(labels)
  }
  own <- communities_by_class(labels, class)
  counts <- tabulate(class[!duplicated(own)])
  own - (cumsum(counts) - counts)[class]
}

# Whether each pair of nodes could be tied.
in_one_class <- function(class, from, to) {
  if (is.null(class)) TRUE else class[from] == class[to]
}
