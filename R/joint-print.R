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
#'   joint labels. Use these for [nsbm_gof()] and [nomination_effects()].
#'   `update()` fits one of them alone.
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
#' @param x,object A joint fit.
#' @param parm,level As for a single fit.
#' @param ... The further arguments of the same method for a single fit.
#' @return `print()` returns `x` invisibly. `summary()` adds the attributes that
#'   the communities follow, and each relation's ranks and `B`. `coef()`,
#'   `confint()`, `fitted()`, `predict()` and `residuals()` give a list by
#'   relation.
#'
#'   `tidy()` stacks the tables of `$fits` under a column `relation`; with
#'   `parm = "relation"` it gives `$relations`. `glance()` has one row.
#'   `augment()` adds `.cluster`, `.probability`, `.no_evidence`, and the weight
#'   that each node sent and received in each relation.
#'
#'   `simulate()` gives a list of relations. They share the labels, and are
#'   otherwise drawn apart, so they overlap less than real ones do.
#' @seealso [plot.nsbm_joint()] and `vignette("relations")`.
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
NULL

#' @rdname nsbm_joint
#' @export
print.nsbm_joint <- function(x, ...) {
  fit <- open_joint(x)
  ranked <- length(by_relation(fit, describe_ranks)) > 0L
  writeLines(c(
    describe_joint(fit),
    if (ranked) "summary() says how far each rank keeps to the communities."
  ))
  if (is.null(fit[["classes"]])) print_sizes(fit) else print_classes(fit)
  print_notes(joint_cautions(fit))
  invisible(x)
}

#' @rdname nsbm_joint
#' @export
summary.nsbm_joint <- function(object, ...) {
  fit <- open_joint(object)
  followed <- followed_attributes(fit$fits[[1L]])
  fields <- list(
    description = c(describe_joint(fit), by_relation(fit, describe_ranks)),
    relations = fit$relations,
    sizes = community_sizes(fit), B = lapply(fit$fits, `[[`, "B"),
    notes = c(describe_followed(followed), joint_cautions(fit)),
    attributes = followed
  )
  new_result(fields, "summary.nsbm_joint")
}

#' @rdname nsbm_joint
#' @export
print.summary.nsbm_joint <- function(x, ...) {
  summary <- open_result(x, "summary.nsbm_joint")
  writeLines(c(summary$description, "", "Community sizes:"))
  print_communities(summary$sizes)
  titles <- paste("B of", encodeString(names(summary$B)))
  Map(print_blocks, summary$B, titles, 3L)
  print_notes(summary$notes)
  invisible(x)
}

# The lines that describe() has for each relation, under its name.
by_relation <- function(fit, describe) {
  unlist(Map(function(part, title) {
    lines <- describe(part)
    if (length(lines) > 0L) c("", paste0(encodeString(title), ":"), lines)
  }, fit$fits, names(fit$fits)), use.names = FALSE)
}

describe_joint <- function(fit) {
  first <- fit$fits[[1L]]
  c(
    paste0(
      "Nomination stochastic block model of ",
      count_of(length(fit$fits), "relation"), ", fitted by ", fit$method
    ),
    paste0(
      count_of(length(fit$labels), "node"), ", ",
      count_of(sum(fit$relations$ties), "tie"), ", ",
      count_of(fit$K, "community", "communities")
    ),
    describe_unseen(fit), describe_specification(fit$specification),
    describe_wave(fit),
    if (!is.null(fit[["selection"]])) "K was chosen by the evidence",
    if (!is.null(fit[["classes"]])) {
      describe_pooled(first)
    } else if (fit$K > 1L) {
      describe_likelihood(fit)
    },
    "", describe_relations(fit), by_relation(fit, describe_homophily)
  )
}

describe_relations <- function(fit) {
  table <- fit$relations
  known <- !is.na(table$estimate)
  ratios <- vapply(seq_len(nrow(table)), function(r) {
    ends <- unlist(table[r, c("estimate", "conf.low", "conf.high")])
    if (known[[r]]) estimate_text(ratio_text(ends)) else ""
  }, "")
  shares <- do.call(rbind, lapply(fit$fits, `[[`, "mechanisms"))
  c(
    text_table(c(
      list(
        relation = encodeString(table$relation), ties = big_number(table$ties)
      ),
      if (any(known)) {
        list(
          tells = nearest_percent(table$share), direction = table$direction,
          "ratio (95%)" = ratios
        )
      },
      lapply(as.data.frame(shares), nearest_percent)
    )),
    if (any(known)) {
      strwrap(paste(
        "\"tells\" is the relation's share of what is known of the",
        "communities. The ratio compares a name's chance of going to a member",
        "of one's own with that of going to an outsider."
      ))
    }
  )
}

# What all the relations' fits warn of is said once.
joint_cautions <- function(fit) {
  notes <- lapply(fit$fits, function(part) engine_of(part)$cautions(part))
  of_homophily <- unlist(lapply(fit$fits, function(part) {
    homophily_cautions(part[["homophily"]])
  }))
  table <- fit$relations
  c(
    own_note(table$relation[table$own_communities]),
    ratio_cautions(fit),
    setdiff(notes[[which.max(table$ties)]], of_homophily)
  )
}

# What the ratios of homophily warn of, in a fit of any kind.
ratio_cautions <- function(fit) {
  what <- c(nsbm_joint = "relation", nsbm_panel = "wave")[class(fit)[[1L]]]
  if (is.na(what)) {
    return(homophily_cautions(fit[["homophily"]]))
  }
  notes_by_class(lapply(fit$fits, ratio_cautions), what, bare = TRUE)
}
