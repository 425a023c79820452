#' Who names differently?
#'
#' Estimates how the nodes' attributes affect the way they name: how closely
#' they follow their community's preference (lambda), and how many names they
#' give. Each effect is a log ratio between members of the same community, with
#' a standard error.
#'
#' Use it instead of testing or regressing `fit$lambda` or `fit$theta`. Those
#' lambdas are shrunk towards 1, which hides about half of a gap, and theta
#' mostly reflects the size of the community.
#'
#' @section What is estimated:
#' For **lambda**, a respondent's names are divided among the communities as in
#' [nsbm_fit()], with a log lambda that is linear in the terms plus a normal
#' part of their own. The effects, `B` and the spread of that part maximise the
#' likelihood together. Where people prefer their own community, a ratio above 1
#' means keeping to it more: with a ratio of 2, if a boy names an outsider at
#' 0.3 times the rate of an insider, a girl does so at 0.09.
#'
#' For **names**, the log of the expected number of nominees is linear in the
#' terms, with a level for each community. Weights count for lambda, but not
#' here. Self-ties count for neither.
#'
#' The standard errors allow for any spread among respondents, and for friends
#' who are alike in both their attributes and their names. If the fit has
#' `homophily`, lambda is net of it.
#'
#' @section Limits:
#' * Lambda is scaled within each community. So an attribute that is constant
#'   within communities, such as sex in single-sex groups, is not identified. It
#'   gets `NA` and a warning of class `nsbm_warning_identification`, also if it
#'   is constant but for a few nodes whose labels were estimated. So does every
#'   effect on lambda if there is one community, or no tie between them.
#' * Lambda shows only in those who name someone. If nobody of a factor's first
#'   level does, no level can be set against it: choose another with
#'   [relevel()].
#' * The effects describe all names. A returned name, or one to a friend's
#'   friend, follows someone else's preference, so the gap in people's own
#'   preferences is larger.
#' * The labels are taken as known. Estimated ones place people where they name,
#'   which draws effects towards zero, and can invent one for an attribute that
#'   the communities follow. Fit known groups with `labels` where you have them.
#' * For an attribute that changes only slowly across a whole school, intervals
#'   can be too narrow.
#'
#' `vignette("accuracy")` measures how far these matter.
#'
#' @param fit A result of [nsbm()] or [nsbm_fit()].
#' @param formula The terms, such as `~ girl + age` or `~ sex * factor(year)`.
#'   Factors and interactions behave as in [lm()]. A node with a missing value,
#'   or blank text, is left out as a sender, and still counts as a nominee.
#' @param data A data frame of further attributes. Variables are looked for
#'   here, then in the network's nodes, then where the formula was written.
#' @param by The column of `data` that holds the nodes' names, as in
#'   [augment()][tidy.nsbm_fit].
#' @return An object of class `nsbm_effects`, for
#'   [tidy(), print() and plot()][tidy.nsbm_effects]. It is a list with:
#'   * `coefficients`, named such as `lambda[age]` and `names[age]`, and their
#'     `covariance`.
#'   * `formula` as text, the `terms`, and their `titles` for the plot.
#'   * `nobs`, `omitted`: the respondents analysed, and those who lack a value.
#'   * `notes`: what is printed below the tables.
#'
#'   Relations and waves each have their own, as [nsbm_results].
#' @examples
#' set.seed(1)
#' girl <- rep(c(TRUE, FALSE), 150)
#' x <- nsbm_simulate(K = 3, avg_degree = 6, lambda = ifelse(girl, 1.3, 0.7))
#' x$nodes$girl <- girl
#' x$nodes$age <- sample(12:16, 300, replace = TRUE)
#' effects <- nomination_effects(nsbm(x, labels = x$labels), ~ girl + age)
#' effects
#' tidy(effects)
#' plot(effects)
#' @export
nomination_effects <- function(fit, formula, data = NULL, by = NULL) {
  fit <- open_fit(fit)
  if (missing(formula)) formula <- NULL
  effects <- function(one) network_effects(one, formula, data, by)
  by_network(fit$estimates, effects, new_results)
}

network_effects <- function(fit, formula, data, by) {
  nodes <- fit$everyone$network$nodes
  responded <- nodes$responded
  design <- effect_design(formula, with_node_data(nodes, data, by), responded)
  design$rows <- match(nodes$name[design$rows], names(fit$labels))
  senders <- effect_senders(fit, design$rows)
  parts <- list(
    lambda = estimate_effects(
      lambda_effects, senders, design$columns, shows_preference(senders)
    ),
    names = estimate_effects(
      names_effects, senders, design$columns,
      senders$labels %in% senders$labels[senders$names > 0]
    )
  )
  strays <- rests_on_strays(
    design$columns, senders$labels, is_label_given(fit)[design$rows]
  )
  parts <- lapply(parts, withhold, strays, "strays")
  unclear <- identification_notes(parts, colnames(design$columns), fit$K)
  for (note in unclear) warn(note, class = "identification")
  fields <- list(
    formula = deparse1(formula), terms = colnames(design$columns),
    nobs = length(design$rows), omitted = sum(responded) - length(design$rows),
    notes = c(unclear, effect_remarks(fit, senders)), titles = design$titles
  )
  new_result(c(joint_effects(parts, fields$terms), fields), "nsbm_effects")
}

# What the nodes at `rows` sent, and could have sent, to others. The columns are
# the communities of a sender's class, among which one is its `own`.
effect_senders <- function(fit, rows) {
  parts <- class_parts(fit)
  width <- max(field_of(parts, "K"))
  n <- length(fit$labels)
  A <- Matrix::drop0(without_self_ties(unname_sparse(fit$network$adjacency)))
  ties <- symmetrise(A)
  ties@x[] <- 1
  senders <- list(
    labels = unname(fit$labels), own = rep(1L, n), names = ties_sent(A),
    counts = matrix(0, n, width), exposure = matrix(0, n, width),
    reach = rep(1, n), ties = ties
  )
  for (part in parts) {
    own <- class_senders(part)
    nodes <- part$at$nodes
    senders$own[nodes] <- part$labels
    senders$reach[nodes] <- own$reach
    senders$counts[nodes, seq_len(part$K)] <- own$counts
    senders$exposure[nodes, seq_len(part$K)] <- own$exposure
  }
  some_senders(senders, rows)
}

class_senders <- function(fit) {
  x <- fit$network
  labels <- unname(fit$labels)
  A <- Matrix::drop0(without_self_ties(unname_sparse(x$adjacency)))
  x$adjacency <- A
  popularity <- popularity_of(fit)
  membership <- as_membership(labels, fit$K)
  exposure <- expected_exposure(x, membership, popularity)
  everyone <- expected_exposure(list(adjacency = A), membership, popularity)
  counts <- block_sums(A, labels, fit$K)
  if (length(A@x)) counts <- counts / count_unit(x, labels)
  rates <- by_community(counts, labels, fit$K) /
    by_community(exposure * x$nodes$responded, labels, fit$K)
  rates <- replace(rates, is.nan(rates), 0)[labels, , drop = FALSE]
  reach <- rowSums(rates * exposure) / rowSums(rates * everyone)
  if (!is.null(fit[["homophily"]])) {
    exposure <- pmax(fit_exposure(fit), estimate_options$least_exposure)
  }
  reach[is.nan(reach)] <- 1
  list(counts = counts, exposure = exposure, reach = reach)
}

some_senders <- function(senders, rows) {
  some <- lapply(senders[names(senders) != "ties"], function(field) {
    if (is.matrix(field)) field[rows, , drop = FALSE] else field[rows]
  })
  c(some, ties = senders$ties[rows, rows, drop = FALSE])
}

# Lambda shows only in senders who name someone, and only in a community whose
# names do not all go to one place.
shows_preference <- function(senders) {
  named <- rowSums(rowsum(senders$counts, senders$labels) > 0)
  senders$names > 0 & senders$labels %in% names(named)[named > 1L]
}

# One parameter's effects, from the senders that are `informative` on it: the
# `estimate` of every column and their `covariance`, NA unless the column's
# `status` is "estimated".
estimate_effects <- function(estimator, senders, columns, informative) {
  p <- ncol(columns)
  part <- list(
    estimate = rep(NA_real_, p), covariance = matrix(NA_real_, p, p),
    status = rep("unseen", p), converged = TRUE
  )
  if (!any(informative)) {
    return(part)
  }
  of_all <- identified_columns(columns, senders$labels)
  senders <- some_senders(senders, which(informative))
  design <- identified_columns(
    columns[informative, , drop = FALSE], senders$labels
  )
  kept <- which(design$status == "estimated")
  # The formula is not at fault for these, but the senders who were left out.
  lost <- of_all$status == "estimated" & design$status != "estimated"
  part$status <- replace(design$status, lost, "vague")
  part$inside_share <- design$inside_share
  if (length(kept) == 0L) {
    return(part)
  }
  found <- estimator(senders, design$columns)
  part$estimate[kept] <- found$estimate / design$scale
  part$covariance[kept, kept] <-
    effect_covariance(found, design$columns, senders$labels, senders$ties) /
    outer(design$scale, design$scale)
  part$converged <- found$converged
  # A column that absorbs a lost one no longer means what its name says.
  mixed <- rowSums(design$absorbs[, lost, drop = FALSE]) > 0
  withhold(part, seq_len(p) %in% kept[found$vague | mixed], "vague")
}

# The `chosen` terms stay in the model, but get no number.
withhold <- function(part, chosen, status) {
  chosen <- chosen & part$status == "estimated"
  part$status[chosen] <- status
  part$estimate[chosen] <- NA
  part
}

# Lambda is estimated given the number of names, so the two are uncorrelated.
joint_effects <- function(parts, terms) {
  names <- paste0(rep(names(parts), each = length(terms)), "[", terms, "]")
  estimates <- stats::setNames(field_of(parts, "estimate"), names)
  covariance <- as.matrix(Matrix::bdiag(lapply(parts, `[[`, "covariance")))
  covariance[is.na(estimates), ] <- covariance[, is.na(estimates)] <- NA
  dimnames(covariance) <- list(names, names)
  list(coefficients = estimates, covariance = covariance)
}
