# The fit of several waves: each person's labels over time, and a fit of each
# wave.

is_panel <- function(x) inherits(x, "nsbm_panel")

# `fields` are from fit_likelihood(), with those of each wave in `waves`.
new_panel <- function(fields, x, communities, model) {
  fits <- Map(function(own, wave, cells, title) {
    if (!is.null(own)) {
      own$selection <- fields[["selection"]]
      own$settings <- settings_among(fields$settings, cells)
      own$wave <- title
      new_survey_fit(own, wave, communities, model)
    }
  }, fields$waves, unclass(x), cells_by_wave(x), names(x))
  # Beside a wave without ties or communities, no tie can show a move.
  is_blank <- lengths(fits) == 0L
  is_mute <- is_blank | lengths(lapply(fields$waves, `[[`, "groupless")) > 0L
  unknown <- is_mute[-1L] | is_mute[-length(fits)]
  fields$moved[, unknown] <- NA
  fields$flows[, rep(unknown, each = length(communities))] <- 0
  panel_of(fields, fits[!is_blank], x, communities, model)
}

# `fields` has the `labels`, `membership` and `no_evidence` of the cells, who
# `moved` with its `move_prior`, and the `flows` of the steps side by side.
panel_of <- function(fields, fits, x, communities, model) {
  present <- presence_of(x)
  places <- places_of(x)
  K <- length(communities)
  steps <- step_names(names(x))
  membership <- matrix(NA_real_, length(present), K)
  membership[places, ] <- fields$membership
  membership <- aperm(array(membership, c(dim(present), K)), c(1L, 3L, 2L))
  dimnames(membership) <- list(rownames(present), communities, names(x))
  stayed <- present[, -1L, drop = FALSE] & present[, -length(x), drop = FALSE]
  moved <- ifelse(stayed, pmin(fields$moved, 1), NA_real_)
  colnames(moved) <- steps
  flows <- array(
    fields$flows, c(K, K, length(steps)),
    list(from = communities, to = communities, step = steps)
  )
  told <- by_wave(!fields$no_evidence, present, places)
  shared <- c(
    "classes", "selection", "search", "evidence", "converged", "specification",
    "dependence", "settings"
  )
  fit <- c(list(
    K = K, communities = communities,
    labels = by_wave(fields$labels, present, places), membership = membership,
    no_evidence = rowSums(told, na.rm = TRUE) == 0L, moved = moved,
    flows = flows, transitions = transition_chances(flows),
    steps = step_table(moved, fields$move_prior, present),
    changes = change_table(fits), posterior = fields["move_prior"],
    fits = fits, method = model$method,
    degree_corrected = model$degree_corrected, network = x
  ), fields[intersect(shared, names(fields))])
  if (model$dependence) fit$mechanisms <- panel_mechanisms(fits)
  new_result(fit, "nsbm_panel")
}

# The fits of a wave's relations, or its own.
fit_parts <- function(fit) {
  if (inherits(fit, "nsbm_joint")) fit$fits else list(fit)
}

# Returns and closure are shares of the new names, and `kept` is one of those
# that follow an earlier wave.
panel_mechanisms <- function(fits) {
  parts <- lapply(unname(fits), fit_parts)
  is_later <- rep(seq_along(parts) > 1L, lengths(parts))
  parts <- do.call(c, parts)
  shares <- vapply(parts, `[[`, numeric(3L), "mechanisms")
  ties <- vapply(parts, function(fit) length(fit$network$adjacency@x), 1L)
  new <- ties * (1 - shares["kept", ])
  c(
    drop(shares[c("returned", "closure"), , drop = FALSE] %*% new) / sum(new),
    kept = sum(ties * shares["kept", ]) / max(sum(ties[is_later]), 1)
  )
}

# Users can edit the result.
open_panel <- function(fit, name = deparse(substitute(fit))) {
  force(name)
  fit <- open_result(fit, "nsbm_panel", name)
  fit <- without_unseen(fit, open_waves, name)
  whole <- is_waves(fit[["network"]]) && is.list(fit[["fits"]])
  if (whole) fit$network <- open_waves(fit$network)
  if (!whole || !has_panel_shapes(fit) || !has_agreeing_waves(fit)) {
    abort_edited_fit(name)
  }
  fit
}

has_panel_shapes <- function(fit) {
  present <- presence_of(fit$network)
  people <- nrow(present)
  waves <- ncol(present)
  K <- length(fit[["communities"]])
  shaped <- function(field, ...) {
    is.numeric(fit[[field]]) && identical(dim(fit[[field]]), c(...))
  }
  all(
    identical(fit[["K"]], K), shaped("labels", people, waves),
    shaped("membership", people, K, waves), shaped("moved", people, waves - 1L),
    shaped("flows", K, K, waves - 1L), is.data.frame(fit[["steps"]]),
    is.data.frame(fit[["changes"]]), is.list(fit[["posterior"]]) &&
      has_shape(fit$posterior$move_prior, people, waves - 1L)
  ) && identical(!is.na(fit$labels), present) &&
    all(fit$labels[present] %in% seq_len(K))
}

has_agreeing_waves <- function(fit) {
  agrees <- function(own, wave) {
    is_fit(own) && wave %in% colnames(fit$labels) && identical(
      own$communities[own$labels],
      fit$communities[fit$labels[, wave][names(own$labels)]]
    )
  }
  length(names(fit$fits)) > 0L &&
    all(unlist(Map(agrees, fit$fits, names(fit$fits))))
}
