# One fit from those of pooled classes. No pair crosses two classes, so its
# matrices over communities are sparse. One who changes class leaves the fit of
# one and joins that of another.

# `fits` are those of the classes of the survey `x`, which have these `cells`.
# Communities that the user has `named` keep their names.
bind_classes <- function(fits, x, cells, named) {
  K <- unname(field_of(fits, "K"))
  own <- consecutive(K)
  communities <- unname(field_of(fits, "communities"))
  if (!named) communities <- class_communities(names(fits), K)
  of_cells <- function(field) lapply(fits, `[[`, field)
  tied <- Filter(function(fit) length(network_fits(fit)) > 0L, fits)
  shared <- c("method", "degree_corrected", "dependence", "specification")
  fit <- c(tied[[1L]][intersect(shared, names(tied[[1L]]))], list(
    K = sum(K), communities = communities, network = x,
    labels = bound_labels(of_cells("labels"), cells, K),
    no_evidence = bound_values(of_cells("no_evidence"), cells)
  ))
  if (!is.null(tied[[1L]][["membership"]])) {
    titles <- list(cell_table(x)$name, communities)
    fit$membership <- bound_blocks(of_cells("membership"), cells, own, titles)
    fit$converged <- all(field_of(tied, "converged"))
    fit$sweeps <- max(field_of(tied, "sweeps"))
    fit$evidence <- sum(field_of(tied, "evidence"))
  }
  waves <- cells_by_wave(x)
  time <- rep(seq_along(waves), lengths(waves))
  class <- rep(seq_along(K), K)[fit$labels]
  times <- lapply(cells, function(at) unique(time[at]))
  fit$estimates <- Map(function(networks, wave) {
    local <- vapply(times, match, 1L, x = wave)
    there <- which(!is.na(local))
    nodes <- split(seq_along(waves[[wave]]), class[waves[[wave]]])
    Map(function(network, r) {
      parts <- Map(network_view, fits[there], local[there], r)
      bind_estimates(parts, network, fits[there], nodes, own[there], fit)
    }, networks, seq_along(networks))
  }, networks_in(x), seq_along(waves))
  table <- data.frame(
    people = lengths(lapply(of_cells("network"), people_of)),
    waves = lengths(times), K = K
  )
  fit$classes <- with_class_columns(table, x, vapply(cells, min, 1L))
  c(fit, bind_moves(fits, times, own, fit))
}

# The estimates of one `network`, or NULL if it has no tie. `parts` has the fit
# of each class that is in it, or NULL if that has no tie there. Those have the
# whole `fits`, these `nodes`, and their `own` of the communities of `fit`.
bind_estimates <- function(parts, network, fits, nodes, own, fit) {
  tied <- Filter(Negate(is.null), parts)
  if (length(tied) == 0L) {
    return(NULL)
  }
  K <- unname(lengths(own))
  parts <- Map(function(part, at, K) {
    responded <- network$nodes$responded[at]
    if (is.null(part)) tieless_estimates(responded, K) else part
  }, parts, nodes, K)
  each <- function(field) lapply(parts, `[[`, field)
  titles <- fit$communities[unlist(own)]
  blocks <- consecutive(K)
  estimates <- list(
    among = unlist(own), network = network, fits = tied,
    B = bound_blocks(each("B"), blocks, blocks, list(titles, titles)),
    rates = bound_blocks(
      each("rates"), nodes, blocks, list(node_names(network), titles)
    ),
    classes = class_table(network, nodes, fits)
  )
  estimates$own_communities <- unique(field_of(tied, "own_communities"))
  for (parm in node_parameters(fit)) {
    estimates[[parm]] <- bound_values(each(parm), nodes)
  }
  if (!is.null(tied[[1L]][["log_likelihood"]])) {
    estimates$log_likelihood <- sum(field_of(tied, "log_likelihood"))
  }
  if (isTRUE(fit[["dependence"]])) {
    ties <- count_ties(lapply(tied, `[[`, "network"))
    shares <- vapply(tied, `[[`, tied[[1L]]$mechanisms, "mechanisms")
    estimates$mechanisms <- drop(shares %*% ties) / sum(ties)
  }
  estimates$ranks <- rank_table(network, blocks_of(estimates))
  estimates
}

# Of a class with K communities, whose nodes named nobody if they `responded`.
tieless_estimates <- function(responded, K) {
  known <- ifelse(responded, 1, NA)
  list(
    B = matrix(1, K, K), theta = 0 * known, lambda = known,
    rates = matrix(0 * known, length(known), K),
    popularity = rep(1, length(known))
  )
}

# A row for each class of the `network`, which has these `nodes` and `fits`.
class_table <- function(network, nodes, fits) {
  total <- function(values) vapply(nodes, function(at) sum(values[at]), 1L)
  table <- data.frame(
    nodes = lengths(nodes), respondents = total(network$nodes$responded),
    ties = total(ties_sent(network$adjacency)), K = field_of(fits, "K")
  )
  if (length(field_of(fits, "selection")) > 0L) {
    table$plausible <- vapply(fits, function(fit) {
      toString(sort(union(fit$K, fit[["selection"]]$plausible)))
    }, "")
  }
  with_class_columns(table, network, vapply(nodes, min, 1L))
}

# The `flows`, and who `moved` with its prior. A class answers for those who
# stayed in it. The others have surely moved. The classes have these `times`.
bind_moves <- function(fits, times, own, fit) {
  present <- presence_of(fit$network)
  cell <- by_wave(seq_along(fit$labels), present, places_of(fit$network))
  class <- community_classes(fit)[fit$labels]
  people <- lapply(fits, function(part) people_of(part$network))
  owner <- rep(seq_along(people), lengths(people))
  rows <- split(match(unlist(people), rownames(present)), owner)
  moved <- matrix(NA_real_, nrow(present), ncol(present) - 1L)
  prior <- array(1 / 2, dim(moved))
  is_fitted <- lengths(lapply(fits, `[[`, "moved")) > 0L
  flows <- vector("list", ncol(moved))
  for (step in seq_along(flows)) {
    local <- vapply(times, function(time) match(step + 0:1, time), 1:2)
    there <- which(!is.na(colSums(local)) & is_fitted)
    for (k in there) {
      stayed <- which(!is.na(fits[[k]]$moved[, local[1L, k]]))
      at <- rows[[k]][stayed]
      moved[at, step] <- fits[[k]]$moved[stayed, local[1L, k]]
      prior[at, step] <- fits[[k]]$move_prior[stayed, local[1L, k]]
    }
    rest <- which(class[cell[, step]] != class[cell[, step + 1L]])
    moved[rest, step] <- 1
    ends <- lapply(step + 0:1, function(time) {
      fit$membership[cell[rest, time], , drop = FALSE]
    })
    inside <- lapply(there, function(k) fits[[k]]$flows[[local[1L, k]]])
    titles <- rep(list(fit$communities), 2L)
    flows[[step]] <- bound_blocks(inside, own[there], own[there], titles) +
      Matrix::crossprod(ends[[1L]], ends[[2L]])
  }
  list(flows = flows, moved = moved, move_prior = prior)
}
