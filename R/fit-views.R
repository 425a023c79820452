# What users get and store of the one fit that fit-model.R describes. A panel
# has a view of each wave in `$fits`, a joint fit one of each relation, and a
# pooled fit one of each class. open_fit() is the way back.

as_view <- function(fit) {
  waves <- Map(function(estimates, time) {
    fits <- lapply(seq_along(estimates), network_view, fit = fit, time = time)
    names(fits) <- names(estimates)
    fits <- Filter(Negate(is.null), fits)
    wave <- waves_in(fit$network)[[time]]
    if (length(fits) > 0L) joined_parts(fits, joint_view, wave)
  }, fit$estimates, seq_along(fit$estimates))
  joined_parts(waves, panel_view, fit)
}

# What describes the whole fit, and so every view of it.
whole_fields <- c(
  "K", "communities", "method", "degree_corrected", "dependence",
  "specification", "selection", "search", "evidence", "converged", "sweeps",
  "settings", "spans_classes"
)

fields_of <- function(fit, fields) {
  unclass(fit)[intersect(fields, names(fit))]
}

# Of relation number `r` in the wave of this `time`, or NULL if it has no tie.
# Pooled classes that are not in that wave have no communities there.
network_view <- function(fit, time, r) {
  estimates <- fit$estimates[[time]]
  own <- estimates[[r]]
  if (is.null(own)) {
    return(NULL)
  }
  view <- fields_of(fit, c(whole_fields, "labels", "membership", "no_evidence"))
  cells <- cells_by_wave(fit$network)[[time]]
  view <- c(with_rows(view, cells), own[names(own) != "among"])
  if (length(own[["among"]]) %in% seq_len(fit$K - 1L)) {
    view$labels <- match(view$labels, own$among)
    view$membership <- view$membership[, own$among, drop = FALSE]
    view$communities <- view$communities[own$among]
    view$K <- length(own$among)
  }
  view <- with_node_names(view, node_names(own$network))
  view$family <- weight_family(own$network$adjacency)
  view$joint <- names(Filter(Negate(is.null), estimates))
  view$wave <- names(fit$estimates)[time]
  if (anyNA(view$labels)) view$unseen <- names(which(is.na(view$labels)))
  new_result(view, c(if (!is.null(own[["classes"]])) "nsbm_pooled", "nsbm_fit"))
}

with_node_names <- function(view, nodes) {
  for (field in intersect(node_fields, names(view))) {
    if (is.null(dim(view[[field]]))) {
      if (!is.null(view[[field]])) names(view[[field]]) <- nodes
    } else {
      dimnames(view[[field]]) <- list(nodes, view$communities)
    }
  }
  dimnames(view$B) <- list(view$communities, view$communities)
  view
}

#' The joint fit of several relations
#'
#' [nsbm()] gives this for [as_relations()]. The communities are shared. Each
#' relation has its own `B`, popularities, homophily and shares of copied names,
#' so one may keep within the communities, another run between them, and a third
#' say nothing. A pair that is tied in several relations counts for less in each
#' as far as those copy each other, and a relation given twice counts once.
#'
#' @section Fields:
#' * `K`, `communities`, `labels`, `membership`, `selection`, and for pooled
#'   classes `classes`: as in any fit.
#' * `fits`: an ordinary fit of each relation that has a tie, which holds the
#'   joint labels. `update()` fits one of them alone.
#' * `relations`: a row for each relation, with its number of `ties` and
#'   * `inside`: the share of its weight within the communities;
#'   * `estimate`, `std.error`, `conf.low` and `conf.high`: the log of how many
#'     times likelier a name is to go to a given member of the sender's
#'     community than to an equally popular outsider, with a 95% interval;
#'   * `direction`: `"within"`, `"between"`, or `"none"` if that holds 0;
#'   * `share`: its part of all that the ties tell about the labels, or `NA` if
#'     they tell nothing;
#'   * `own_communities`: whether it has clear communities that the joint ones
#'     miss, of which a warning of class `nsbm_warning_relation` tells.
#' * `network`: the relations.
#'
#' @section Verbs:
#' Every verb of a fit takes it. Where each relation has its own answer, that
#' comes as a list by relation, or from [tidy()][tidy.nsbm_fit] as one table
#' with a column `relation`.
#' @seealso [plot.nsbm_fit()] and `vignette("relations")`.
#' @examples
#' set.seed(1)
#' friend <- nomination_simulate(n = 150, beta = 0.1, avg_degree = 5)
#' apart <- outer(friend$labels, friend$labels, "!=")
#' dislike <- apart & runif(150^2) < 0.02
#' fit <- nsbm(as_relations(list(friend = friend, dislike = dislike)))
#' fit
#' tidy(fit, "relation")
#' head(augment(fit))
#' fit$fits$dislike$B
#' @name nsbm_joint
#' @evalNamespace shared_methods()
NULL

# From the views of the relations in `x` that have a tie.
joint_view <- function(fits, x) {
  view <- fields_of(fits[[1L]], c(
    whole_fields, "labels", "membership", "no_evidence", "classes", "unseen",
    "wave"
  ))
  if (!is.null(view[["classes"]])) {
    class <- community_classes(view)[view$labels[wave_nodes(x)$responded]]
    view$classes$respondents <- tabulate(class, nrow(view$classes))
    ties <- lapply(fits, function(one) one$classes$ties)
    view$classes$ties <- Reduce(`+`, ties)
  }
  fields <- list(fits = fits, relations = relation_table(fits), network = x)
  new_result(c(view, fields), "nsbm_joint")
}

#' The fit of several waves
#'
#' [nsbm()] gives this for [as_waves()]. Each person's labels form a Markov
#' chain over the waves, so a label rests on the ties of all waves and a move
#' needs evidence. `K` is chosen once. A community keeps its number and colour,
#' and may be empty before it forms or after it dissolves. Each wave has its own
#' `B`, popularities and homophily.
#'
#' A tie that is kept from the last wave is a copy, and hardly counts as a name.
#' But whether a tie was kept or dropped tells whether the two still share a
#' community. A tie is remembered through a wave that either of them missed.
#'
#' If a wave shows no communities, and its new names do not keep to those of the
#' other waves, `print()` says that they have dissolved, or not yet formed. That
#' wave has the labels of the nearest one with communities, so its `B` and the
#' test of change describe those groups. The probabilities are even there, and
#' no moves into or out of it are counted.
#'
#' `labels` may be an attribute, a value for each person, which then holds in
#' all waves, or a table of people by waves. Those that are `NA` are inferred.
#'
#' @section Fields:
#' A *step* goes from one wave to the next.
#' * `K`, `communities`, `selection`, and for pooled classes `classes`: as in
#'   any fit. One who changes class has moved.
#' * `labels`: people by waves, `NA` where absent. `membership` has their
#'   probabilities, as people by communities by waves.
#' * `moved`: people by steps, the probability of a change of community. It is
#'   `NA` for one who was absent from either wave, or if their class has no tie
#'   or no communities in one of the two.
#' * `steps`: for each step, how many `stayed` in the network, `left` and
#'   `joined`. The `estimate` is the share of those who stayed that moved, with
#'   a 95% interval. Counting the labels that differ gives too few.
#' * `flows`: from, to and step: how many people are expected to have gone that
#'   way. `transitions` has them as shares of the community that they left.
#' * `changes`: tests of change. Keeping to one's own community is measured by
#'   the log of how many times likelier a name is to go to a given member than
#'   to an equally popular outsider. That, and each log ratio of homophily, has
#'   a row for each step and relation, with its values `before` and `after`, and
#'   their difference as `estimate`. The ratios describe all names, so they also
#'   rise if ties across communities are dropped sooner.
#' * `mechanisms`: the share of the names after the first wave that are `kept`,
#'   beyond chance, and the shares of the new ones that are `returned` or made
#'   by `closure`.
#' * `fits`: an ordinary fit, or an [nsbm_joint], of each wave that has a tie.
#'   It holds that wave's labels. `update()` fits one alone.
#' * `no_evidence`: for each person, whether they have no tie in any wave.
#' * `unseen`: as in [nsbm_fit()]. Their labels are `NA` in all waves.
#' * `network`: the waves.
#'
#' For pooled classes, `membership` is a list of a sparse matrix for each wave,
#' with zeros for those who were absent. So are `flows` and `transitions`, for
#' each step.
#'
#' @section Verbs:
#' Every verb of a fit takes it. Where each wave has its own answer, that comes
#' as a list by wave, or from [tidy()][tidy.nsbm_fit] as one table with a column
#' `wave`.
#' @seealso [plot.nsbm_fit()] and `vignette("relations")`.
#' @examples
#' set.seed(1)
#' file <- system.file("extdata/year-group.csv", package = "nsbm")
#' x <- as_waves(file, to = list(friend = 6:11, dislike = 12:13))
#' fit <- nsbm(x, homophily = ~sex)
#' fit
#' subset(augment(fit), .moved > 0.5)
#' tidy(fit, "transition")
#' @name nsbm_panel
NULL

# From the views of the `waves` of `fit`, which are NULL without a tie.
panel_view <- function(waves, fit) {
  x <- fit$network
  present <- presence_of(x)
  places <- places_of(x)
  steps <- step_names(names(x))
  cell <- by_wave(seq_along(fit$labels), present, places)
  labels <- by_wave(fit$labels, present, places)
  seen <- !is.na(labels)
  stayed <- seen[, -1L, drop = FALSE] & seen[, -length(x), drop = FALSE]
  moved <- ifelse(stayed, pmin(fit$moved, 1), NA_real_)
  colnames(moved) <- steps
  membership <- lapply(asplit(replace(cell, !seen, NA), 2L), function(rows) {
    take_rows(fit$membership, c(rows))
  })
  told <- by_wave(!fit$no_evidence, present, places)
  titles <- list(from = fit$communities, to = fit$communities, step = steps)
  view <- c(fields_of(fit, c(whole_fields, "classes")), list(
    labels = labels, no_evidence = rowSums(told, na.rm = TRUE) == 0L,
    membership = stacked_slices(
      membership, list(rownames(present), fit$communities, names(x))
    ),
    moved = moved, flows = stacked_slices(fit$flows, titles),
    transitions = stacked_slices(lapply(fit$flows, transition_chances), titles),
    steps = step_table(moved, fit$move_prior, seen),
    changes = change_table(fit$estimates), posterior = fit["move_prior"],
    fits = Filter(Negate(is.null), waves), network = x
  ))
  if (isTRUE(fit[["dependence"]])) view$mechanisms <- wave_mechanisms(fit)
  if (!all(rowSums(seen) > 0L)) view$unseen <- names(which(rowSums(seen) == 0L))
  new_result(view, "nsbm_panel")
}

# An array of the matrices in `slices`. R has no sparse arrays, so sparse ones
# stay a list.
stacked_slices <- function(slices, titles) {
  if (is.matrix(slices[[1L]])) {
    return(array(unlist(slices), unname(lengths(titles)), titles))
  }
  stats::setNames(lapply(slices, `dimnames<-`, titles[1:2]), titles[[3L]])
}

# The reverse.
slices_of <- function(stacked) {
  if (is.list(stacked)) stacked else asplit(stacked, 3L)
}
