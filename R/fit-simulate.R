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
#' @section Classes, relations and waves:
#' Each class is drawn by itself, so no tie crosses two. Relations share the
#' labels, and are otherwise drawn apart, so they overlap less than real ones
#' do. Waves have the same people and labels as the data, and ties are kept as
#' often. Later waves have fewer triangles than the data, and no tie is kept
#' without `dependence`.
#'
#' @param object A result of [nsbm()] or [nsbm_fit()].
#' @param nsim The number of networks.
#' @param seed As in [stats::simulate()]: `NULL` to carry on with R's random
#'   numbers, or a seed to use for this call alone.
#' @param ... Not used.
#' @return A list of `nsim` networks, relations or waves, named `sim_1` and so
#'   on, with the attribute `seed`. Each network is a `nominations` that holds
#'   the fit's parameters as its truth, like a result of [nsbm_simulate()].
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 600, theta = 0.2, lambda_spread = 0.5)
#' fit <- nsbm_fit(x, K = 3)
#' again <- simulate(fit, nsim = 2, seed = 1)
#' cluster_accuracy(right_sc(again[[1]], K = 3), fit)
#' @importFrom stats simulate
#' @export
simulate.nsbm_fit <- function(object, nsim = 1, seed = NULL, ...) {
  fit <- open_fit(object)
  check_no_dots(...)
  nsim <- check_count(nsim, max = 1e6)
  draw <- function(used) {
    force(used)
    sampler <- fit_sampler(fit)
    surveys <- lapply(seq_len(nsim), function(survey) sampler())
    structure(surveys, names = paste0("sim_", seq_len(nsim)), seed = used)
  }
  if (is.null(seed)) {
    return(draw(generator_state()))
  }
  keeping_seed({
    set.seed(check_count(seed, min = -.Machine$integer.max))
    draw(structure(seed, kind = as.list(RNGkind())))
  })
}

# A function that draws a survey. Each network is drawn from its own estimates,
# and then some of its names give way to those kept from the waves drawn before.
fit_sampler <- function(fit) {
  samplers <- Map(function(estimates, networks) {
    Map(network_sampler, estimates, networks)
  }, fit$estimates, networks_in(fit$network))
  draw <- function() as_given(lapply(samplers, lapply, do.call, list()))
  if (length(samplers) == 1L || !isTRUE(fit[["dependence"]])) {
    return(draw)
  }
  observed <- networks_in(with_earlier_ties(fit$network))
  keep <- function(network, time, r) {
    earlier <- network[["earlier"]]
    network$earlier <- NULL
    if (is.null(earlier)) {
      return(network)
    }
    own <- fit$estimates[[time]][[r]]$everyone
    chances <- keeping_chances(observed[[time]][[r]], own$labels)
    with_kept_names(network, earlier, chances, own)
  }
  function() with_earlier_ties(draw(), keep)
}

# A function that draws a `nominations` like `x` from its fit. One without a tie
# has no fit, and stays as it is.
network_sampler <- function(fit, x) {
  if (is.null(fit)) {
    return(function() x)
  }
  draw_ties <- ties_sampler(fit)
  truth <- fit$everyone
  function() {
    A <- draw_ties()
    if (!is.null(fit[["unseen"]])) A <- among_names(A, node_names(x))
    drawn <- new_simulation(A, truth, x$nodes, x$unobserved)
    if (max(fit$class) > 1L) drawn$within <- x$within
    drawn$homophily <- fit[["homophily"]]
    drawn$negative <- x[["negative"]]
    if (!is.null(fit[["ranks"]])) drawn$ranks <- draw_ranks(A, truth)
    drawn
  }
}

# A function that draws the ties of one network, class by class.
ties_sampler <- function(fit, parts = class_parts(fit)) {
  parts <- Filter(function(part) length(part$network$adjacency@x) > 0L, parts)
  draws <- lapply(parts, engine_for(fit)$sampler)
  nodes <- unlist(lapply(parts, function(part) part$at$nodes))
  if (length(parts) == 1L && length(nodes) == length(fit$labels)) {
    return(draws[[1L]])
  }
  function() {
    ties <- block_diagonal(lapply(draws, do.call, list()))
    ties@Dimnames <- rep(list(names(fit$labels)[nodes]), 2L)
    among_names(ties, names(fit$labels))
  }
}

# The shares of the earlier ties of `x` that were kept between communities, and
# within them.
keeping_chances <- function(x, labels) {
  if (is.null(x[["earlier"]])) {
    return(c(0, 0))
  }
  old <- earlier_fates(x)
  side <- 1L + (labels[old$from] == labels[old$to])
  (tabulate(side[old$kept], 2L) + mean(old$kept)) / (tabulate(side, 2L) + 1)
}

# Each sender of the drawn `x` gives as many names as before: first those that
# it keeps, then new ones, and only then any that it had dropped. The two ties
# of a pair share their luck, so that they stay mutual.
with_kept_names <- function(x, earlier, chances, fit) {
  drawn <- x$adjacency
  A <- merge_sparse(drawn, earlier)
  from <- A@i + 1L
  to <- tie_targets(A)
  pair <- pmin(from, to) + nrow(A) * (pmax(from, to) - 1)
  luck <- stats::runif(length(pair))[match(pair, pair)]
  is_old <- is_tied(earlier, from, to)
  is_drawn <- is_tied(drawn, from, to)
  kept <- is_old & luck < chances[1L + (fit$labels[from] == fit$labels[to])]
  A@x[is_drawn] <- drawn@x
  A@x[!is_drawn] <- drawn@x[sample.int(length(drawn@x), sum(!is_drawn), TRUE)]
  queue <- order(from, !kept, !is_drawn, is_old, luck)
  listed <- sequence(ties_sent(A)) <= ties_sent(drawn)[from[queue]]
  A <- some_ties(A, sort(queue[listed]))
  if (is_undirected(drawn)) A <- symmetrise(A, larger = TRUE)
  A@Dimnames <- drawn@Dimnames
  x$adjacency <- A
  if (!is.null(x[["ranks"]])) x$ranks <- draw_ranks(A, fit)
  x
}

# Each sender puts its names in order, one rank after another. A name that B
# favours is the likelier to come next, the more that rank's power exceeds the
# mean of those still to come.
draw_ranks <- function(A, fit) {
  from <- A@i + 1L
  names <- ties_sent(A)
  first <- as.numeric(gsub(",| .*", "", fit$ranks$rank))
  band <- pmax(findInterval(seq_len(max(names)), first), 1L)
  powers <- fit$ranks$estimate[band]
  powers[is.na(powers)] <- 1
  total <- cumsum(powers)
  liking <- log(fit$B[cbind(fit$labels[from], fit$labels[tie_targets(A)])])
  liking <- unname(replace(liking, !is.finite(liking), 0) * fit$lambda[from])
  open <- seq_along(from)
  for (rank in seq_along(powers)) {
    left <- names[from[open]]
    to_come <- (total[left] - total[[rank]]) / pmax(left - rank, 1)
    lead <- powers[[rank]] - to_come
    # The largest of these is a draw in proportion to exp(lead * liking).
    merit <- lead * liking[open] - log(stats::rexp(length(open)))
    open <- open[order(-merit)]
    is_next <- !duplicated(from[open])
    A@x[open[is_next]] <- rank
    open <- open[!is_next]
  }
  A
}
