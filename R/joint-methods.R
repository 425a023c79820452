# What a joint fit answers by asking the fit of each relation.

#' @rdname nsbm_joint
#' @inheritParams tidy.nsbm_fit
#' @method tidy nsbm_joint
#' @export
# nolint start: object_name_linter. The names of these arguments are broom's.
tidy.nsbm_joint <- function(x, parm = "B", conf.int = TRUE, conf.level = 0.95,
                            ...) {
  # nolint end
  fit <- open_joint(x)
  if (identical(parm, "relation")) {
    ignore_dots(...)
    level <- if (check_flag(conf.int)) check_level(conf.level)
    return(relations_at(fit, level))
  }
  fits <- fit$fits
  ranked <- !vapply(fits, function(part) is.null(part[["ranks"]]), NA)
  if (identical(parm, "rank") && any(ranked)) fits <- fits[ranked]
  stack_tables(lapply(fits, tidy, parm, conf.int, conf.level, ...), "relation")
}

#' @rdname nsbm_joint
#' @method glance nsbm_joint
#' @export
glance.nsbm_joint <- function(x, ...) {
  fit <- open_joint(x)
  ignore_dots(...)
  counts <- network_counts(joined_network(fit$network))
  counts$ties <- sum(fit$relations$ties)
  data.frame(
    method = fit$method, degree_corrected = fit$degree_corrected, K = fit$K,
    relations = length(fit$fits), counts, evidence = fit$evidence,
    converged = fit$converged
  )
}

#' @rdname nsbm_joint
#' @method augment nsbm_joint
#' @export
augment.nsbm_joint <- function(x, data = NULL, by = NULL, ...) {
  fit <- with_unseen(open_joint(x))
  ignore_dots(...)
  totals <- Map(function(network, title) {
    columns <- weight_columns(network)
    stats::setNames(columns, paste(names(columns), title, sep = "_"))
  }, unname(unclass(fit$network)), names(fit$network))
  columns <- c(
    list(
      .cluster = as_cluster(fit$labels, fit),
      .probability = label_probability(fit), .no_evidence = fit$no_evidence
    ),
    unlist(totals, recursive = FALSE)
  )
  add_node_columns(columns, joined_network(fit$network)$nodes, data, by)
}

#' @rdname nsbm_joint
#' @export
update.nsbm_joint <- function(object, ...) {
  fit_again(open_joint(object), list(...))
}

#' @rdname nsbm_joint
#' @inheritParams simulate.nsbm_fit
#' @export
simulate.nsbm_joint <- function(object, nsim = 1, seed = NULL, ...) {
  fit <- open_joint(object)
  check_no_dots(...)
  simulations(fit, nsim, seed, sampler_of)
}

# A function that draws a network from a fit, or relations from a joint fit.
sampler_of <- function(fit) {
  if (!inherits(fit, "nsbm_joint")) {
    return(network_sampler(open_fit(fit)))
  }
  draws <- lapply(fit$fits, sampler_of)
  function() new_relations(lapply(draws, function(draw) draw()))
}

# Those of a joint fit or a panel.
fits_of <- function(object) {
  fit <- if (is_panel(object)) open_panel(object) else open_joint(object)
  with_unseen(fit)$fits
}

#' @rdname nsbm_joint
#' @export
coef.nsbm_joint <- function(object, ...) {
  lapply(fits_of(object), stats::coef, ...)
}

#' @rdname nsbm_joint
#' @export
fitted.nsbm_joint <- function(object, ...) {
  lapply(fits_of(object), stats::fitted, ...)
}

#' @rdname nsbm_joint
#' @export
residuals.nsbm_joint <- function(object, ...) {
  lapply(fits_of(object), residuals, ...)
}

#' @rdname nsbm_joint
#' @export
predict.nsbm_joint <- function(object, ...) {
  lapply(fits_of(object), stats::predict, ...)
}

#' @rdname nsbm_joint
#' @export
confint.nsbm_joint <- function(object, parm = "B", level = 0.95, ...) {
  lapply(fits_of(object), stats::confint, parm, level, ...)
}
