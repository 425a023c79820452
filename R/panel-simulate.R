# Waves like those of a panel. Each is drawn from its own fit, and then some of
# its names give way to those that are kept from the waves drawn before.

#' @rdname nsbm_panel
#' @inheritParams simulate.nsbm_fit
#' @export
simulate.nsbm_panel <- function(object, nsim = 1, seed = NULL, ...) {
  fit <- open_panel(object)
  check_no_dots(...)
  simulations(fit, nsim, seed, waves_sampler)
}

waves_sampler <- function(fit) {
  x <- fit$network
  draws <- lapply(fit$fits, sampler_of)
  observed <- with_earlier_ties(each_network(x, leading_ranks))
  keep <- function(network, time, r) {
    earlier <- network[["earlier"]]
    network$earlier <- NULL
    if (is.null(earlier)) {
      return(network)
    }
    own <- fit_parts(fit$fits[[names(x)[[time]]]])
    data <- relations_in(observed[[time]])
    if (!is.null(names(own))) data <- data[names(own)]
    chances <- keeping_chances(data[[r]], own[[r]]$labels)
    with_kept_names(network, earlier, chances, own[[r]])
  }
  function() {
    x[names(draws)] <- lapply(draws, function(draw) draw())
    if (isTRUE(fit[["dependence"]])) with_earlier_ties(x, keep) else x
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
