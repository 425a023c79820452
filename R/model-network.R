# A survey as propagation takes it: its `relations`, from model-relation.R, and
# the weights of all their names.

# Each relation's weights are raised to its `power`.
weighted_network <- function(x, specification, power = 1) {
  if (has_waves(x)) {
    waves <- Map(weighted_network, waves_of(x), list(specification), power)
    return(stacked_network(x, waves))
  }
  parts <- relations_of(x)
  relations <- Map(
    weighted_relation, parts, list(specification), power,
    overlap_discounts(parts)
  )
  network <- joint_network(x, relations)
  network$power <- rep_len(power, length(parts))
  network$dependence <- specification$dependence
  network$old_ties <- old_ties(parts, field_of(relations, "distinct"))
  with_start_weights(network)
}

# Of one relation under these `weights`: see new_relation().
new_network <- function(x, weights, ...) {
  joint_network(x, list(new_relation(x, weights, ...)))
}

# The names are put in the order of the survey's ties, as `Names` in
# src/core/model/layers.h has them. Another network of `x` may lend its `order`.
joint_network <- function(x, relations, order = order_names(x)) {
  relations <- unname(relations)
  of_names <- function(field) in_turn(lapply(relations, `[[`, field), order)
  layers <- sum(lengths(lapply(relations, `[[`, "layers")))
  list(
    relations = relations, adjacency = x$adjacency, order = order,
    first = of_names("first"), second = of_names("second"),
    direct = of_names("direct"),
    degree_corrected = relations[[1L]]$degree_corrected,
    powers = rep(1, layers), log_shares = NULL, head_start = 0
  )
}

# The `place` of each name among those of all relations, where each tie's names
# `start`, and their `layer` and reported `weight`.
order_names <- function(x) {
  parts <- unname(relations_of(x))
  ties <- lapply(parts, `[[`, "adjacency")
  order <- list(place = NULL, start = NULL, layer = NULL)
  if (length(ties) > 1L) {
    cells <- unlist(lapply(ties, tie_cells))
    order$place <- order(cells)
    order$start <- c(0L, which(diff(cells[order$place]) > 0), length(cells))
  }
  relation <- layer_relations(x)
  if (length(relation) > 1L) {
    before <- match(seq_along(parts), relation) - 2L
    order$layer <- in_turn(Map(`+`, lapply(parts, tie_bands), before), order)
  }
  c(order, list(weight = in_turn(lapply(ties, slot_of, "x"), order)))
}

# From a vector for each relation to one for all names.
in_turn <- function(values, order) {
  if (length(values) == 1L) values[[1L]] else unlist(values)[order$place]
}

has_homophily <- function(network) {
  !is.null(network$relations[[1L]]$homophily$terms)
}

# The terms of each relation, with its ratios.
network_terms <- function(network) {
  lapply(network$relations, function(relation) relation$homophily$terms)
}

# A weighted_network() under the weights that would suit a network without
# communities, which it may hold already. NULL without dependence.
cautious_network <- function(x, network) {
  if (!is.null(network[["cautious"]])) {
    network$cautious
  } else if (network$dependence && has_waves(x)) {
    stacked_network(x, Map(cautious_network, waves_of(x), network$waves))
  } else if (network$dependence) {
    reweighted_network(x, network, closure_share(x, 2L, "evidence"))
  }
}

# The `network` in which the `chosen` relations have the weights of an `other`.
with_relations_of <- function(network, other, chosen, x) {
  relations <- network$relations
  relations[chosen] <- Map(function(own, new) {
    replace(own, names(new), new)
  }, relations[chosen], other$relations[chosen])
  changed <- joint_network(x, relations, network$order)
  replace(network, names(changed), changed)
}

# The cautious weights, as the probabilities of K labels need them.
calibrated_network <- function(x, network, K) {
  if (has_waves(x)) {
    waves <- Map(calibrated_network, waves_of(x), network$waves, K)
    return(stacked_network(x, waves))
  }
  share <- closure_share(x, K, "probability")
  reweighted_network(x, network, share, dependence_options$closure_odds)
}

reweighted_network <- function(x, network, ...) {
  relations <- Map(function(part, relation) {
    part$terms <- relation$homophily$terms
    origins <- relation$cautious_origins
    weights <- fresh_weights(part, relation$face_value, origins, ...)
    replace(fresh_relation(part, weights), "distinct", relation$distinct)
  }, relations_of(x), network$relations)
  reweighted <- joint_network(x, relations, network$order)
  reweighted$old_ties <- network[["old_ties"]]
  with_shares(reweighted, x, network$shares)
}

# The `network` with the ratios of homophily and the shares that a run gives.
# The ties keep their weights.
network_given <- function(network, x, run) {
  if (has_waves(x)) {
    given <- stacked_network(x, Map(function(wave, part, rows) {
      network_given(wave, part, run_among(run, rows, length(wave$powers)))
    }, network$waves, waves_of(x), wave_rows(x)))
    return(replace(network, names(given), given))
  }
  shares <- attribute_shares(x, run$membership)
  network$cautious <- NULL
  shares$terms <- network$shares$terms
  if (is.null(shares$terms)) shares$terms <- network_terms(network)
  layers <- layer_relations(x)
  parts <- unname(relations_of(x))
  network$relations <- lapply(seq_along(parts), function(r) {
    if (!is.null(run$drawn_counts)) {
      K <- ncol(run$membership)
      run$drawn_counts <- sum_layers(run$drawn_counts, K, layers == r)
    }
    relation_given(network$relations[[r]], parts[[r]], run)
  })
  with_start_weights(with_shares(network, x, shares))
}

# `shares` are from attribute_shares(), with the `terms` that suit a single
# community. Evidence is still measured from that, by adding the `head_start`.
with_shares <- function(network, x, shares) {
  if (is.null(shares)) {
    return(network)
  }
  one <- rep(1L, nrow(x$nodes))
  leads <- Map(function(part, relation, plain) {
    scaler <- margin_scaler(part, margin_groups(part, relation$weights, one))
    scaler(relation$homophily$terms)$value - scaler(plain)$value
  }, relations_of(x), network$relations, shares$terms)
  network$shares <- shares
  network$log_shares <- shares$log_shares
  network$head_start <- sum(unlist(leads)) - shares$cost
  network
}

# Starts know one matrix, of `weights`, and seek communities that prefer
# themselves. So each layer counts by its `emphasis`, in units that keep the
# variance of a count. Nor do they know homophily, and would find the
# attributes: a tie counts the less, the more its ratio explains it. The
# singular `vectors` of the weights are kept once start_source() has found them.
with_start_weights <- function(network, emphasis = network[["emphasis"]],
                               thinning = search_options$thinning) {
  if (has_waves(network)) {
    if (is.null(emphasis)) emphasis <- list(NULL)
    waves <- Map(with_start_weights, network$waves, emphasis, thinning)
    started <- stacked_network(network, waves)
    return(replace(network, names(started), started))
  }
  weights <- lapply(network$relations, function(relation) {
    A <- relation$weights
    if (!is.null(relation$homophily)) {
      kept <- A@x / tie_multipliers(relation$homophily, A)^thinning
      A@x <- kept * (sum(A@x) / sum(kept))
    }
    A
  })
  if (!is.null(emphasis)) {
    weights <- emphasised(weights, network$relations, emphasis)
  }
  network$emphasis <- emphasis
  network$weights <- Reduce(merge_sparse, weights)
  network$vectors <- new.env(parent = emptyenv())
  network
}

emphasised <- function(weights, relations, emphasis) {
  layers <- lengths(lapply(relations, `[[`, "layers"))
  emphasis <- split(emphasis, rep(seq_along(layers), layers))
  factors <- Map(`[`, emphasis, lapply(relations, `[[`, "band"))
  moment <- function(power) {
    sum(unlist(Map(function(A, by) sum(A@x * by^power), weights, factors)))
  }
  unit <- moment(1) / moment(2)
  Map(function(A, by) {
    A@x <- A@x * by * unit
    if (all(by > 0)) A else some_ties(A, which(A@x > 0))
  }, weights, factors)
}
