# A relation as the search for labels sees it: each tie with the weight that it
# counts by, free of the unit in which it was reported.

# `power` is applied to the reported weights, which are then put in units that
# give a tie the variance of a count, as in quasi-likelihood (Wedderburn 1974).
# So a tie counts for more than 1 in a dense binary network, where absent ties
# hold evidence too. With dependence that face value is multiplied by its chance
# of being fresh. Without, all ties share the discount for returns, which is a
# half where every tie is returned and so is seen twice. `overlap` is from
# overlap_discounts(), and leaves the relation `distinct` by its mean.
weighted_relation <- function(x, specification, power, overlap) {
  A <- powered_weights(x, power)
  noise <- noise_of(A, x)
  popularity <- specification$popularity
  if (specification$dependence) {
    x <- with_plain_ratios(x, evenly_discounted(A, noise, x), popularity)
    A@x <- A@x * overlap / noise
    both <- unlist(dependence_options[c("multiplier", "cautious_multiplier")])
    origins <- tie_origins(
      A, both, kept_ties(x), homophily_multipliers(x), x$strata$class
    )
    share <- closure_share(x, 2L, "search")
    weights <- fresh_weights(x, A, origins[[1L]], share)
    x <- with_plain_ratios(x, weights$mean, popularity)
    relation <- c(
      fresh_relation(x, weights),
      list(face_value = A, cautious_origins = origins[[2L]])
    )
  } else {
    A <- evenly_discounted(A, noise, x)
    A@x <- A@x * overlap
    relation <- new_relation(with_plain_ratios(x, A, popularity), A, popularity)
  }
  replace(relation, "distinct", mean(overlap))
}

evenly_discounted <- function(A, noise, x) {
  A@x <- A@x / (noise + min(max(reciprocity(A, x$strata$class), 0), noise))
  A
}

# `x` with the ratios of homophily that `weights` show in a single community.
with_plain_ratios <- function(x, weights, categories) {
  if (!is.null(x$terms)) {
    groups <- margin_groups(x, weights, rep(1L, nrow(weights)))
    x$terms <- learn_ratios(x, groups, categories, is_usable(x$terms))$terms
  }
  x
}

# Attributes are observed, so unlike the labels they may say how likely each tie
# was as a fresh name.
homophily_multipliers <- function(x) {
  if (is.null(x$terms)) {
    return(1)
  }
  popularity <- plain_popularity(x, rep(1L, nrow(x$nodes)))
  tie_multipliers(homophily_in(x, popularity), x$adjacency)
}

# The `relation` with the ratios of homophily that a run gives.
relation_given <- function(relation, x, run) {
  x$terms <- relation$homophily$terms
  free <- is_usable(x$terms) & !coincides(x$terms, run$labels)
  popular <- relation$degree_corrected
  A <- relation$weights
  groups <- if (is.null(run$drawn_labels)) {
    margin_groups(x, A, run$labels)
  } else {
    margin_groups(x, A, c(run$drawn_labels), run$drawn_counts)
  }
  x$terms <- learn_ratios(x, groups, popular, free)$terms
  changed <- c("popularity", "homophily", "layers")
  replace(relation, changed, new_relation(x, A, popular)[changed])
}

fresh_relation <- function(x, weights) {
  A <- weights$mean
  first <- A@x * (1 + weights$lead)
  second <- A@x * (1 - weights$lead)
  c(new_relation(x, A, TRUE, first, second), weights["direct"])
}

# A tie has the mean of its weights as the `first` name of its pair and as the
# `second`. Popularity is that under the `labels`. Each band of ranks has its
# own, or those who are named first would pass for a community.
new_relation <- function(x, weights, degree_corrected, first = weights@x,
                         second = first, labels = rep(1L, nrow(weights))) {
  whole <- new_layer(weights, x, degree_corrected, labels)
  layers <- list(whole)
  band <- 1L
  if (!is.null(x[["bands"]])) {
    bands <- split_bands(weights, x)
    layers <- lapply(bands, new_layer, x, degree_corrected, labels)
    band <- tie_bands(x)
  }
  c(whole[c("popularity", "homophily")], list(
    adjacency = x$adjacency, weights = weights, first = first, second = second,
    degree_corrected = degree_corrected, layers = layers, band = band,
    distinct = 1
  ))
}

# `Layer` in src/core/bp/state.h.
new_layer <- function(weights, x, degree_corrected, labels) {
  popularity <- rep(1, length(labels))
  if (degree_corrected && sum(without_self_ties(weights)@x) > 0) {
    weighted <- replace(x, "adjacency", list(weights))
    popularity <- plain_popularity(weighted, labels)
  }
  homophily <- homophily_in(x, popularity, spread = TRUE)
  hidden <- with_ratios(barred_pairs(x), homophily)
  list(
    popularity = popularity, hidden_senders = hidden,
    hidden_targets = if (!is.null(hidden)) Matrix::t(hidden),
    homophily = homophily, self_ratios = self_ratios(homophily)
  )
}

# Relations that repeat each other ---------------------------------------------

# A pair that is tied in several relations is not so many pieces of evidence.
# With d_rs the chance that a pair which is tied in both r and s is so because
# one copies the other, its names in r count by
#
#   1 / (1 + the sum of d_rs over the other relations s that tie it),
#
# as correlated observations do. A relation given three times then counts once.
# Direction plays no part, so the two sides of a double question do too.

# That factor for each stored tie of each of the `relations`.
overlap_discounts <- function(relations) {
  if (length(relations) == 1L) {
    return(list(1))
  }
  ties <- lapply(unname(relations), `[[`, "adjacency")
  cells <- unlist(lapply(ties, pair_numbers))
  sorted <- order(cells)
  pair <- integer(length(cells))
  pair[sorted] <- cumsum(c(TRUE, diff(cells[sorted]) > 0))
  relation <- rep(seq_along(ties), lengths(lapply(ties, slot_of, "x")))
  # Pairs by relations.
  tied <- Matrix::sparseMatrix(pair, relation) * 1
  degrees <- lapply(ties, function(A) diff(symmetrise(unname_sparse(A))@p))
  both <- as.matrix(Matrix::crossprod(tied))
  copied <- copy_chances(both, degrees, relations[[1L]]$strata$class)
  lapply(seq_along(ties), function(r) {
    1 / as.vector(tied %*% copied[, r])[pair[relation == r]]
  })
}

# The same number for the two ties of a pair.
pair_numbers <- function(A) {
  from <- A@i + 1
  to <- tie_targets(A)
  pmin(from, to) + nrow(A) * pmax(from, to)
}

# d, from the number of pairs that are tied in `both`, and each node's pairs in
# each relation. The smaller relation copies the other with some chance, and
# else meets it as often as popularity and unknown communities would have it.
copy_chances <- function(both, degrees, class) {
  fewer <- outer(diag(both), diag(both), pmin)
  total <- function(values) class_totals(as.double(values), class)
  by_chance <- function(one, other) {
    both <- one * other
    sum(both * total(both) / pmax(total(one) * total(other), 1)) / 2
  }
  meetings <- dependence_options$cautious_multiplier *
    outer(degrees, degrees, Vectorize(by_chance))
  missed <- pmax(exp(-meetings / fewer), 1e-9)
  copying <- pmax(1 - (1 - both / fewer) / missed, 0)
  copying * fewer / pmax(both, 1)
}
