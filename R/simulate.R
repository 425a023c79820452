# The paper's simulated networks, and the parts of a design that both simulators
# share.

#' Simulate a network from the nomination stochastic block model
#'
#' Node `i` nominates node `j` with the mean
#' `theta[i] * B[labels[i], labels[j]]^lambda[i]`. The defaults are the design
#' of section 4 of Li, Levina and Zhu (2023); any part of it can be replaced by
#' your own. The draw is exact, and takes time in proportion to the ties drawn.
#'
#' In the paper's design nodes fall into the communities with equal
#' probability. `log(lambda)` is uniform between `-lambda_spread` and
#' `lambda_spread`, and lambda is then scaled to average 1 in each community.
#' Theta is `c` or `0.05 * c` with equal probability, where `c` gives the
#' average degree asked for. The paper's Poisson networks have
#' `avg_degree = 250`.
#'
#' Your own parameters are used as they stand, and communities keep the numbers
#' that `B` or `labels` give them. Otherwise they are numbered from most to
#' least nominated per member, as in a fit.
#'
#' @param n The number of nodes. It follows from `labels`, `theta`, `lambda` or
#'   `popularity` if these are given.
#' @param K The number of communities. It follows from `B` or `labels` if these
#'   are given.
#' @param beta The entries of `B` off the diagonal; those on it are 1.
#' @param lambda_spread How much nodes differ in lambda: the paper's t.
#' @param avg_degree The expected total weight that a node sends, averaged over
#'   the nodes. Your own `theta` is scaled to it only if you give both. It is an
#'   error if Bernoulli ties would need probabilities above 1.
#' @param family `"bernoulli"` for binary ties, `"poisson"` for counts.
#' @param B Your own K x K matrix, in place of `beta`.
#' @param labels Your own communities: row numbers or row names of `B`, or a
#'   factor with a level for each row. Its names become the node names.
#' @param theta,lambda Your own propensity to nominate and preference for close
#'   communities: a number for each node, or one for all.
#' @param popularity A factor on the ties that each node receives, for the
#'   degree-corrected model.
#' @param self_ties Whether nodes may nominate themselves.
#' @param returned,closure The chances that a name copies other ties, together
#'   at most 1. Names are given in a random order. With chance `returned` one
#'   goes to someone who has named its sender, and with chance `closure` along a
#'   random path of two steps, whichever way their ties point. Otherwise, or if
#'   that offers nobody new, it is fresh and follows the model. Every node keeps
#'   its number of names and their weights. The parameters in the result then
#'   describe the fresh names.
#' @return A `nominations` (see [as_nominations()]) that also holds the truth:
#'   * `labels`, `theta`, `lambda`: named vectors with a value for each node.
#'   * `B`: the K x K matrix.
#'   * `rates`: n x K; the mean of a tie from each node to each community.
#'   * `popularity`: a named vector, or `NULL` if none was given.
#' @seealso [cluster_accuracy()] and [relative_error()] to score a fit;
#'   [nomination_simulate()] for other ways of nominating.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate()
#' table(x$labels)
#' mean(Matrix::rowSums(x$adjacency))
#'
#' # Counts in a hierarchy: the second community looks up to the first.
#' y <- nsbm_simulate(
#'   B = rbind(c(1, 0.1), c(2, 1)), labels = rep(1:2, c(20, 80)),
#'   theta = 0.3, family = "poisson"
#' )
#' head(y$rates)
#' @export
nsbm_simulate <- function(n = 1200, K = 3, beta = 0.2, lambda_spread = 1.5,
                          avg_degree = 50, family = c("bernoulli", "poisson"),
                          B = NULL, labels = NULL, theta = NULL, lambda = NULL,
                          popularity = NULL, self_ties = FALSE, returned = 0,
                          closure = 0) {
  family <- check_choice(family, c("bernoulli", "poisson"))
  self_ties <- check_flag(self_ties)
  chances <- check_copying(returned, closure)
  if (!is.null(lambda) && !missing(lambda_spread)) {
    abort_both("lambda_spread", "lambda")
  }
  if (!is.null(theta) && missing(avg_degree)) avg_degree <- NULL
  check_planned_ties(n, avg_degree, family)
  given <- c(n = !missing(n), K = !missing(K), beta = !missing(beta))
  per_node <- list(theta, lambda, popularity)
  truth <- design_blocks(n, K, beta, B, labels, per_node, given)
  truth <- design_nodes(truth, theta, lambda, popularity, lambda_spread)
  truth <- scale_design(truth, avg_degree, family, self_ties)
  A <- sample_ties(
    truth$rates, truth$labels, truth$popularity, family, self_ties
  )
  A <- copy_names(A, chances)
  if (is.null(B) && is.null(labels)) {
    truth <- renumber_truth(truth, community_order(truth$labels, A))
  }
  new_simulation(A, truth)
}

design_nodes <- function(truth, theta, lambda, popularity, lambda_spread) {
  nodes <- names(truth$labels)
  n <- length(nodes)
  truth$lambda <- design_lambda(truth, lambda, lambda_spread)
  truth$theta <- if (is.null(theta)) {
    sample(c(1, 0.05), n, replace = TRUE)
  } else {
    node_numbers(theta, nodes, n)
  }
  if (!is.null(popularity)) {
    truth$popularity <- node_numbers(popularity, nodes, n)
  }
  truth
}

# Adds the rates. Theta stays as it is if `avg_degree` is NULL.
scale_design <- function(truth, avg_degree, family, self_ties) {
  labels <- unname(truth$labels)
  rates <- model_rates(unname(truth$B), labels, truth$theta, truth$lambda)
  if (!is.null(avg_degree)) {
    scale <- degree_scale(
      rates, labels, truth$popularity, avg_degree, family, self_ties
    )
    truth$theta <- truth$theta * scale
    rates <- rates * scale
  } else if (family == "bernoulli") {
    check_probabilities(
      largest_mean(rates, labels, truth$popularity), "The parameters give",
      "Lower `theta`, or use family = \"poisson\"."
    )
  }
  truth$rates <- rates
  truth
}

renumber_truth <- function(truth, order) {
  truth$labels[] <- match(truth$labels, order)
  truth$B <- truth$B[order, order, drop = FALSE]
  for (field in intersect(c("rates", "reporting"), names(truth))) {
    truth[[field]] <- truth[[field]][, order, drop = FALSE]
  }
  truth
}

# The network `A` with the parameters that it was drawn from.
new_simulation <- function(A, truth, nodes = NULL, unobserved = NULL) {
  name <- rownames(A)
  named <- function(values) if (!is.null(values)) stats::setNames(values, name)
  rates <- truth$rates
  dimnames(rates) <- list(name, colnames(truth$B))
  new_nominations(
    A, nodes, unobserved,
    labels = truth$labels, B = truth$B, theta = named(truth$theta),
    lambda = named(truth$lambda), rates = rates,
    popularity = named(truth$popularity)
  )
}

# The design ----
# The parts of a simulation's design: drawn as in the paper, or the user's own.

# Communities and node names: list(labels, B). `given` says which of n, K and
# beta the user set; the others follow from `B`, `labels` and `per_node`.
design_blocks <- function(n, K, beta, B, labels, per_node, given) {
  if (!is.null(labels)) labels <- label_vector(labels, "labels")
  per_node <- c(list(labels), per_node)
  if (!given[["n"]] && any(lengths(per_node) > 1L)) n <- max(lengths(per_node))
  n <- check_count(n, min = 2, max = limits$nodes)
  nodes <- design_names(per_node, n)
  if (!is.null(B)) {
    check_block_matrix(B, if (given[["K"]]) K, given[["beta"]])
    K <- nrow(B)
  }
  if (!is.null(labels)) {
    labels <- align_to_nodes(labels, nodes, n, "labels")
    labels <- design_labels(labels, rownames(B))
    if (is.null(B) && !given[["K"]]) K <- max(1, ceiling(labels))
  }
  K <- check_k(K, n)
  if (is.null(labels)) labels <- draw_labels(n, K)
  check_label_range(labels, K)
  if (is.null(B)) {
    B <- matrix(check_number(beta, min = 0), K, K)
    diag(B) <- 1
  }
  list(labels = stats::setNames(as.integer(labels), nodes), B = B)
}

design_names <- function(per_node, n) {
  for (values in per_node) {
    nodes <- names(values)
    usable <- length(nodes) == n && !anyNA(nodes) && all(nzchar(nodes))
    if (usable && !anyDuplicated(nodes)) {
      return(as_node_names(nodes, "the names of the nodes' values"))
    }
  }
  as.character(seq_len(n))
}

check_block_matrix <- function(B, K, beta_given) {
  if (!is.matrix(B) || !is.numeric(B) || nrow(B) != ncol(B)) {
    abort_argument("B", "a square numeric matrix", B)
  }
  if (!all(is.finite(B) & B >= 0)) {
    abort("`B` must hold finite numbers of at least 0.", class = "argument")
  }
  if (all(lengths(dimnames(B)) > 0L) && !identical(rownames(B), colnames(B))) {
    abort(
      "`B` must name its rows and columns alike, and in the same order.",
      class = "argument"
    )
  }
  if (!is.null(K) && check_count(K, class = "k") != nrow(B)) {
    abort(
      "`K` is ", K, " but `B` has ", count_of(nrow(B), "row"),
      ". Leave `K` out.",
      class = "k"
    )
  }
  if (beta_given) abort_both("beta", "B")
}

# Numbers are rows of B. Text is matched to its row names if it has them.
design_labels <- function(labels, communities) {
  coded <- encode_labels(labels, "labels")
  if (is.numeric(labels)) {
    return(labels)
  }
  if (is.null(communities)) {
    return(if (is.factor(labels)) as.integer(labels) else coded$codes)
  }
  unknown <- setdiff(coded$names, communities)
  if (length(unknown) > 0L) {
    abort(
      "`labels` holds ", quoted(unknown), ", but the rows of `B` are ",
      quoted(communities), ".",
      class = "labels"
    )
  }
  match(coded$names, communities)[coded$codes]
}

check_label_range <- function(labels, K) {
  outside <- setdiff(labels, seq_len(K))
  if (length(outside) > 0L) {
    abort(
      "`labels` must be whole numbers from 1 to ", K, ", the number of ",
      "communities, but holds ", list_of(outside), ".",
      class = "labels"
    )
  }
}

draw_labels <- function(n, K) {
  labels <- sample.int(K, n, replace = TRUE)
  # On few nodes chance can leave a community empty.
  if (any(tabulate(labels, K) == 0L)) labels[sample.int(n, K)] <- seq_len(K)
  labels
}

design_lambda <- function(truth, lambda, lambda_spread) {
  labels <- unname(truth$labels)
  if (!is.null(lambda)) {
    return(node_numbers(lambda, names(truth$labels), length(labels), -Inf))
  }
  lambda_spread <- check_number(lambda_spread, min = 0, max = 100)
  lambda <- exp(stats::runif(length(labels), -lambda_spread, lambda_spread))
  lambda / community_means(lambda, labels, nrow(truth$B))[labels]
}

# The factor on `rates` that makes the expected row sum `avg_degree`.
degree_scale <- function(rates, labels, popularity, avg_degree, family,
                         self_ties) {
  avg_degree <- check_number(avg_degree, min = 0)
  total <- sum(rates %*% community_totals(popularity, labels, ncol(rates)))
  if (!self_ties) {
    own <- rates[cbind(seq_along(labels), labels)]
    total <- total - sum(if (is.null(popularity)) own else own * popularity)
  }
  degree <- total / length(labels)
  if (!is.finite(degree) || degree <= 0) {
    abort(
      "The parameters give an average degree of ", format(degree), ", which ",
      "cannot be scaled to `avg_degree`. Check `B` and the nodes' values.",
      class = "argument"
    )
  }
  most <- degree / largest_mean(rates, labels, popularity)
  if (family == "bernoulli" && exceeds_one(avg_degree / most)) {
    abort(
      "`avg_degree` = ", format(avg_degree), " would need probabilities above ",
      "1: these ", count_of(length(labels), "node"), " allow about ",
      format(signif(most, 3)), " at most. Lower it, raise `n`, or use ",
      "family = \"poisson\".",
      class = "probability"
    )
  }
  avg_degree / degree
}

largest_mean <- function(rates, labels, popularity) {
  max(vapply(unique(labels), function(l) {
    top <- if (is.null(popularity)) 1 else max(popularity[labels == l])
    max(rates[, l]) * top
  }, numeric(1)))
}

exceeds_one <- function(probability) {
  isTRUE(probability > 1 + 1e-12)
}

check_probabilities <- function(largest, cause, advice) {
  if (exceeds_one(largest)) {
    abort(
      cause, " probabilities above 1, up to ", format(signif(largest, 4)),
      ". ", advice,
      class = "probability"
    )
  }
}
