# The likelihood method with dependence: labels from the ties' news, then the
# parameters of all ties, and the shares of names that were copied.

fit_dependent <- function(x, K, labels, communities, degree_corrected,
                          options) {
  check_likelihood_cells(x, K)
  found <- if (needs_search(labels, K)) {
    find_dependent_labels(x, K, labels, degree_corrected, options)
  } else {
    locate_labels(x, K, labels, degree_corrected, options)
  }
  fields <- likelihood_fields(x, found, labels, degree_corrected)
  mechanisms <- found[["mechanisms"]]
  if (is.null(mechanisms)) {
    kept <- searched_friends(x, 1L)
    mechanisms <- mechanisms_given(
      among_nodes(x, kept)$adjacency, fields$labels[kept]
    )
  }
  fields$posterior$design_effect <- design_effect(mechanisms)
  c(fields, list(dependence = TRUE, mechanisms = mechanisms))
}

# As locate_labels().
find_dependent_labels <- function(x, K, known, degree_corrected, options) {
  kept <- searched_friends(x, K)
  tied <- among_nodes(x, kept)
  with_labels <- function(found) {
    c(found, list(labels = found$state$labels[kept]))
  }
  route_search(
    tied,
    by_pairs = function(copied) {
      best <- find_pair_labels(tied, K, known[kept], copied, options)
      with_labels(
        hold_pair_labels(x, best, kept, known, degree_corrected, options)
      )
    },
    by_lambda = function(news, earlier) {
      if (K <= limits$likelihood_k) {
        with_labels(
          find_labels(discounted(x, news), K, known, degree_corrected, options)
        )
      }
    }
  )
}

# Propagation over pairs knows no B or lambda, so those are found with its
# likeliest labels held. The `doubt` about them is kept for the intervals.
hold_pair_labels <- function(x, best, kept, known, degree_corrected, options) {
  K <- ncol(best$membership)
  shares <- colMeans(best$membership)
  membership <- hold_known(among_all(best$membership, kept, shares), known)
  labels <- likeliest(membership)
  if (is.null(known)) {
    order <- community_order(labels, x$adjacency, K)
    membership <- membership[, order]
    labels <- match(labels, order)
  }
  found <- hold_labels(x, labels, K, degree_corrected, options, best$power)
  found$state[c("converged", "sweeps")] <- best[c("converged", "sweeps")]
  found$doubt <- membership
  found$evidence <- best$evidence
  found$log_likelihood <- found$log_likelihood +
    sum(log(shares_of(labels[kept])))
  found$search <- list(starts = starts_table(best, best, 0), fallback = FALSE)
  found
}

# The share of all nodes that have each node's label.
shares_of <- function(labels) {
  tabulate(labels)[labels] / length(labels)
}
