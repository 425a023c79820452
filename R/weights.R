# A survey as the search takes it. A weighted wave has its `relations`, from
# weights-relation.R, and the weights of all their names. A weighted network has
# those `waves`, and what they hold together. Beside a `network`, `x` is the
# survey that was weighted, and beside a `wave` it is that wave of the survey.

# The weights are raised to a `power`, which may be a list with those of each
# wave's relations.
weighted_network <- function(x, specification, power = 1) {
  waves <- Map(weighted_wave, x$waves, list(specification), power)
  stacked_network(waves, x$present)
}

weighted_wave <- function(x, specification, power) {
  relations <- Map(
    weighted_relation, x$relations, list(specification), power,
    overlap_discounts(x$relations)
  )
  old <- old_ties(x$relations, field_of(relations, "distinct"))
  wave <- with_relations(wave_layout(x, old), relations)
  wave$power <- rep_len(power, length(relations))
  wave$dependence <- specification$dependence
  wave_start_weights(wave)
}

# The network of the one relation `x` under these `weights`: see new_relation().
new_network <- function(x, weights, ...) {
  layout <- wave_layout(new_wave(list(x), store = x[["store"]]))
  by_itself(with_relations(layout, list(new_relation(x, weights, ...))))
}

# What all weights of a wave share.
wave_layout <- function(x, old_ties = NULL, order = order_names(x)) {
  list(
    adjacency = x$adjacency, ties = length(x$adjacency@x), time = x$time,
    person = x$person, store = x$store, order = order, old_ties = old_ties
  )
}

# The `wave`, or its layout, with the weights of these `relations`. The names
# are put in the order of the wave's ties, as `Names` in src/core/model/layers.h
# has them.
with_relations <- function(wave, relations) {
  relations <- unname(relations)
  of_names <- function(field) {
    in_turn(lapply(relations, `[[`, field), wave$order)
  }
  layers <- sum(lengths(lapply(relations, `[[`, "layers")))
  own <- list(
    relations = relations, first = of_names("first"),
    second = of_names("second"), direct = of_names("direct"),
    powers = rep(1, layers), log_shares = NULL, head_start = 0
  )
  replace(wave, names(own), own)
}

# The `place` of each name among those of all relations, where each tie's names
# `start`, and their `layer` and reported `weight`.
order_names <- function(x) {
  parts <- unname(x$relations)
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
  combined(values, function(values) unlist(values)[order$place])
}

# From the weighted `waves`, and who is `present` in each.
stacked_network <- function(waves, present) {
  relations <- do.call(c, lapply(waves, `[[`, "relations"))
  emphasis <- lapply(waves, `[[`, "emphasis")
  network <- list(
    waves = waves, present = present, relations = relations,
    ties = sum(field_of(waves, "ties")), powers = field_of(waves, "powers"),
    head_start = sum(field_of(waves, "head_start")),
    power = lapply(waves, `[[`, "power"),
    emphasis = if (length(unlist(emphasis))) emphasis,
    degree_corrected = relations[[1L]]$degree_corrected,
    dependence = waves[[1L]][["dependence"]], store = waves[[1L]]$store
  )
  # Reweighted networks have no start weights: they serve only runs that are
  # carried on.
  if (is.null(waves[[1L]][["weights"]])) {
    return(network)
  }
  starts <- combined(waves, added_start_weights)
  c(network, starts[c("weights", "cell_weights", "node", "vectors")])
}

# The `network` with other `waves`. It keeps what the search has added to it.
restacked <- function(network, waves) {
  stacked <- stacked_network(waves, network$present)
  replace(network, names(stacked), stacked)
}

# The network of one weighted `wave`, as if there were no other. NULL stays so.
by_itself <- function(wave) {
  if (!is.null(wave)) {
    n <- length(wave$person)
    wave[c("time", "person", "old_ties")] <- list(1L, seq_len(n), NULL)
    stacked_network(list(wave), matrix(TRUE, n, 1L))
  }
}

# Other weights of the same ties -----------------------------------------------

# A weighted_network() under the weights that would suit a network without
# communities. NULL without dependence.
cautious_network <- function(x, network) {
  if (network$dependence) {
    stacked_network(Map(cautious_wave, x$waves, network$waves), x$present)
  }
}

# The `wave` may hold it already. Without dependence it is the same.
cautious_wave <- function(x, wave) {
  if (!is.null(wave[["cautious"]])) {
    wave$cautious
  } else if (wave$dependence) {
    reweighted_wave(x, wave, closure_share(x, 2L, "evidence"))
  } else {
    wave
  }
}

# The cautious weights, as the probabilities of K labels need them.
calibrated_network <- function(x, network, K) {
  stacked_network(Map(function(own, wave) {
    share <- closure_share(own, K, "probability")
    reweighted_wave(own, wave, share, dependence_options$closure_odds)
  }, x$waves, network$waves), x$present)
}

reweighted_wave <- function(x, wave, ...) {
  relations <- Map(function(part, relation) {
    part$terms <- relation$homophily$terms
    origins <- relation$cautious_origins
    weights <- fresh_weights(part, relation$face_value, origins, ...)
    replace(fresh_relation(part, weights), "distinct", relation$distinct)
  }, x$relations, wave$relations)
  layout <- wave_layout(x, wave$old_ties, wave$order)
  with_shares(with_relations(layout, relations), x, wave$shares)
}

# The `wave` in which the `chosen` relations have the weights of an `other`.
with_relations_of <- function(wave, other, chosen) {
  relations <- wave$relations
  relations[chosen] <- Map(function(own, new) {
    replace(own, names(new), new)
  }, relations[chosen], other$relations[chosen])
  with_relations(wave, relations)
}

# Homophily --------------------------------------------------------------------

has_homophily <- function(network) {
  length(network$relations[[1L]]$homophily$terms) > 0L
}

# The terms of each relation, with its ratios.
network_terms <- function(network) {
  lapply(network$relations, function(relation) relation$homophily$terms)
}

# The `network` with the ratios of homophily and the shares that a run gives.
# The ties keep their weights.
network_given <- function(network, x, run) {
  restacked(network, Map(function(wave, own, rows) {
    wave_given(wave, own, run_among(run, rows, length(wave$powers)))
  }, network$waves, x$waves, wave_rows(x)))
}

wave_given <- function(wave, x, run) {
  shares <- attribute_shares(x, run$membership)
  wave$cautious <- NULL
  shares$terms <- wave$shares$terms
  if (is.null(shares$terms)) shares$terms <- network_terms(wave)
  layers <- layer_relations(x)
  wave$relations <- lapply(seq_along(x$relations), function(r) {
    if (!is.null(run$drawn_counts)) {
      K <- ncol(run$membership)
      run$drawn_counts <- sum_layers(run$drawn_counts, K, layers == r)
    }
    relation_given(wave$relations[[r]], x$relations[[r]], run)
  })
  wave_start_weights(with_shares(wave, x, shares))
}

# `shares` are from attribute_shares(), with the `terms` that suit a single
# community. Evidence is still measured from that, by adding the `head_start`.
with_shares <- function(wave, x, shares) {
  if (is.null(shares)) {
    return(wave)
  }
  one <- rep(1L, nrow(x$nodes))
  leads <- Map(function(part, relation, plain) {
    scaler <- margin_scaler(part, margin_groups(part, relation$weights, one))
    scaler(relation$homophily$terms)$value - scaler(plain)$value
  }, x$relations, wave$relations, shares$terms)
  wave$shares <- shares
  wave$log_shares <- shares$log_shares
  wave$head_start <- sum(unlist(leads)) - shares$cost
  wave
}

# The weights of starts --------------------------------------------------------

# The `emphasis` is NULL, or a list with that of each wave.
with_start_weights <- function(network, emphasis = network[["emphasis"]],
                               thinning = search_options$thinning) {
  if (is.null(emphasis)) emphasis <- list(NULL)
  restacked(network, Map(wave_start_weights, network$waves, emphasis, thinning))
}

# Starts know one matrix, of `weights`, and seek communities that prefer
# themselves. So each layer counts by its `emphasis`, in units that keep the
# variance of a count. Nor do they know homophily, and would find the
# attributes: a tie counts the less, the more its ratio explains it. The
# singular `vectors` of the weights are kept once they have been found.
wave_start_weights <- function(wave, emphasis = wave[["emphasis"]],
                               thinning = search_options$thinning) {
  weights <- lapply(wave$relations, function(relation) {
    A <- relation$weights
    if (has_homophily(wave)) {
      kept <- A@x / tie_multipliers(relation$homophily, A)^thinning
      A@x <- kept * (sum(A@x) / sum(kept))
    }
    A
  })
  if (!is.null(emphasis)) {
    weights <- emphasised(weights, wave$relations, emphasis)
  }
  wave$emphasis <- emphasis
  wave$weights <- wave$cell_weights <- Reduce(merge_sparse, weights)
  wave$node <- seq_along(wave$person)
  wave$vectors <- new.env(parent = emptyenv())
  wave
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

# Starts are sought in the `weights` of all `waves` together, whose nodes are
# people. `node` is that of each cell, and `cell_weights` keep the waves apart.
added_start_weights <- function(waves) {
  person <- field_of(waves, "person")
  node <- match(person, unique(person))
  A <- block_diagonal(lapply(waves, `[[`, "weights"))
  weights <- Matrix::sparseMatrix(
    node[A@i + 1L], node[tie_targets(A)],
    x = A@x, dims = rep(max(node), 2L)
  )
  list(
    weights = weights, cell_weights = A, node = node,
    vectors = new.env(parent = emptyenv())
  )
}

# What is fitted ---------------------------------------------------------------

# Arguments alone choose the specification, and the fit stores it.
# Copying makes some nodes popular, so with dependence the labels always allow
# for popularity. The estimates do only if they are `degree_corrected`.
new_specification <- function(degree_corrected, dependence) {
  list(popularity = degree_corrected || dependence, dependence = dependence)
}

# Fits from before version 1.2.0 have none.
describe_specification <- function(specification) {
  if (is.null(specification)) {
    return(character())
  }
  followed <- c(
    if (specification$popularity) "popularity",
    if (length(specification[["homophily"]]) > 0L) "homophily", "B^lambda"
  )
  paste0(
    "Names follow ", list_of(followed), ", and ",
    if (specification$dependence) {
      "count by their chance of being fresh"
    } else {
      "are independent"
    }
  )
}

check_likelihood_cells <- function(x, K) {
  check_dense(
    max(length(x$adjacency@x), nrow(x$adjacency)), K, "method = \"likelihood\"",
    "Use fewer communities, or method = \"moments\"."
  )
}
