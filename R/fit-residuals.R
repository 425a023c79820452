#' Residuals and size of a fit
#'
#' `residuals()` sets the weight that each node sent to each community against
#' the sum of the [fitted()][fitted.nsbm_fit] means of those pairs. Unobserved
#' pairs are left out, and so is a node's pair with itself unless some node
#' names itself. A large residual marks someone who names another community more
#' than their own lambda explains.
#'
#' @param object A result of [nsbm()] or [nsbm_fit()].
#' @param type `"response"` for observed less expected. `"pearson"` divides that
#'   by the root of the expected, as for Poisson counts.
#' @param ... Not used.
#' @return For `residuals()`, an n x K matrix with the names of the nodes and
#'   the communities, and `NA` for non-respondents. For `nobs()`, the number of
#'   ties, as in [logLik()][logLik.nsbm_fit].
#' @seealso [nsbm_gof()] checks the fit as a whole.
#' @examples
#' set.seed(1)
#' fit <- nsbm(nomination_simulate(n = 200, beta = 0.1, avg_degree = 7), K = 3)
#' head(residuals(fit))
#' nobs(fit)
#' @importFrom stats residuals
#' @export
residuals.nsbm_fit <- function(object, type = c("response", "pearson"), ...) {
  fit <- open_fit(object)
  check_no_dots(...)
  type <- check_choice(type, c("response", "pearson"))
  expected <- expected_counts(fit)
  residuals <- block_sums(fit$network$adjacency, fit$labels, fit$K) - expected
  if (type == "pearson") {
    residuals <- ifelse(residuals == 0, 0, residuals / sqrt(expected))
  }
  residuals[!fit$network$nodes$responded, ] <- NA
  dimnames(residuals) <- dimnames(fit$rates)
  nodes <- node_names(network_given_to(fit))
  take_rows(residuals, match(nodes, names(fit$labels)), nodes)
}

#' @rdname residuals.nsbm_fit
#' @importFrom stats nobs
#' @export
nobs.nsbm_fit <- function(object, ...) {
  length(open_fit(object, ties = FALSE)$network$adjacency@x)
}

# n x K: block_means() summed over the members that each node reported on.
expected_counts <- function(fit) {
  x <- fit$network
  rates <- answered_rates(fit)
  parts <- homophily_parts(fit)
  if (length(parts) > 0L) {
    return(rates * fit_exposure(fit, parts) - weight_cut(fit, rates, parts))
  }
  popularity <- popularity_of(fit)
  expected <- do.call(cbind, lapply(seq_len(fit$K), function(l) {
    capped_sums(rates[, l], popularity[fit$labels == l], mean_ceiling(fit))
  }))
  hidden <- unasked_pairs(x)
  if (length(hidden@x) == 0L) {
    return(expected)
  }
  hidden@x <- block_means(fit, hidden@i + 1L, tie_targets(hidden))
  remainder(expected, block_sums(hidden, fit$labels, fit$K))
}

# n x K: what the ceiling takes off the means under homophily. Only the senders
# whose means could reach it are looked at, a few at a time.
weight_cut <- function(fit, rates, parts) {
  ratios <- fit_ratios(fit, parts)
  ceiling <- mean_ceiling(fit)
  unasked <- unasked_pairs(fit$network)
  largest <- rates * largest_ratios(fit, parts)
  cut <- 0 * rates
  for (l in unique(fit$labels)) {
    members <- which(fit$labels == l)
    near <- which(largest[, l] * max(popularity_of(fit, members)) > ceiling)
    for (some in split(near, seq_along(near) %/% (1e6 / length(members)))) {
      from <- rep(some, length(members))
      to <- rep(members, each = length(some))
      over <- pmax(block_means(fit, from, to, ratios, Inf) - ceiling, 0)
      at <- which(over > 0)
      over[at[is_tied(unasked, from[at], to[at])]] <- 0
      cut[some, l] <- rowSums(matrix(over, length(some)))
    }
  }
  cut
}

# For each rate, the sum over `popularity` of min(rate * popularity, ceiling).
capped_sums <- function(rates, popularity, ceiling) {
  if (!is.finite(ceiling)) {
    return(rates * sum(popularity))
  }
  popularity <- sort(popularity)
  below <- findInterval(ceiling / rates, popularity)
  rates * c(0, cumsum(popularity))[below + 1L] +
    ceiling * (length(popularity) - below)
}

# The respondents' pairs that could not have been ties.
unasked_pairs <- function(x) {
  n <- nrow(x$nodes)
  self <- if (has_self_ties(x)) integer() else which(x$nodes$responded)
  pairs <- Matrix::sparseMatrix(self, self, x = 1, dims = c(n, n))
  if (is.null(x$unobserved)) pairs else pairs + unname_sparse(x$unobserved)
}
