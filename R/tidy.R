#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' A fit as data frames
#'
#' `tidy()` gives a row for each estimate, `augment()` a row for each node and
#' `glance()` one row for the fit. They follow the conventions of broom, which
#' they do not need, and return plain data frames.
#'
#' @param x A result of [nsbm()] or [nsbm_fit()].
#' @param parm One or more of `"B"`, `"strength"` (see [connection_strength()]),
#'   `"theta"`, `"lambda"` and, if the fit has them, `"popularity"`,
#'   `"homophily"` and `"rank"`. Or one of `"relation"`, `"step"`,
#'   `"transition"` and `"change"`, for the tables that [nsbm_joint] and
#'   [nsbm_panel] describe.
#' @param conf.int Whether to add the intervals of
#'   [confint()][confint.nsbm_fit]. They are `NA` for popularity, and, with a
#'   message, for a moments fit.
#' @param conf.level Their level.
#' @param data A data frame about the nodes, or a `nominations`, to add the
#'   columns to. All its rows are kept, in order; a row that is no node gets
#'   `NA`. The default is the nodes and attributes that `x` holds. For waves its
#'   rows are repeated for each, unless it has a column `wave`.
#' @param by The column of `data` that holds the nodes' names. The default is
#'   `name`. Without such a column, rows are matched by their row names if those
#'   are the nodes', and must otherwise be in the order of the nodes; a column
#'   of ids that shows another order is an error.
#' @param ... Ignored, as by broom's own methods, since its callers pass the
#'   same arguments for every model. Those that would change a number
#'   (`exponentiate`, `level` and `newdata`) are refused.
#' @return
#' `tidy()` has the columns:
#' * `term`, such as `B[1,2]` or `theta[Ana]`, and its `parameter`;
#' * `from` and `to`, the nominating and nominated community as factors, if
#'   `parm` has `"B"` or `"strength"`;
#' * `node`, if `parm` has theta, lambda or popularity;
#' * `estimate`, and with intervals `conf.low` and `conf.high`.
#'
#' `"homophily"` has a row for each `term` of the formula, in order. Its
#' `estimate` is a log ratio, which also has a `std.error`. `"rank"` has the
#' fit's `$ranks`, which [nsbm()] describes.
#'
#' Any `wave`, `relation` and columns of `within` come first. Blocks across
#' pooled classes are left out.
#'
#' `augment()` adds to `data`, or replaces in it:
#' * `.cluster`: the community, a factor;
#' * `.probability`: for a likelihood fit, the probability of that community;
#' * `.theta`, `.lambda` and, for a degree-corrected fit, `.popularity`;
#' * `.sent`, `.received`: the total weight, with `.sent` `NA` for a
#'   non-respondent;
#' * `.no_evidence`: whether the data say nothing on the node's community.
#'
#' Each relation has its own parameters and weights, as in `.sent_friend`. Waves
#' have a row for each person and wave, with the probability of having `.moved`
#' since the wave before, and a `.status`: responded, no response, not yet
#' joined, skipped or left.
#'
#' `glance()` has `method`, `degree_corrected`, `family`, `K`, and the numbers
#' of `nodes`, `respondents` and `ties`. Then come `logLik`, `df`, `AIC`, `BIC`,
#' `nobs` and `converged`, the `$mechanisms` of [nsbm()] and the `evidence`,
#' which are `NA` if the fit lacks them. It also counts the `waves` and
#' `relations`, and has the share who `moved` from one wave to the next.
#' @seealso [nomination_effects()] to relate lambda to attributes, which a
#'   regression on `.lambda` or `.theta` gets wrong. [tidy.nsbm_clusters()] for
#'   the package's other results.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 200, K = 2, avg_degree = 12)
#' fit <- nsbm(x, K = 2)
#' tidy(fit)
#' head(tidy(fit, "lambda", conf.level = 0.8))
#' head(augment(fit))
#' glance(fit)
#'
#' pupils <- data.frame(id = c(12, 7, 150), age = c(14, 15, 14))
#' augment(fit, pupils, by = "id")
#' @method tidy nsbm_fit
#' @export
# nolint start: object_name_linter. The names of these arguments are broom's.
tidy.nsbm_fit <- function(x, parm = "B", conf.int = x$method == "likelihood",
                          conf.level = 0.95, ...) {
  # nolint end
  fit <- open_fit(x)
  ignore_dots(...)
  level <- check_level(conf.level)
  if (!check_flag(conf.int)) {
    level <- NULL
  } else if (!engine_for(fit)$has_intervals) {
    inform(
      "This fit has no intervals, so `conf.low` and `conf.high` are NA. ",
      "nsbm() and nsbm_fit(method = \"likelihood\") give them.",
      class = "method"
    )
  }
  if (is_one_of(parm, c("step", "transition", "change"))) {
    return(tidy_steps(fit, parm, level))
  }
  if (identical(parm, "relation")) {
    return(tidy_relations(fit, level))
  }
  known <- c(block_parameters, node_parameters(fit), "homophily", "rank")
  if (!is.character(parm) || length(parm) == 0L) check_choice(parm, known)
  parm <- vapply(unique(parm), check_choice, "", known, "parm")
  if ("rank" %in% parm) check_ranked(fit)
  table <- function(one) tidy_network(one, unname(parm), level)
  by_network(fit$estimates, table, stack_tables)
}

# `level` is NULL for no intervals, here and below.
tidy_network <- function(fit, parm, level) {
  tables <- lapply(parm, function(one) {
    switch(one,
      homophily = tidy_homophily(fit, level),
      rank = tidy_ranks(fit, level),
      optional_intervals(fit, one, level)
    )
  })
  terms <- data.table::setDF(data.table::rbindlist(tables, fill = TRUE))
  if (!is.null(fit[["classes"]]) && !is.null(terms[["node"]])) {
    class <- community_classes(fit)
    member <- data.table::fcoalesce(
      match(terms$node, names(fit$labels)),
      match(class, class[fit$labels])[terms$from]
    )
    terms <- with_class_columns(terms, fit$network, member)
  }
  if (!any(parm %in% block_parameters)) terms[c("from", "to")] <- NULL
  if (!any(parm %in% node_parameters(fit))) terms$node <- NULL
  if (nrow(terms) > 0L) terms
}

tidy_homophily <- function(fit, level) {
  table <- homophily_table(fit, level)
  cbind(table["term"], parameter = "homophily", table[-1L])
}

tidy_ranks <- function(fit, level) {
  if (!is.null(fit[["ranks"]])) {
    table <- rank_table(fit$network, blocks_of(fit), level)
    term <- paste0("rank[", table$rank, "]")
    data.frame(term = term, parameter = "rank", table)
  }
}

check_ranked <- function(fit) {
  if (length(field_of(network_fits(fit), "ranks")) == 0L) {
    abort(
      "The fit has no ranks. Read them with `rank` in as_nominations(), and ",
      "fit by likelihood, as nsbm() does.",
      class = "argument"
    )
  }
}

# The `$relations` of each wave.
tidy_relations <- function(fit, level) {
  by_network(fit$estimates, function(one) {
    row <- one[["relation"]]
    if (is.null(row)) {
      abort(
        "This needs a fit of several relations: see as_relations().",
        class = "argument"
      )
    }
    row[c("conf.low", "conf.high")] <-
      if (!is.null(level)) relation_ratios(list(one), level)[3:4]
    row
  }, stack_tables)
}

tidy_steps <- function(fit, parm, level) {
  check_steps(fit, paste0("parm = \"", parm, "\""))
  seen <- presence_of(seen_survey(fit))
  rows <- match(rownames(seen), people_of(fit$network))
  table <- switch(parm,
    step = step_table(
      take_rows(fit$moved, rows), take_rows(fit$move_prior, rows), seen,
      c(level, 0.95)[[1L]]
    ),
    transition = transition_table(fit),
    change = change_table(fit$estimates, c(level, 0.95)[[1L]])
  )
  if (is.null(level)) table[c("conf.low", "conf.high")] <- NULL
  table
}

#' @rdname tidy.nsbm_fit
#' @method augment nsbm_fit
#' @export
augment.nsbm_fit <- function(x, data = NULL, by = NULL, ...) {
  fit <- open_fit(x)
  ignore_dots(...)
  of_waves <- Map(function(estimates, networks) {
    suffixes <- c(sprintf("_%s", names(networks)), "")[seq_along(networks)]
    do.call(c, unname(Map(network_columns, estimates, networks, suffixes)))
  }, fit$estimates, networks_in(fit$network))
  columns <- c(
    list(.cluster = as_cluster(fit$labels, fit)),
    engine_for(fit)$node_columns(fit),
    data.table::rbindlist(unname(of_waves), fill = TRUE),
    list(.no_evidence = fit$no_evidence)
  )
  if (length(fit$flows) == 0L) {
    add_node_columns(columns, cell_table(fit$network), data, by)
  } else {
    add_cell_columns(columns, fit, data, by)
  }
}

# Of one network `x` and its fit, which may be NULL.
network_columns <- function(fit, x, suffix) {
  A <- unname_sparse(x$adjacency)
  columns <- c(
    if (!is.null(fit)) unclass(fit$everyone)[node_parameters(fit)],
    list(
      sent = replace(Matrix::rowSums(A), !x$nodes$responded, NA),
      received = weight_received(A)
    )
  )
  stats::setNames(lapply(columns, unname), paste0(".", names(columns), suffix))
}

# With a row for each person and wave, also for those who were absent.
add_cell_columns <- function(columns, fit, data, by) {
  present <- presence_of(fit$network)
  cells <- cell_table(fit$network)
  cell <- c(by_wave(seq_len(nrow(cells)), present, places_of(fit$network)))
  columns <- c(
    list(.status = attendance(present, cells$responded[cell])),
    lapply(columns, function(values) unname(values)[cell]),
    list(.moved = c(cbind(NA, fit$moved)))
  )
  if (is.null(data)) {
    name <- rep(rownames(present), ncol(present))
    wave <- factor(c(col(present)), labels = colnames(present))
    own <- cells[cell, attribute_names(cells), drop = FALSE]
    data <- list2DF(c(list(name = name, wave = wave), own))
    names(data) <- make.unique(names(data))
    return(replace(data, names(columns), columns))
  }
  rows <- person_wave_rows(node_table(data), by, present)
  replace(rows$data, names(columns), lapply(columns, `[`, rows$places))
}

#' @rdname tidy.nsbm_fit
#' @method glance nsbm_fit
#' @export
glance.nsbm_fit <- function(x, ...) {
  fit <- open_fit(x)
  ignore_dots(...)
  fits <- network_fits(fit)
  value <- structure(NA_real_, df = NA, nobs = NA_integer_, class = "logLik")
  if (!is.null(fits[[1L]][["log_likelihood"]])) {
    value <- suppressMessages(log_likelihood(fit), "nsbm_message_format")
  }
  shares <- c(returned = NA_real_, closure = NA_real_, kept = NA_real_)
  shares[names(fit[["mechanisms"]])] <- fit[["mechanisms"]]
  families <- c("bernoulli", "poisson", "weighted")
  data.frame(
    method = fit$method, degree_corrected = fit$degree_corrected,
    family = families[[max(match(field_of(fits, "family"), families))]],
    K = fit$K, network_counts(seen_survey(fit)),
    logLik = as.vector(value), df = as.double(attr(value, "df")),
    AIC = stats::AIC(value), BIC = stats::BIC(value),
    nobs = attr(value, "nobs"),
    converged = c(fit[["converged"]], NA)[[1L]], as.list(shares),
    evidence = c(fit[["evidence"]], NA_real_)[[1L]],
    waves = length(fit$estimates), relations = max(lengths(fit$estimates)),
    moved = mean_known(fit$moved)
  )
}

mean_known <- function(values) {
  if (all(is.na(values))) NA_real_ else mean(values, na.rm = TRUE)
}
