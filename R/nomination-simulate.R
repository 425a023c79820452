# A simulated true network, and a survey that reports some of its ties.

#' Simulate a true network and a survey of it
#'
#' Draws a network from a directed stochastic block model, and then which of its
#' ties each node reports: the general model of Li, Levina and Zhu (2023). Ties
#' can be missed, but are never invented. Both networks are returned.
#'
#' The true tie from `i` to `j` has the mean `p = B[labels[i], labels[j]]`. Node
#' `i` reports it with the probability that its nomination function gives to
#' `p`. Each unit of a Poisson count is reported or not by itself.
#'
#' | Survey | Arguments |
#' |---|---|
#' | Constant reporting rates | `nominate = 0.5`, or a rate for each node |
#' | The power form of [nsbm_fit()] | `lambda_spread = 1`, or your `lambda` |
#' | Any nomination function | `nominate = function(p, i) ...` |
#' | Egocentric sampling | `respondents = 0.7`, or a logical for each node |
#' | A cap on names | `max_names = 5`, and `prefer` |
#'
#' These combine, except that a function takes the place of lambda. In the power
#' form a node's chances of reporting are proportional to `p^(lambda - 1)`, and
#' the largest is `nominate`. The cap comes last, and counts nominees whatever
#' their weights. With `returned` or `closure`, some reported names are then
#' turned into copies, and the true network gains those ties.
#'
#' @inheritParams nsbm_simulate
#' @param n The number of nodes. It follows from any argument that is given
#'   with a value for each node.
#' @param beta The mean of a true tie between communities, relative to that of
#'   one inside a community.
#' @param avg_degree The expected weight that a node sends in the true network.
#'   Your own `B` is scaled to it only if you give both.
#' @param B Your own K x K matrix of the true ties' means, in place of `beta`.
#' @param nominate The probability of reporting a tie: a number for each node,
#'   or one for all. Or a function, called for each node with `p`, the K means
#'   of its true ties, and the node's position if it requires a second
#'   argument. It returns K probabilities, or one for all.
#' @param lambda_spread,lambda How strongly nodes favour their likelier ties:
#'   drawn as in [nsbm_simulate()], or your own. By default lambda is 1.
#' @param respondents The share of nodes that answer, drawn at random, or `TRUE`
#'   or `FALSE` for each node. The others are marked as non-respondents.
#' @param max_names The most nominees that a node may list.
#' @param prefer Whom a node over the cap lists first: anyone at `"random"`,
#'   members of its `"own"` community, or `"others"`.
#' @return The reported network as a `nominations`, which also holds the truth:
#'   * `true_network`: the true ties, as a sparse matrix with the node names.
#'   * `labels`, and `B` of the true network. A fit estimates `B / diag(B)`.
#'   * `reporting`: n x K; the probability that each node reports a tie to each
#'     community, before any cap.
#'   * `rates`: n x K; the mean of a reported tie. Under a cap it is a close
#'     approximation, which takes a node's number of ties as binomial.
#'   * `theta`: each node's rate to its own community.
#'   * `lambda`: a named vector, or `NULL` with a function or a cap.
#'
#'   As in a fit, non-respondents have `NA` for `rates`, `theta` and `lambda`.
#' @seealso [nsbm_simulate()] draws the reported network directly.
#' @examples
#' set.seed(1)
#' # Everyone has about 20 friends, and names five, classmates first.
#' x <- nomination_simulate(
#'   n = 300, avg_degree = 20, max_names = 5, prefer = "own"
#' )
#' c(true = sum(x$true_network), reported = sum(x$adjacency))
#'
#' # The first hundred report only their likeliest ties; a fifth do not answer.
#' y <- nomination_simulate(
#'   n = 300, avg_degree = 20, respondents = 0.8,
#'   nominate = function(p, i) if (i <= 100) p == max(p) else 0.7
#' )
#' cluster_accuracy(right_sc(y, K = 3), y)
#' @export
nomination_simulate <- function(n = 1200, K = 3, beta = 0.2, lambda_spread = 0,
                                avg_degree = 50,
                                family = c("bernoulli", "poisson"), B = NULL,
                                labels = NULL, nominate = 1, lambda = NULL,
                                respondents = 1, max_names = Inf,
                                prefer = c("random", "own", "others"),
                                self_ties = FALSE, returned = 0, closure = 0) {
  family <- check_choice(family, c("bernoulli", "poisson"))
  self_ties <- check_flag(self_ties)
  chances <- check_copying(returned, closure)
  cap <- check_cap(max_names, prefer)
  check_one_form(nominate, lambda, !missing(lambda_spread))
  if (!is.null(B) && missing(avg_degree)) avg_degree <- NULL
  check_planned_ties(n, avg_degree, family)
  given <- c(n = !missing(n), K = !missing(K), beta = !missing(beta))
  per_node <- list(nominate, lambda, respondents)
  truth <- design_blocks(n, K, beta, B, labels, per_node, given)
  truth$B <- true_means(truth, avg_degree, family, self_ties)
  truth <- design_reporting(truth, nominate, lambda, lambda_spread)
  responded <- design_respondents(respondents, names(truth$labels))
  truth$reporting[!responded, ] <- 0
  survey <- copy_reported(draw_survey(truth, family, self_ties, cap), chances)
  if (is.null(B) && is.null(labels)) {
    order <- community_order(truth$labels, survey$reported)
    survey$truth <- renumber_truth(survey$truth, order)
  }
  new_survey(survey, responded)
}

true_means <- function(truth, avg_degree, family, self_ties) {
  B <- truth$B
  if (!is.null(avg_degree)) {
    labels <- unname(truth$labels)
    means <- unname(B)[labels, , drop = FALSE]
    B <- B * degree_scale(means, labels, NULL, avg_degree, family, self_ties)
  } else if (family == "bernoulli") {
    check_probabilities(
      max(B), "`B` holds",
      "Give `avg_degree` to scale it, or use family = \"poisson\"."
    )
  }
  B
}

# list(true, reported, truth), with the rates added to the truth.
draw_survey <- function(truth, family, self_ties, cap) {
  labels <- unname(truth$labels)
  means <- unname(truth$B)[labels, , drop = FALSE]
  true <- sample_ties(means, truth$labels, NULL, family, self_ties)
  reported <- thin_ties(true, labels, truth$reporting)
  truth$rates <- means * truth$reporting
  if (!is.null(cap)) {
    reported <- cap_names(reported, labels, cap)
    truth$rates <- capped_rates(truth$rates, labels, cap, family, self_ties)
    truth$lambda <- NULL
  }
  list(true = true, reported = reported, truth = truth)
}

# Names are copied among those reported. A copy is a true tie too.
copy_reported <- function(survey, chances) {
  if (sum(chances) > 0) {
    survey$reported <- copy_names(survey$reported, chances)
    survey$true <- merge_sparse(survey$true, survey$reported, larger = TRUE)
    survey$true@Dimnames <- survey$reported@Dimnames
  }
  survey
}

thin_ties <- function(A, labels, reporting) {
  chance <- at_ties(reporting, A, labels)
  A@x <- as.double(stats::rbinom(length(chance), A@x, chance))
  Matrix::drop0(A)
}

new_survey <- function(survey, responded) {
  truth <- survey$truth
  truth$rates[!responded, ] <- NA
  truth$theta <- truth$rates[cbind(seq_along(responded), truth$labels)]
  if (!is.null(truth$lambda)) truth$lambda[!responded] <- NA
  nodes <- list2DF(list(name = names(truth$labels), responded = responded))
  x <- new_simulation(survey$reported, truth, nodes)
  x$reporting <- structure(truth$reporting, dimnames = dimnames(x$rates))
  x$true_network <- survey$true
  x
}

# Reporting ----
# Who answers a simulated survey, and how likely they are to report each tie.

check_one_form <- function(nominate, lambda, spread_given) {
  if (!is.null(lambda) && spread_given) abort_both("lambda_spread", "lambda")
  if (is.function(nominate) && (!is.null(lambda) || spread_given)) {
    name <- if (spread_given) "lambda_spread" else "lambda"
    abort_both(name, "nominate = function")
  }
}

# Adds `reporting` (n x K) and, for the power form, `lambda`.
design_reporting <- function(truth, nominate, lambda, lambda_spread) {
  nodes <- names(truth$labels)
  means <- truth$B[truth$labels, , drop = FALSE]
  if (is.function(nominate)) {
    truth$reporting <- function_reporting(nominate, means, nodes)
    return(truth)
  }
  if (!is.numeric(nominate)) {
    abort_argument("nominate", "probabilities or a function", nominate)
  }
  nominate <- node_numbers(nominate, nodes, length(nodes), max = 1)
  truth$lambda <- design_lambda(truth, lambda, lambda_spread)
  truth$reporting <- nominate * relative_powers(unname(means), truth$lambda - 1)
  truth
}

# Each row of `means` to its own power, over the row's largest result. A mean
# of 0 has no ties to report, so it must not set the scale.
relative_powers <- function(means, power) {
  logs <- log(means)
  logs[means == 0] <- NA
  columns <- c(unname(split(logs, col(logs))), na.rm = TRUE)
  top <- ifelse(power < 0, do.call(pmin, columns), do.call(pmax, columns))
  powers <- exp((logs - top) * power)
  powers[means == 0] <- 1
  powers
}

function_reporting <- function(nominate, means, nodes) {
  parameters <- as.list(formals(args(nominate)))
  if (length(parameters) == 0L) {
    abort(
      "`nominate` must take the means of a node's ties as its first ",
      "argument, as function(p, i) does.",
      class = "argument"
    )
  }
  required <- vapply(parameters, is.name, NA) &
    !nzchar(as.character(parameters)) & names(parameters) != "..."
  takes_node <- isTRUE(required[2L])
  K <- ncol(means)
  rownames(means) <- NULL
  chances <- vapply(seq_along(nodes), function(i) {
    p <- means[i, ]
    found <- if (takes_node) nominate(p, i) else nominate(p)
    check_chances(found, p, nodes[i])
  }, numeric(K))
  matrix(chances, ncol = K, byrow = TRUE)
}

# What a function returns for a mean of 0, such as 0^-1, never meets a tie.
check_chances <- function(found, p, node) {
  usable <- is.numeric(found) || is.logical(found)
  if (usable && length(found) %in% c(1L, length(p))) {
    chances <- rep_len(as.double(found), length(p))
    invalid <- is.na(chances) | chances < 0 | chances > 1 + 1e-12
    if (!any(invalid & p > 0)) {
      chances[invalid | chances > 1] <- 1
      return(chances)
    }
    found <- chances[invalid & p > 0][1L]
  }
  abort(
    "`nominate` must return a probability from 0 to 1 for each of the ",
    count_of(length(p), "community", "communities"), ", or one for all, but ",
    "returned ", describe(found), " for node ", quoted(node), ".",
    class = "probability"
  )
}

design_respondents <- function(respondents, nodes) {
  n <- length(nodes)
  if (is.logical(respondents) && length(respondents) > 1L) {
    respondents <- align_to_nodes(respondents, nodes, n, "respondents")
    if (!anyNA(respondents)) {
      return(as.vector(respondents))
    }
  }
  if (!is_number(respondents) || respondents < 0 || respondents > 1) {
    wanted <- "a share from 0 to 1, or TRUE or FALSE for each node"
    abort_argument("respondents", wanted, respondents)
  }
  replace(logical(n), sample.int(n, round(respondents * n)), TRUE)
}
