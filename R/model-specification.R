# What a likelihood fit fits. Arguments alone choose it, and the fit stores it.

# Copying makes some nodes popular, so with dependence the labels always allow
# for popularity. The estimates do only if they are `degree_corrected`.
new_specification <- function(degree_corrected, dependence) {
  list(popularity = degree_corrected || dependence, dependence = dependence)
}

# Fits from before version 1.2.0 have none.
describe_specification <- function(specification) {
  if (is.null(specification)) {
    return(character())
  }
  followed <- c(
    if (specification$popularity) "popularity",
    if (length(specification[["homophily"]]) > 0L) "homophily", "B^lambda"
  )
  paste0(
    "Names follow ", list_of(followed), ", and ",
    if (specification$dependence) {
      "count by their chance of being fresh"
    } else {
      "are independent"
    }
  )
}

check_likelihood_cells <- function(x, K) {
  check_dense(
    max(length(x$adjacency@x), nrow(x$adjacency)), K, "method = \"likelihood\"",
    "Use fewer communities, or method = \"moments\"."
  )
}
