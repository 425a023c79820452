#' Simulate networks from a fit
#'
#' Draws new ties among the same nodes, with the fitted means. The networks have
#' the data's non-respondents and unobserved pairs, and self-ties only if the
#' data had any.
#'
#' Binary data give Bernoulli ties, with means above 1 taken as 1, and whole
#' weights give Poisson counts. For other weights the model fixes only the mean:
#' ties are then drawn at the rate that gives that mean, and take their weights
#' at random from the data's.
#'
#' @section Dependent ties:
#' For a fit of [nsbm()], every node gives as many names as it did in the data,
#' so any cap on names is kept. The community that a name goes to follows the
#' fit. Within it, names are returned and go to friends of friends at rates that
#' are first tuned, by simulation, to the data's reciprocity and transitivity.
#' Weights are drawn from the data's between the same two communities. An
#' undirected network stays so, and keeps its degrees only on average. Any
#' homophily is tuned in the same way, so that all names together show the
#' fit's ratios.
#'
#' @param object A result of [nsbm()] or [nsbm_fit()].
#' @param nsim The number of networks.
#' @param seed As in [stats::simulate()]: `NULL` to carry on with R's random
#'   numbers, or a seed to use for this call alone.
#' @param ... Not used.
#' @return A list of `nsim` networks, named `sim_1` and so on, with the
#'   attribute `seed`. Each is a `nominations` that holds the fit's parameters
#'   as its truth, like a result of [nsbm_simulate()].
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 600, theta = 0.2, lambda_spread = 0.5)
#' fit <- nsbm_fit(x, K = 3)
#' again <- simulate(fit, nsim = 2, seed = 1)
#' cluster_accuracy(right_sc(again[[1]], K = 3), fit)
#' @importFrom stats simulate
#' @export
simulate.nsbm_fit <- function(object, nsim = 1, seed = NULL, ...) {
  object <- open_fit(object)
  check_no_dots(...)
  simulations(object, nsim, seed, network_sampler)
}

# A function that draws one `nominations` from the fit.
network_sampler <- function(fit) {
  x <- fit$network
  draw_ties <- engine_of(fit)$sampler(fit)
  function() {
    drawn <- new_simulation(draw_ties(), fit, x$nodes, x$unobserved)
    if (inherits(fit, "nsbm_pooled")) drawn$within <- x$within
    drawn$homophily <- fit[["homophily"]]
    drawn$negative <- x[["negative"]]
    if (!is.null(fit[["ranks"]])) {
      drawn$ranks <- draw_ranks(drawn$adjacency, fit)
    }
    drawn
  }
}

# So many draws of the function that `new_sampler(fit)` returns.
simulations <- function(fit, nsim, seed, new_sampler) {
  nsim <- check_count(nsim, max = 1e6)
  draw <- function(used) {
    force(used)
    sampler <- new_sampler(fit)
    networks <- lapply(seq_len(nsim), function(network) {
      drawn_over(sampler(), fit[["everyone"]])
    })
    structure(networks, names = paste0("sim_", seq_len(nsim)), seed = used)
  }
  if (is.null(seed)) {
    return(draw(generator_state()))
  }
  keeping_seed({
    set.seed(check_count(seed, min = -.Machine$integer.max))
    draw(structure(seed, kind = as.list(RNGkind())))
  })
}

# What was `drawn` among those who were seen, with the nodes of `everyone`.
drawn_over <- function(drawn, everyone) {
  if (is.null(everyone)) {
    return(drawn)
  }
  if (!inherits(drawn, "nominations")) {
    parts <- Map(drawn_over, unclass(drawn), unclass(everyone)[names(drawn)])
    return(structure(parts, class = class(drawn)))
  }
  nodes <- everyone$nodes$name
  drawn <- with_rows(drawn, match(nodes, drawn$nodes$name), nodes)
  drawn$adjacency <- among_names(drawn$adjacency, nodes)
  if (!is.null(drawn[["ranks"]])) drawn$ranks <- among_names(drawn$ranks, nodes)
  replace(drawn, c("nodes", "unobserved"), everyone[c("nodes", "unobserved")])
}
