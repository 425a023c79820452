# The number of communities, when ties are dependent.

# For select_k(). Beside `K` and the `loss` of each number it returns the
# `plausible` ones, which are about as good as the best, and what a fit can
# start from, as `chosen`.
dependent_losses <- function(x, max_k, degree_corrected) {
  check_likelihood_cells(x, max_k)
  x <- among_nodes(x, searched_friends(x, 2L))
  max_k <- min(max_k, nrow(x$adjacency))
  least_k <- min(count_large_parts(x$adjacency), max_k)
  found <- route_search(
    x,
    by_pairs = function(copied) pair_losses(x, least_k, max_k),
    by_lambda = function(news, earlier) {
      if (max(least_k, earlier$K) < choice_options$most_lambda_k) {
        lambda_losses(discounted(x, news), least_k, max_k, degree_corrected)
      }
    }
  )
  near_best <- function(loss) loss < loss[[found$K]] + choice_options$margin
  list(
    K = found$K, loss = found$loss[seq_len(max(which(!is.na(found$loss))))],
    plausible = which(near_best(found$loss) | near_best(found$full_loss)),
    chosen = found[["chosen"]]
  )
}

# The most communities that would each have a large part of its own, as
# with_parts() measures them. Fewer would join parts that share no tie.
count_large_parts <- function(A) {
  sizes <- sort(tabulate(part_roots(A)), decreasing = TRUE)
  large <- pmax(
    search_options$large_part * nrow(A) / seq_along(sizes),
    choice_options$least_part
  )
  whole <- cumsum(sizes) >= choice_options$parts_share * nrow(A)
  max(which(sizes >= large & whole), 1L)
}

# NULL if the choice is as large as this search is worth.
lambda_losses <- function(x, least_k, max_k, degree_corrected) {
  tried <- least_k - 1L + choice_options$first_max_k
  repeat {
    found <- likelihood_losses(x, min(tried, max_k), degree_corrected, least_k)
    if (found$K < tried || tried >= max_k) {
      return(c(found, list(full_loss = found$loss)))
    }
    if (tried >= choice_options$most_lambda_k) {
      return(NULL)
    }
    tried <- 2L * tried
  }
}
