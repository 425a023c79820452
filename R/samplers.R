# Ties drawn from the fit of one class. engine.R says which engine uses which.

# Independent ties ----

independent_sampler <- function(fit) {
  homophily <- homophily_of(fit)
  function() draw_from_fit(fit, homophily)
}

# Rewiring would undo homophily, so those networks are drawn from the fit. Each
# draws its popularities too, since the shrunk ones vary too little.
independent_statistics <- function(fit, nsim) {
  homophily <- homophily_of(fit)
  if (is.null(homophily)) {
    return(rewired_statistics(fit, nsim))
  }
  shape <- fit$posterior$popularity_shape +
    weight_received(fit$network$adjacency) / fit$posterior$unit
  drawn_statistics(fit, nsim, function() {
    if (fit$degree_corrected) {
      fit$popularity <- fit$popularity *
        stats::rgamma(length(shape), shape, shape)
    }
    draw_from_fit(fit, homophily)
  })
}

draw_from_fit <- function(fit, homophily) {
  x <- fit$network
  rates <- answered_rates(fit)
  weights <- x$adjacency@x
  weighted <- fit$family == "weighted"
  if (weighted) rates <- rates / mean(weights)
  family <- if (weighted) "bernoulli" else fit$family
  A <- sample_alike(
    rates, fit$labels, fit$popularity, family, has_self_ties(x), homophily
  )
  if (weighted) {
    # A certain tie can only reach a higher mean by weighing more.
    chance <- at_ties(rates, A, fit$labels) * tie_ratios(homophily, A) *
      popularity_of(fit, tie_targets(A))
    picked <- sample.int(length(weights), length(chance), replace = TRUE)
    A@x <- weights[picked] * pmax(1, chance)
  }
  if (is.null(x$unobserved)) A else Matrix::drop0(A - A * x$unobserved)
}

# Dependent ties ----

# Networks like the data of a fit with dependence. Every node gives as many
# names as it did, which respects any cap. Each name's community is drawn from
# the fit, and a copy stays within it, so that B keeps its meaning.

# A function that draws one network.
survey_sampler <- function(fit) {
  survey <- survey_design(fit)
  tuned <- tune_survey(survey)
  survey <- with_shifted_ratios(survey, tuned[-(1:2)])
  function() {
    A <- add_weights(draw_survey_like(survey, tuned[1:2]), survey)
    A@Dimnames <- fit$network$adjacency@Dimnames
    A
  }
}

survey_design <- function(fit) {
  x <- fit$network
  A <- x$adjacency
  labels <- unname(fit$labels)
  block <- tie_blocks(A, labels, fit$K)
  mean_weight <- community_means(A@x, block, fit$K^2)
  mean_weight[is.nan(mean_weight)] <- mean(A@x)
  dim(mean_weight) <- dim(fit$B)
  list(
    fit = fit, labels = labels, block = block, undirected = is_undirected(A),
    rates = answered_rates(fit) / mean_weight[labels, , drop = FALSE],
    homophily = homophily_of(fit)
  )
}

# An undirected tie is one name, given by either node.
draw_survey_like <- function(survey, chances) {
  x <- survey$fit$network
  wanted <- ties_sent(x$adjacency)
  if (survey$undirected) wanted <- stats::rbinom(length(wanted), wanted, 0.5)
  A <- copy_names(
    independent_names(survey, wanted), chances, survey$labels, x$unobserved,
    imitating = TRUE, undirected = survey$undirected
  )
  if (survey$undirected) A <- symmetrise(A, larger = TRUE)
  A
}

# Draws from the fit again and again, until each node has its `wanted` names.
independent_names <- function(survey, wanted) {
  fit <- survey$fit
  x <- fit$network
  masses <- community_totals(fit$popularity, survey$labels, fit$K)
  shares <- survey$rates / pmax(drop(survey$rates %*% masses), 1e-300)
  A <- Matrix::drop0(0 * x$adjacency)
  open <- nrow(A) - 1L + 2L * has_self_ties(x)
  for (round in seq_len(imitation_options$most_rounds)) {
    missing <- wanted - ties_sent(A)
    # An undirected tie also uses up its pair for the node that was named.
    if (survey$undirected) {
      missing <- pmax(pmin(missing, open - ties_sent(A) - diff(A@p)), 0L)
    }
    if (all(missing == 0L)) break
    # Later rounds ask for more, since those left are hard to serve.
    rates <- shares * ifelse(missing > 0L, missing + round^2, 0)
    more <- sample_alike(
      rates, fit$labels, fit$popularity, "poisson", has_self_ties(x),
      survey$homophily
    )
    more <- new_names(more, A, survey)
    cap <- list(most = missing, prefer = "random")
    A <- merge_sparse(A, cap_names(more, survey$labels, cap))
  }
  A
}

# The ties of `more` that may join those of `A`, each of weight 1.
new_names <- function(more, A, survey) {
  from <- more@i + 1L
  to <- tie_targets(more)
  unobserved <- survey$fit$network$unobserved
  barred <- is_tied(A, from, to) | is_tied(unobserved, from, to)
  if (survey$undirected) {
    twice <- from > to & is_tied(more, to, from)
    barred <- barred | twice | is_tied(A, to, from)
  }
  more@x <- as.double(!barred)
  Matrix::drop0(more)
}

# Each tie takes the weight of a random tie of its block in the data.
add_weights <- function(A, survey) {
  fit <- survey$fit
  if (fit$family == "bernoulli") {
    return(A)
  }
  weights <- fit$network$adjacency@x[order(survey$block)]
  sizes <- tabulate(survey$block, fit$K^2)
  block <- tie_blocks(A, survey$labels, fit$K)
  empty <- sizes[block] == 0L
  before <- ifelse(empty, 0, cumsum(sizes)[block] - sizes[block])
  among <- ifelse(empty, length(weights), sizes[block])
  A@x <- weights[before + ceiling(stats::runif(length(block)) * among)]
  if (survey$undirected) {
    A@x <- symmetrise(Matrix::triu(A) + 0 * A, larger = TRUE)@x
  }
  A
}

# The two chances of copying at which simulated networks have the data's
# reciprocity and transitivity, and then the shifts at which they have its
# homophily, by stochastic approximation (Robbins and Monro 1951). The fit's own
# shares would not do: they are low, and real friends close triangles in more
# ways than one.
tune_survey <- function(survey) {
  ties <- survey$fit$network$adjacency
  networks <- min(
    ceiling(imitation_options$step_ties / length(ties@x)),
    imitation_options$most_networks
  )
  terms <- survey$homophily$terms
  measure <- function(A) c(dependence_of(A), colMeans(term_values(terms, A)))
  observed <- measure(ties)
  shortfall <- function(tuned) {
    shifted <- with_shifted_ratios(survey, tuned[-(1:2)])
    chances <- c(returned = tuned[[1L]], closure = tuned[[2L]])
    draw <- function(network) measure(draw_survey_like(shifted, chances))
    observed - rowMeans(vapply(seq_len(networks), draw, observed))
  }
  first <- shortfall(c(0, 0))
  rise <- first[1:2] - c(shortfall(c(1, 0))[[1L]], shortfall(c(0, 1))[[2L]])
  gain <- c(ifelse(rise > 0, 1 / rise, 0), shift_gains(survey$fit, terms))
  move <- function(tuned, step) {
    # A draw without a tie has no homophily to go by.
    tuned <- tuned + replace(pmin(pmax(gain * step, -1), 1), is.na(step), 0)
    replace(tuned, 1:2, pmin(pmax(tuned[1:2], 0), 1))
  }
  start <- c(returned = 0, closure = 0, numeric(length(terms)))
  path <- Reduce(
    function(tuned, step) move(tuned, shortfall(tuned) / sqrt(step)),
    seq_len(imitation_options$steps), move(start, first),
    accumulate = TRUE
  )
  colMeans(do.call(rbind, utils::tail(path, imitation_options$steps / 2)))
}

dependence_of <- function(A) {
  network_statistics(A)[2:3]
}

# What nsbm_gof() compares: the spread, reciprocity and transitivity ----

# A row for the data, then one for each simulation.
rewired_statistics <- function(fit, nsim, most_paths = counted_paths) {
  x <- fit$network
  run_core(
    "Simulating networks", cpp_gof, x$adjacency, x$unobserved, fit$labels,
    fit$K, fit$degree_corrected, nsim, most_paths,
    seed = draw_seed()
  )
}

# The same for networks from `draw()`.
drawn_statistics <- function(fit, nsim, draw) {
  force(draw)
  progress <- new_progress("Simulating networks")
  on.exit(progress$close())
  simulated <- vapply(seq_len(nsim), function(network) {
    progress$update(network / nsim)
    network_statistics(draw())
  }, numeric(3L))
  rbind(network_statistics(fit$network$adjacency), t(simulated))
}

network_statistics <- function(A) {
  drop(run_core(
    "Counting triangles", cpp_gof, A, NULL, rep(1L, nrow(A)), 1L, FALSE, 0L,
    counted_paths,
    seed = draw_seed()
  ))
}

# Enough for a transitivity of 0.001 to within 1%.
counted_paths <- 1e7
