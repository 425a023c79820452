# A panel as tables.

#' @rdname nsbm_panel
#' @inheritParams tidy.nsbm_fit
#' @method tidy nsbm_panel
#' @export
# nolint start: object_name_linter. The names of these arguments are broom's.
tidy.nsbm_panel <- function(x, parm = "B", conf.int = TRUE, conf.level = 0.95,
                            ...) {
  # nolint end
  fit <- open_panel(x)
  if (!is_one_of(parm, c("step", "transition", "change"))) {
    tables <- lapply(fit$fits, tidy, parm, conf.int, conf.level, ...)
    return(stack_tables(tables, "wave"))
  }
  ignore_dots(...)
  level <- check_level(conf.level)
  table <- switch(parm,
    step = step_table(
      fit$moved, fit$posterior$move_prior, !is.na(fit$labels), level
    ),
    transition = transition_table(fit),
    change = change_table(fit$fits, level)
  )
  if (!check_flag(conf.int)) table[c("conf.low", "conf.high")] <- NULL
  table
}

# Pairs of communities in different classes are left out, unless someone moved.
transition_table <- function(fit) {
  table <- as.data.frame.table(fit$flows, responseName = "people")
  table$estimate <- c(fit$transitions)
  table$step <- as.character(table$step)
  table <- table[order(c(slice.index(fit$flows, 3L)), table$from), ]
  if (!is.null(fit[["classes"]])) {
    class <- rep(seq_along(fit$classes$K), fit$classes$K)
    table <- table[class[table$from] == class[table$to] | table$people > 0, ]
  }
  rownames(table) <- NULL
  table[c("step", "from", "to", "people", "estimate")]
}

#' @rdname nsbm_panel
#' @method glance nsbm_panel
#' @export
glance.nsbm_panel <- function(x, ...) {
  fit <- open_panel(x)
  ignore_dots(...)
  shares <- fit[["mechanisms"]]
  if (is.null(shares)) shares <- c(returned = NA, closure = NA, kept = NA_real_)
  moved <- fit$moved[!is.na(fit$moved)]
  data.frame(
    method = fit$method, degree_corrected = fit$degree_corrected, K = fit$K,
    waves = ncol(fit$labels), nodes = nrow(fit$labels),
    ties = sum(count_wave_ties(fit$network)),
    moved = if (length(moved) > 0L) mean(moved) else NA_real_, as.list(shares),
    evidence = fit$evidence, converged = fit$converged
  )
}

#' @rdname nsbm_panel
#' @method augment nsbm_panel
#' @export
augment.nsbm_panel <- function(x, data = NULL, by = NULL, ...) {
  fit <- with_unseen(open_panel(x))
  ignore_dots(...)
  present <- presence_of(fit$network)
  cells <- cell_table(fit$network)
  cell <- c(by_wave(seq_len(nrow(cells)), present, places_of(fit$network)))
  wave <- factor(c(col(present)), labels = colnames(present))
  columns <- list(
    .status = attendance(present, cells$responded[cell]),
    .cluster = as_cluster(c(fit$labels), fit),
    .probability = c(panel_probability(fit)), .moved = c(cbind(NA, fit$moved))
  )
  if (is.null(data)) {
    name <- rep(rownames(present), ncol(present))
    own <- cells[cell, attribute_names(cells), drop = FALSE]
    data <- list2DF(c(list(name = name, wave = wave), own))
    names(data) <- make.unique(names(data))
    return(replace(data, names(columns), columns))
  }
  rows <- person_wave_rows(node_table(data), by, present)
  replace(rows$data, names(columns), lapply(columns, `[`, rows$places))
}

# The user's `data`, with a row for each wave unless it has a column of those,
# and their `places` among people by waves.
person_wave_rows <- function(data, by, present) {
  person <- node_of_rows(data, by, list2DF(list(name = rownames(present))))
  if (!"wave" %in% names(data)) {
    rows <- rep(seq_len(nrow(data)), ncol(present))
    waves <- rep(colnames(present), each = nrow(data))
    data <- data[rows, , drop = FALSE]
    data$wave <- factor(waves, colnames(present))
    rownames(data) <- NULL
    person <- person[rows]
  }
  time <- match(as_ids(data$wave, "The column \"wave\""), colnames(present))
  if (length(time) > 0L && all(is.na(time))) {
    abort(
      "Column \"wave\" of `data` names none of the waves, which are ",
      quoted(colnames(present)), ".",
      class = "node"
    )
  }
  list(data = data, places = person + nrow(present) * (time - 1L))
}

# People by waves: the probability of the label.
panel_probability <- function(fit) {
  labels <- fit$labels
  array(
    fit$membership[cbind(c(row(labels)), c(labels), c(col(labels)))],
    dim(labels), dimnames(labels)
  )
}
