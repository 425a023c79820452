# Choosing the number of communities by a given method.

# The `selection`, and what a fit may start from, as `chosen`.
choose_k <- function(x, max_k, method, degree_corrected, dependence,
                     holdout = 0.1, splits = 3, repeats = NULL,
                     stability = "mode") {
  n <- most_communities(x)
  method <- check_choice(method, names(k_criteria()))
  dependence <- check_dependence(dependence, method)
  if (is.null(max_k)) max_k <- default_max_k(x, dependence)
  max_k <- check_k(max_k, n, "max_k")
  degree_corrected <- check_flag(degree_corrected)
  if (is.null(repeats)) {
    repeats <- min(20, ceiling(3e5 / length(x$adjacency@x)))
  }
  design <- list(
    max_k = max_k, method = method, degree_corrected = degree_corrected,
    holdout = check_number(holdout, 0.01, 0.5),
    splits = check_count(splits, max = 1000),
    repeats = check_count(repeats, max = 1000),
    stability = check_choice(stability, c("mode", "mean")),
    dependence = dependence
  )
  found <- k_criteria()[[method]]$compare(x, design)
  if (found$K == max_k) warn_at_max_k(max_k, n)
  list(selection = new_selection(found, design), chosen = found[["chosen"]])
}

# With dependence, as many as the likelihood method can take.
default_max_k <- function(x, dependence) {
  n <- most_communities(x)
  room <- limits$dense %/% max(nrow(x$adjacency), length(x$adjacency@x))
  min(n, if (dependence) max(1, min(limits$K, room)) else 10L)
}

# The methods of select_k(). `compare` returns the chosen `K`, the `loss` of
# each and, where repeats vote, their `choices`.
k_criteria <- function() {
  # Cross-validation takes a single network, and may send it to other processes.
  by_splits <- function(score) {
    function(x, design) {
      cross_validate(x$waves[[1L]]$relations[[1L]], design, score)
    }
  }
  list(
    model = list(
      compare = by_splits(score_model),
      title = "edge cross-validation of the nomination model",
      loss = "Held-out loss for each tie"
    ),
    rank = list(
      compare = by_splits(score_rank),
      title = "edge cross-validation of the rank",
      loss = "Relative held-out squared error"
    ),
    likelihood = list(
      compare = function(x, design) {
        model <- new_specification(design$degree_corrected, design$dependence)
        evidence_losses(guessed(x), design$max_k, model)
      },
      title = "the evidence for likelihood fits", loss = "Negative log evidence"
    )
  )
}

warn_at_max_k <- function(max_k, n) {
  advice <- if (max_k < n) {
    "More communities may fit better: try a larger `max_k`."
  } else {
    "That is one for each node, so the network is too small to tell."
  }
  warn(
    "The choice, K = ", max_k, ", is the largest number tried. ", advice,
    class = "max_k"
  )
}

new_selection <- function(found, design) {
  candidates <- seq_along(found$loss)
  choices <- if (is.null(found[["choices"]])) found$K else found[["choices"]]
  fields <- list(
    K = as.integer(found$K),
    loss = stats::setNames(as.double(found$loss), candidates),
    votes = stats::setNames(tabulate(choices, max(candidates)), candidates),
    method = design$method, degree_corrected = design$degree_corrected,
    dependence = design$dependence
  )
  fields$plausible <- found$plausible
  new_result(fields, "nsbm_selection")
}

# By the evidence --------------------------------------------------------------

# For select_k(). Beside `K` and the `loss` of each number it returns the
# `plausible` ones, and the search that a fit can go on with, as `chosen`.
evidence_losses <- function(x, max_k, specification) {
  check_likelihood_cells(x, max_k)
  searched <- searched_cells(x, 2L, specification$dependence)
  x <- among_cells(x, searched)
  max_k <- min(max_k, most_communities(x))
  if (max_k == 1L) {
    return(list(K = 1L, loss = 0, plausible = 1L))
  }
  telling <- min(max_k, search_options$telling_k)
  network <- clearest_network(x, specification, telling)
  search <- find_communities(network, x, 1L, max_k)
  best <- search$best
  # With dependence, `max_k` is by default a thousand.
  if (specification$dependence) max_k <- max(1L, field_of(search$runs, "K"))
  score <- c(0, vapply(seq_len(max_k)[-1L], function(K) {
    max(-Inf, field_of(runs_at(search, K), "score"))
  }, 1))
  # From seed to seed, a score varies by about a quarter of its root.
  margin <- max(search_options$margin, sqrt(best$score) / 2)
  list(
    K = best$K, loss = -replace(score, score == -Inf, NA),
    plausible = which(score > best$score - margin),
    chosen = list(search = if (best$K > 1L) search, searched = searched)
  )
}
