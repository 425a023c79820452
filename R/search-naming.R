# How far the names that the user gave to some nodes hold for the others. The
# search gives those names to whatever divides the ties, which may be something
# else. So each label is the community's name, or with the chance `noise` is
# drawn by the labels' shares, and the known nodes tell how large that is.

# What was `found` in the survey `x`, with that doubt. `best` is the run of the
# `network` of the searched nodes.
with_naming_doubt <- function(found, x, known, network, best, specification) {
  K <- ncol(found$membership)
  own <- known[found$searched]
  naming <- weigh_naming(by_ties_alone(network, best, own), own)
  inferred <- is.na(known)
  membership <- found$membership
  membership[inferred, ] <- membership[inferred, , drop = FALSE] %*% naming$mean
  # A swap of two names blurs no B, so the estimates follow only the noise.
  found <- with_mixing(found, x, naming$likely, inferred)
  found$membership <- membership
  among <- among_nodes(x, found$searched)
  unnamed <- numeric(length(known))
  unnamed[found$searched] <- in_unnamed_group(among, own, specification)
  found <- with_mixing(found, x, even_mixing(K), unnamed)
  replace(found, "noisy", naming$noise > 0 || any(unnamed > 1 / 2))
}

# What their ties alone suggest of the nodes' labels. The chain would pass a
# known label on from another wave, so there each wave is taken by itself.
by_ties_alone <- function(network, best, known) {
  if (!has_waves(network)) {
    return(best$membership)
  }
  K <- ncol(best$membership)
  do.call(rbind, Map(function(wave, rows) {
    starts <- list(list(labels = best$labels[rows]))
    runs <- propagate(wave, starts, K, known[rows], membership = TRUE)
    runs[[1L]]$membership
  }, network$waves, wave_rows(network)))
}

# The posterior median of the `noise`, and two tables of each label's chance in
# each community: the `likely` one under that noise, and the `mean` over all
# noise and swaps of names. A priori there is none with the chance 1/2, nothing
# but noise with 1/4, and else any amount.
weigh_naming <- function(membership, known) {
  K <- ncol(membership)
  # Shares that differ only by chance are taken as even.
  sizes <- tabulate(known, K)
  shares <- proportions(sizes + gamma_prior(sizes, mean(sizes))$shape)
  steps <- search_options$noise_steps
  noise <- c(search_options$atypical, seq_len(steps) / steps)
  odds <- lapply(noise, function(one) {
    swap_odds(naming_scores(membership, known, one, shares))
  })
  heights <- field_of(odds, "log_likelihood")
  prior <- c(2 * (steps - 1), rep(1, steps - 1L), steps - 1)
  weights <- proportions(prior * exp(heights - max(heights)))
  # An atypical node's label is no less its own.
  noise[[1L]] <- 0
  noisy <- function(one) diag(1 - one, K) + one * rep(shares, each = K)
  tables <- Map(function(weight, one, own) {
    weight * own$swaps %*% noisy(one)
  }, weights, noise, odds)
  median <- noise[[which.max(cumsum(weights) >= 1 / 2)]]
  list(noise = median, likely = noisy(median), mean = Reduce(`+`, tables))
}

# From the naming_scores(): the chances that two communities have swapped their
# names, and the `log_likelihood` summed over all namings. The `swaps` follow
# Metropolis's rule, so that they are symmetric and leave each community its
# likeliest name. The sum places one name after another, and is exact for two
# communities, and where all namings are equally likely.
swap_odds <- function(scores) {
  gain <- scores - diag(scores)
  odds <- pmin(exp(gain + t(gain)), 1 - search_options$atypical)
  diag(odds) <- 0
  swaps <- odds / (1 + outer(rowSums(odds), rowSums(odds), pmax))
  diag(swaps) <- 1 - rowSums(swaps)
  namings <- sum(log1p(rowSums(odds * lower.tri(odds))))
  list(swaps = swaps, log_likelihood = sum(diag(scores)) + namings)
}

# For each node, the chance that it lies in a group without a known member. The
# groups are the communities that are found without the labels.
in_unnamed_group <- function(x, known, specification) {
  choice <- evidence_losses(x, default_max_k(x, TRUE), specification)
  free <- choice$chosen$runs[[1L]]
  if (is.null(free)) {
    return(numeric(length(known)))
  }
  named <- !is.na(known)
  chance <- pmin(free$probability, 1 - search_options$least_weight)
  none <- community_totals(log1p(-chance[named]), free$labels[named], choice$K)
  chance * exp(none)[free$labels] * !named
}
