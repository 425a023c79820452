# The engine of a pooled fit, which asks `own`, the engine of its classes.
# engine.R says what each element is for.

pooled_engine <- function(own) {
  sampler <- function(fit) pooled_sampler(fit, own)
  utils::modifyList(own, list(
    valid_fields = function(fit) valid_pooled_fields(fit, own),
    intervals = function(...) pooled_intervals(..., own = own),
    log_likelihood = pooled_likelihood,
    fit_columns = function(fit) likelihood_columns(fit, pooled_likelihood(fit)),
    sampler = sampler,
    statistics = function(fit, nsim) drawn_statistics(fit, nsim, sampler(fit)),
    conditional_means = function(...) pooled_means(..., own = own),
    describe = describe_pooled,
    cautions = function(fit) pooled_cautions(fit, own)
  ))
}

# The plausible numbers of communities are in `$classes`, and homophily is
# reported for all together.
pooled_cautions <- function(fit, own) {
  notes <- lapply(fit$fits, function(part) {
    setdiff(own$cautions(part), c(
      plausible_note(part$selection$plausible),
      homophily_cautions(part[["homophily"]])
    ))
  })
  c(
    homophily_cautions(fit[["homophily"]]),
    notes_by_class(notes, class_word(fit$network))
  )
}

# For each of `$fits`, the positions of its `nodes` and `communities`.
class_places <- function(fit) {
  nodes <- lapply(fit$fits, function(part) names(part$labels))
  owner <- factor(rep(seq_along(nodes), lengths(nodes)), seq_along(nodes))
  nodes <- split(match(unlist(nodes), names(fit$labels)), owner)
  Map(function(part, title, nodes) {
    communities <- match(paste0(title, ":", part$communities), fit$communities)
    list(nodes = nodes, communities = communities)
  }, fit$fits, names(fit$fits), nodes)
}

valid_pooled_fields <- function(fit, own) {
  fits <- fit[["fits"]]
  is_whole <- function(part) {
    inherits(part, "nsbm_fit") && all(valid_shared_fields(part)) &&
      all(own$valid_fields(part))
  }
  agrees <- function(part, at) {
    !anyNA(at, recursive = TRUE) &&
      all(fit$labels[at$nodes] == at$communities[part$labels])
  }
  whole <- is.list(fits) && !is.null(names(fits)) &&
    all(vapply(fits, is_whole, NA))
  c(
    fits = whole, classes = is.data.frame(fit[["classes"]]),
    labels = whole && all(unlist(Map(agrees, fits, class_places(fit)))),
    membership = has_shape(fit$membership, length(fit$labels), fit$K)
  )
}

pooled_intervals <- function(fit, parm, level, own) {
  estimate <- unname(estimate_of(fit, parm))
  of_blocks <- is.matrix(estimate)
  parts <- lapply(fit$fits, own$intervals, parm, level)
  places <- class_places(fit)
  lapply(c(lower = 1L, upper = 2L), function(side) {
    ends <- if (of_blocks) estimate else NA * estimate
    # A class without a fit has no intervals.
    if (parm == "strength") diag(ends) <- NA
    for (part in seq_along(parts)) {
      at <- places[[part]]
      if (of_blocks) {
        ends[at$communities, at$communities] <- parts[[part]][[side]]
      } else {
        ends[at$nodes] <- parts[[part]][[side]]
      }
    }
    ends
  })
}

pooled_likelihood <- function(fit) {
  parts <- lapply(fit$fits, likelihood_value)
  total <- function(name) sum(unlist(lapply(parts, attr, name)))
  structure(
    fit$log_likelihood,
    df = total("df"), nobs = total("nobs"), class = "logLik"
  )
}

pooled_sampler <- function(fit, own) {
  draws <- lapply(fit$fits, function(part) {
    part$network <- validate_nominations(part$network)
    own$sampler(part)
  })
  nodes <- field_of(class_places(fit), "nodes")
  A <- fit$network$adjacency
  function() {
    ties <- Matrix::bdiag(lapply(draws, function(draw) unname_sparse(draw())))
    Matrix::sparseMatrix(
      nodes[ties@i + 1L], nodes[tie_targets(ties)],
      x = ties@x, dims = dim(A), dimnames = dimnames(A)
    )
  }
}

pooled_means <- function(fit, from, to, own) {
  means <- block_means(fit, from, to)
  places <- class_places(fit)
  for (part in seq_along(places)) {
    senders <- match(from, places[[part]]$nodes)
    targets <- match(to, places[[part]]$nodes)
    inside <- which(!is.na(senders) & !is.na(targets))
    if (length(inside) > 0L) {
      means[inside] <- own$conditional_means(
        fit$fits[[part]], senders[inside], targets[inside]
      )
    }
  }
  means
}

describe_pooled <- function(fit) {
  paste(
    "Each", quoted(class_word(fit$network)), "is fitted by itself:",
    big_number(nrow(fit$classes)), "in all"
  )
}
