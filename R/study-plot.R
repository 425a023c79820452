# The figure of a simulation study.

#' Plot a simulation study
#'
#' Draws each method's mean score against one setting, with bars of two standard
#' errors each way. Errors and times are on a log scale. Any other settings that
#' vary get a row of panels for each combination. Failed runs are left out of
#' the means, and the legend counts them.
#'
#' @param x The result of [nsbm_study()], or some of its rows.
#' @param measure One or more of `"accuracy"`, `"relative_error"` and
#'   `"seconds"`, drawn side by side. One that no method has is left out.
#' @param along The setting on the horizontal axis. The default is the one with
#'   the most values, or `"method"` if none varies.
#' @param ... Arguments of [graphics::plot.default()] for every panel.
#' @return `x`, invisibly.
#' @examples
#' set.seed(1)
#' study <- nsbm_study(
#'   list(n = 200, avg_degree = 20, beta = c(0.1, 0.3, 0.5)),
#'   methods = c("right_sc", "left_ssc", "symmetric_sc"), replications = 2
#' )
#' plot(study, measure = c("accuracy", "seconds"))
#' @export
plot.nsbm_study <- function(x, measure = c("accuracy", "relative_error"),
                            along = NULL, ...) {
  open_study(x)
  measure <- scored_measures(x, measure)
  varying <- varying_settings(x)
  if (is.null(along)) along <- c(varying, "method")[[1L]]
  along <- check_choice(along, c(study_settings(x), "method"))
  panels <- study_panels(x, setdiff(varying, along))
  methods <- unique(x$method)
  key <- legend_text(x, methods)
  columns <- legend_columns(key)
  rows <- min(length(panels), 3L)
  old <- graphics::par(no.readonly = TRUE)
  on.exit(graphics::par(old))
  graphics::par(
    mfrow = c(rows, length(measure)), mar = c(3.5, 4, 1.6, 0.8),
    mgp = c(2.3, 0.7, 0), oma = c(ceiling(length(key) / columns) + 1, 0, 0, 0)
  )
  for (i in seq_along(panels)) {
    for (name in measure) {
      draw_study_panel(panels[[i]], name, along, methods, names(panels)[i], ...)
    }
    if (i %% rows == 0L || i == length(panels)) draw_study_legend(key, columns)
  }
  invisible(x)
}

measure_titles <- c(
  accuracy = "Accuracy", relative_error = "Relative error of the mean",
  seconds = "Seconds"
)

# Choosing columns of a data frame drops its attributes, the version among them.
open_study <- function(x) {
  version <- c(attr(x, "format_version"), format_version)[[1L]]
  stub <- structure(list(format_version = version), class = "nsbm_study")
  open_result(stub, "nsbm_study", "x")
  if (!all(c("replication", "method") %in% names(x))) {
    abort(
      "`x` needs its columns `replication` and `method` to be plotted.",
      class = "argument"
    )
  }
}

scored_measures <- function(x, measure) {
  measure <- vapply(measure, check_choice, "", names(measure_titles), "measure")
  scored <- vapply(measure, function(name) any(is.finite(x[[name]])), NA)
  if (!any(scored)) {
    abort(
      "No run in `x` has a score for `measure`. If runs failed, the column ",
      "`error` has the reasons.",
      class = "argument"
    )
  }
  measure[scored]
}

study_settings <- function(x) {
  names(x)[seq_len(match("replication", names(x)) - 1L)]
}

# Those with the most values come first.
varying_settings <- function(x) {
  settings <- study_settings(x)
  counts <- vapply(settings, function(name) length(unique(x[[name]])), 1L)
  settings[order(-counts)][seq_len(sum(counts > 1L))]
}

# Values such as matrices have no short name, so they are numbered.
setting_values <- function(column) {
  if (!is.list(column)) {
    return(column)
  }
  kinds <- unique(column)
  paste("no.", vapply(column, function(value) {
    Position(function(kind) identical(kind, value), kinds)
  }, 1L))
}

# The rows of each panel, under its title. Values are numbered before the split,
# so that a number means the same in every panel.
study_panels <- function(x, settings) {
  for (name in study_settings(x)) x[[name]] <- setting_values(x[[name]])
  parts <- lapply(settings, function(name) paste(name, "=", x[[name]]))
  titles <- if (length(parts)) do.call(paste, c(parts, sep = ", ")) else ""
  split(x, factor(rep_len(titles, nrow(x)), unique(titles)))
}

draw_study_panel <- function(x, measure, along, methods, title, ...) {
  values <- x[[along]]
  continuous <- is.numeric(values) && all(is.finite(values))
  steps <- if (continuous) sort(unique(values)) else unique(values)
  at <- if (continuous) steps else seq_along(steps)
  cells <- list(match(values, steps), factor(x$method, methods))
  logarithmic <- measure != "accuracy"
  scores <- summarise_scores(x[[measure]], cells, logarithmic)
  shown <- Filter(is.finite, unlist(scores))
  frame <- list(
    x = range(at) + if (continuous) 0 else c(-0.4, 0.4),
    y = if (length(shown)) range(shown) else c(0.1, 1), type = "n",
    log = if (logarithmic) "y" else "", xaxt = if (continuous) "s" else "n",
    xlab = along, ylab = measure_titles[[measure]], main = title,
    font.main = 1L, yaxt = "n"
  )
  do.call(graphics::plot, utils::modifyList(frame, list(...)), quote = TRUE)
  if (!"yaxt" %in% ...names()) {
    # R would write the ticks of a wide log scale as 5e-03.
    ticks <- graphics::axTicks(2L)
    graphics::axis(2L, ticks, vapply(ticks, format, "", scientific = 2L))
  }
  if (!continuous) graphics::axis(1L, at, as.character(steps))
  style <- method_styles(length(methods))
  for (m in seq_along(methods)) {
    colour <- style$col[[m]]
    graphics::segments(at, scores$low[, m], at, scores$high[, m], col = colour)
    graphics::lines(
      at, scores$mean[, m],
      type = "o", col = colour, pch = style$pch[[m]], lty = style$lty[[m]],
      lwd = 1.5
    )
  }
}

# Matrices with a row for each step and a column for each method.
summarise_scores <- function(score, cells, logarithmic) {
  centre <- tapply(score, cells, mean, na.rm = TRUE)
  margin <- tapply(score, cells, function(values) {
    2 * stats::sd(values, na.rm = TRUE) / sqrt(sum(!is.na(values)))
  })
  if (!logarithmic) {
    high <- pmin(centre + margin, 1)
    return(list(mean = centre, low = pmax(centre - margin, 0), high = high))
  }
  centre[which(centre <= 0)] <- NA
  # The same bar by the delta method, which a log scale can always hold.
  ratio <- exp(margin / centre)
  list(mean = centre, low = centre / ratio, high = centre * ratio)
}

method_styles <- function(n) {
  # Yellow is too faint for a thin line.
  colours <- setdiff(safe_colours, "#F0E442")
  list(
    col = rep_len(colours, n), lty = rep_len(c(1L, 1L, 2L, 4L, 5L), n),
    pch = rep_len(c(16L, 17L, 15L, 1L, 2L, 0L, 5L, 6L, 4L), n)
  )
}

legend_text <- function(x, methods) {
  failed <- table(factor(x$method[!is.na(x[["error"]])], methods))
  paste0(methods, ifelse(failed > 0L, paste0(" (", failed, " failed)"), ""))
}

legend_columns <- function(key) {
  fitting <- grDevices::dev.size("in")[[1L]] /
    (max(graphics::strwidth(key, "inches")) + 0.9)
  ceiling(length(key) / ceiling(length(key) / max(1, floor(fitting))))
}

# Under all the panels of a page.
draw_study_legend <- function(key, columns) {
  style <- method_styles(length(key))
  graphics::legend(
    graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(0, "ndc"), key,
    col = style$col, pch = style$pch, lty = style$lty, lwd = 1.5,
    text.width = max(graphics::strwidth(paste0(key, "mm"))),
    ncol = columns, xjust = 0.5, yjust = 0, bty = "n", xpd = NA
  )
}
