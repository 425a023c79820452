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
#'   It holds that wave's labels. Use these for [nsbm_gof()],
#'   [compare_labels()], [find_circles()] and [nomination_effects()]. `update()`
#'   fits one alone.
#' * `no_evidence`: for each person, whether they have no tie in any wave.
#' * `unseen`: as in [nsbm_fit()]. Their labels are `NA` in all waves.
#' * `network`: the waves.
#'
#' @param x,object A panel.
#' @param parm,level As for a single fit. `tidy()` also takes `"step"`,
#'   `"transition"` and `"change"`.
#' @param data,by A table with a row for each person, and its column of names.
#'   If it has a column `wave`, its rows are for each person and wave.
#' @param ... The further arguments of the same method for a single fit.
#' @return `print()` returns `x` invisibly. `summary()` adds the flows and the
#'   likeliest movers. `coef()`, `confint()`, `fitted()`, `predict()` and
#'   `residuals()` give a list by wave.
#'
#'   `tidy()` stacks the tables of `$fits` under a column `wave`, or gives
#'   `$steps`, the transitions or `$changes`. `glance()` has one row.
#'   `augment()` has one for each person and wave, with `.cluster`, its
#'   `.probability`, the probability of having `.moved` since the wave before,
#'   and a `.status`: responded, no response, not yet joined, skipped or left.
#'
#'   `simulate()` gives a list of waves with the same people, labels and numbers
#'   of names. Ties are kept as often as in the data. Later waves have fewer
#'   triangles than the data, and no tie is kept without `dependence`.
#' @seealso [plot.nsbm_panel()] and `vignette("relations")`.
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

#' @rdname nsbm_panel
#' @export
print.nsbm_panel <- function(x, ...) {
  fit <- open_panel(x)
  writeLines(describe_panel(fit))
  if (is.null(fit[["classes"]])) {
    cat("\nCommunity sizes:\n")
    print_communities(wave_sizes(fit))
  } else {
    print_classes(fit)
  }
  print_section(describe_steps(fit))
  print_section(describe_changes(fit$changes))
  print_notes(panel_cautions(fit))
  invisible(x)
}

#' @rdname nsbm_panel
#' @export
summary.nsbm_panel <- function(object, ...) {
  fit <- open_panel(object)
  latest <- fit_parts(fit$fits[[length(fit$fits)]])[[1L]]
  followed <- followed_attributes(latest)
  fields <- list(
    description = c(
      describe_panel(fit), "", describe_attendance(fit$network),
      if (fit$K > 1L) c("", describe_steps(fit))
    ),
    sizes = wave_sizes(fit), steps = fit$steps, flows = fit$flows,
    movers = likely_movers(fit), changes = fit$changes,
    notes = c(describe_followed(followed), panel_cautions(fit)),
    attributes = followed
  )
  new_result(fields, "summary.nsbm_panel")
}

#' @rdname nsbm_panel
#' @export
print.summary.nsbm_panel <- function(x, ...) {
  summary <- open_result(x, "summary.nsbm_panel")
  writeLines(c(summary$description, "", "Community sizes:"))
  print_communities(summary$sizes)
  if (nrow(summary$sizes) %in% 2:print_most$blocks) {
    cat("\nPeople expected to have gone each way:\n")
    print(stats::ftable(round(summary$flows, 1L), row.vars = c(3L, 1L)))
  }
  if (nrow(summary$movers) > 0L) {
    cat("\nLikelier than not to have moved:\n")
    shown <- utils::head(summary$movers, print_most$blocks)
    print(shown, digits = 2L, row.names = FALSE)
    left <- nrow(summary$movers) - nrow(shown)
    if (left > 0L) cat("and", big_number(left), "more, all in `$movers`\n")
  }
  print_section(describe_changes(summary$changes))
  print_notes(summary$notes)
  invisible(x)
}

wave_sizes <- function(fit) {
  sizes <- apply(fit$labels, 2L, tabulate, fit$K)
  matrix(sizes, fit$K, dimnames = list(fit$communities, colnames(fit$labels)))
}

likely_movers <- function(fit) {
  at <- which(fit$moved > 1 / 2, arr.ind = TRUE)
  at <- at[order(-fit$moved[at]), , drop = FALSE]
  data.frame(
    name = rownames(fit$moved)[at[, 1L]], step = colnames(fit$moved)[at[, 2L]],
    from = fit$communities[fit$labels[at]],
    to = fit$communities[fit$labels[cbind(at[, 1L], at[, 2L] + 1L)]],
    probability = fit$moved[at]
  )
}

describe_panel <- function(fit) {
  c(
    paste0(
      "Nomination stochastic block model of ",
      count_of(ncol(fit$labels), "wave"), ", fitted by ", fit$method
    ),
    paste0(
      count_of(nrow(fit$labels), "person", "people"), ", ",
      count_of(sum(count_wave_ties(fit$network)), "tie"), ", ",
      count_of(fit$K, "community", "communities")
    ),
    describe_unseen(fit), describe_specification(fit$specification),
    if (!is.null(fit[["mechanisms"]])) describe_mechanisms(fit$mechanisms),
    if (!is.null(fit[["selection"]])) "K was chosen by the evidence",
    if (!is.null(fit[["classes"]])) {
      first <- relations_in(fit$network[[1L]])[1L]
      describe_pooled(replace(fit, "network", first))
    } else if (fit$K > 1L) {
      c(
        describe_certainty(fit$converged, panel_probability(fit)),
        describe_starts(best_agreements(fit), NROW(fit$search$starts))
      )
    }
  )
}

describe_steps <- function(fit) {
  if (fit$K == 1L) {
    return(character())
  }
  steps <- fit$steps
  shares <- steps[c("estimate", "conf.low", "conf.high")]
  shares <- lapply(shares, nearest_percent)
  c(
    "Of those who were in both waves, the share who changed community:",
    text_table(list(
      step = encodeString(steps$step), people = big_number(steps$stayed),
      "moved (95%)" = ifelse(is.na(steps$estimate), "", estimate_text(shares))
    ))
  )
}

describe_changes <- function(changes) {
  changes <- changes[!is.na(changes$estimate), ]
  if (nrow(changes) == 0L) {
    return(character())
  }
  ratios <- function(log_ratios) vapply(log_ratios, ratio_text, "")
  titles <- changes[intersect(c("relation", "term", "step"), names(changes))]
  rows <- do.call(order, lapply(unname(titles), function(of) match(of, of)))
  columns <- c(lapply(titles, encodeString), list(
    before = ratios(changes$before), after = ratios(changes$after),
    p = sub("0.000", "<0.001", sprintf("%.3f", changes$p.value), fixed = TRUE)
  ))
  c(
    "How many times likelier a name is to go to one's own, and its change:",
    text_table(lapply(columns, `[`, rows))
  )
}

# What the fits of all waves warn of is said once.
panel_cautions <- function(fit) {
  if (!is.null(fit[["classes"]])) {
    return(c(ratio_cautions(fit), class_cautions(fit)))
  }
  notes <- lapply(fit$fits, function(own) {
    if (is_relations(own$network)) {
      return(joint_cautions(own))
    }
    as.character(engine_of(own)$cautions(own))
  })
  c(
    fewer_note(stats::na.omit(c(fit$labels)), fit$K, fit$search$shown),
    notes_by_class(notes, "wave", bare = TRUE)
  )
}

# Those of each class's first fit, or of its first without communities.
class_cautions <- function(fit) {
  parts <- unname(do.call(c, lapply(unname(fit$fits), fit_parts)))
  fits <- do.call(c, lapply(parts, `[[`, "fits"))
  fits <- fits[order(lengths(lapply(fits, `[[`, "groupless")) == 0L)]
  whole <- parts[[1L]]
  whole$fits <- fits[!duplicated(names(fits))]
  whole$homophily <- NULL
  engine_of(whole)$cautions(whole)
}
