# What the engines share that take ties as independent. engine.R says what each
# element is for.

independent_ties <- function() {
  list(
    sampler = independent_sampler, statistics = independent_statistics,
    conditional_means = block_means,
    misfit_advice = c(
      spread = " Try degree_corrected = TRUE.",
      reciprocity = paste(
        " The model takes the two directions as independent, so the fit may",
        "overstate its certainty. nsbm() allows for returned ties."
      ),
      transitivity = paste(
        " There may be smaller groups inside: try a larger K, or nsbm(), which",
        "allows for shared friends."
      )
    )
  )
}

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
