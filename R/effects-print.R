#' Report who names differently
#'
#' Each view of a result of [nomination_effects()] has a normal interval for
#' every log ratio. `print()` and `plot()` show the ratios themselves. `coef()`,
#' `vcov()`, `confint()` and `nobs()` work as for any model.
#'
#' @param x,object A result of [nomination_effects()].
#' @param digits The number of significant digits to show.
#' @param conf.int Whether to add the intervals.
#' @param level,conf.level Their level.
#' @param exponentiate Whether to give the estimates and their intervals as
#'   ratios. The standard errors stay on the log scale, as in broom.
#' @param main A title. The default is none.
#' @param cex A factor for the size of text and symbols.
#' @param ... Not used.
#' @return `tidy()` gives a data frame with a row for each `parameter`
#'   (`"lambda"` or `"names"`) and `term`, and the columns `estimate`,
#'   `std.error`, `statistic`, `p.value`, `conf.low` and `conf.high`. They are
#'   `NA` where an effect is not identified. `print()` and `plot()` return `x`
#'   invisibly.
#' @inherit nomination_effects examples
#' @method tidy nsbm_effects
#' @export
# nolint start: object_name_linter. The names of these arguments are broom's.
tidy.nsbm_effects <- function(x, conf.int = TRUE, conf.level = 0.95,
                              exponentiate = FALSE, ...) {
  # nolint end
  effects <- open_result(x, "nsbm_effects")
  ignore_dots(...)
  z <- stats::qnorm((1 + check_level(conf.level)) / 2)
  shown <- if (check_flag(exponentiate)) exp else identity
  estimate <- unname(effects$coefficients)
  error <- unname(sqrt(diag(effects$covariance)))
  # Where everyone gives as many names, both are exactly zero.
  statistic <- ifelse(estimate == 0, 0, estimate / error)
  terms <- data.frame(
    parameter = rep(names(effect_subjects), each = length(effects$terms)),
    term = effects$terms, estimate = shown(estimate), std.error = error,
    statistic = statistic, p.value = 2 * stats::pnorm(-abs(statistic))
  )
  if (check_flag(conf.int)) {
    terms$conf.low <- shown(estimate - z * error)
    terms$conf.high <- shown(estimate + z * error)
  }
  terms
}

effect_titles <- c(
  lambda = "Keeping to one's community (lambda)", names = "Number of names"
)

#' @rdname tidy.nsbm_effects
#' @export
print.nsbm_effects <- function(x, digits = 3, level = 0.95, ...) {
  effects <- open_result(x, "nsbm_effects")
  digits <- check_count(digits, max = 15)
  level <- check_level(level)
  terms <- tidy.nsbm_effects(effects, conf.level = level, exponentiate = TRUE)
  writeLines(c(
    paste("Who names differently:", encodeString(effects$formula)),
    paste0(
      count_of(effects$nobs, "respondent"),
      ", each compared with their own community",
      if (effects$omitted > 0L) {
        paste0(" (", big_number(effects$omitted), " more lack a value)")
      }
    )
  ))
  for (parameter in names(effect_titles)) {
    cat("\n", effect_titles[[parameter]], ":\n", sep = "")
    table <- ratio_table(terms[terms$parameter == parameter, ], digits, level)
    print(table, quote = FALSE, right = TRUE)
  }
  print_notes(effects$notes)
  invisible(x)
}

ratio_table <- function(terms, digits, level) {
  number <- function(values) sprintf("%#.*g", digits, values)
  table <- cbind(
    number(terms$estimate),
    paste(number(terms$conf.low), "to", number(terms$conf.high)),
    ifelse(terms$p.value < 0.001, "<0.001", sprintf("%.3f", terms$p.value))
  )
  unknown <- is.na(terms$estimate)
  table[unknown, ] <- rep(c("", "not identified", ""), each = sum(unknown))
  dimnames(table) <- list(
    terms$term, c("ratio", paste0(100 * level, "% interval"), "p")
  )
  table
}

#' @rdname tidy.nsbm_effects
#' @importFrom stats vcov
#' @export
vcov.nsbm_effects <- function(object, ...) {
  open_result(object, "nsbm_effects")$covariance
}

# Notes ----

# What users must know to read the result of nomination_effects().

effect_subjects <- c(lambda = "lambda", names = "the number of names")

# Why some effects have no number, or a weak one. Each is also a warning.
identification_notes <- function(parts, terms, K) {
  reasons <- c(
    constant = paste(
      "it does not vary within communities, and nodes are compared only with",
      "their own, since lambda is scaled within each"
    ),
    aliased = "it follows from the other terms and the communities",
    strays = paste(
      "it is constant within communities but for a few nodes, which may be",
      "misplaced"
    ),
    vague = "the names given say too little about it",
    unseen = if (K == 1L) {
      "there is one community, and so no other to prefer it to"
    } else {
      "no community's members name people of more than one"
    }
  )
  status <- do.call(cbind, lapply(parts, `[[`, "status"))
  unknown <- lapply(names(reasons), function(reason) {
    effect_sentences(status == reason, terms, function(effect) {
      paste0("The ", effect, " is not identified: ", reasons[[reason]], ".")
    })
  })
  failed <- !vapply(parts, `[[`, TRUE, "converged")
  c(
    unlist(unknown), few_nodes_note(parts$names, terms),
    sprintf(
      "The estimates for %s did not converge. Try fewer terms.",
      effect_subjects[failed]
    )
  )
}

# `chosen` has a row for each term and a column for each parameter. Terms that
# are chosen for the same parameters share a sentence.
effect_sentences <- function(chosen, terms, sentence) {
  subjects <- apply(chosen, 1L, function(row) list_of(effect_subjects[row]))
  vapply(setdiff(subjects, ""), USE.NAMES = FALSE, function(subject) {
    sentence(
      paste("effect of", quoted(terms[subjects == subject]), "on", subject)
    )
  }, "")
}

few_nodes_note <- function(part, terms) {
  few <- part$status == "estimated" &
    part$inside_share < effect_options$least_inside
  if (any(few)) {
    paste0(
      "The communities all but follow ", quoted(terms[few]), ". Its effects ",
      "rest on the few nodes that differ from their community."
    )
  }
}

effect_remarks <- function(fit, senders) {
  c(
    character(),
    if (sum(fit[["mechanisms"]]) >= effect_options$many_copies) {
      paste(
        "Many names are returns or go to friends of friends. The ratios are of",
        "all names; in people's own choices the gaps in lambda may be larger."
      )
    },
    if (length(unique(senders$names)) == 1L) {
      paste0(
        "Everyone gave ", count_of(senders$names[[1L]], "name"),
        ", so nothing affects their number."
      )
    }
  )
}
