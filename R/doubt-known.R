# Labels that are known for some nodes.


# `known` holds a label or NA for each node. Ties cannot tell the communities'
# names, so those rest on the known nodes.
needs_search <- function(known, K) {
  K > 1L && (is.null(known) || anyNA(known))
}

# K x K: the log-likelihood of giving the name in each row to the community in
# each column. `membership` is what each node's ties alone suggest, and with the
# chance `noise` a known label is drawn by the `shares` instead.
naming_scores <- function(membership, known, noise = search_options$atypical,
                          shares = proportions(rep(1, ncol(membership)))) {
  held <- which(!is.na(known))
  chances <- (1 - noise) * membership[held, , drop = FALSE] +
    noise * shares[known[held]]
  by_community(log(chances), known[held], ncol(membership))
}

# From the `best` run that did not see the known labels, ranked runs that keep
# to them. One starts from that run, which helps if they are few, and one has
# nothing else, in case the ties suggest another division.
runs_with_known <- function(network, x, best, known) {
  K <- best$K
  own <- if (is_relearnt(best)) best$network else network
  free <- carry_on(own, best, membership = TRUE)$membership
  scores <- naming_scores(free, known)
  order <- matching_order(scores - min(scores))
  random <- sample.int(K, length(known), replace = TRUE)
  starts <- list(
    list(labels = match(best$labels, order), kind = "search"),
    list(labels = random, membership = array(1 / K, dim(free)), kind = "known")
  )
  runs <- ranked_runs(network, starts, K, known)
  if (follows_attribute(x, runs[[1L]])) {
    again <- relearn(runs[[1L]], network, x, known)
    runs[[1L]] <- c(again, kind = runs[[1L]]$kind, filled = count_filled(again))
  }
  runs
}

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
  among <- among_cells(x, found$searched)
  unnamed <- numeric(length(known))
  unnamed[found$searched] <- in_unnamed_group(among, own, specification)
  found <- with_mixing(found, x, even_mixing(K), unnamed)
  replace(found, "noisy", naming$noise > 0 || any(unnamed > 1 / 2))
}

# What their ties alone suggest of the nodes' labels. The chain would pass a
# known label on from a person's other cells, so then each wave is taken by
# itself.
by_ties_alone <- function(network, best, known) {
  if (sum(network$present) == nrow(network$present)) {
    return(best$membership)
  }
  K <- ncol(best$membership)
  do.call(rbind, Map(function(wave, rows) {
    starts <- list(list(labels = best$labels[rows]))
    alone <- by_itself(wave)
    propagate(alone, starts, K, known[rows], membership = TRUE)[[1L]]$membership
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
  free <- choice$chosen$search$best
  unnamed <- numeric(length(known))
  if (is.null(free)) {
    return(unnamed)
  }
  searched <- choice$chosen$searched
  named <- !is.na(known[searched])
  chance <- pmin(free$probability, 1 - search_options$least_weight)
  none <- community_totals(log1p(-chance[named]), free$labels[named], choice$K)
  replace(unnamed, searched, chance * exp(none)[free$labels] * !named)
}
