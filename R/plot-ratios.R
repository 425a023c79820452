# Ratios with their intervals, on a log scale.

#' @rdname tidy.nsbm_effects
#' @export
plot.nsbm_effects <- function(x, level = 0.95, main = NULL, cex = 1, ...) {
  effects <- upgraded(open_result(x, "nsbm_effects"))
  check_no_dots(...)
  level <- check_level(level)
  style <- list(main = check_title(main), cex = check_cex(cex))
  rows <- tidy(effects, conf.level = level)
  rows$term <- effects$titles
  rows$heading <- effect_titles[rows$parameter]
  note <- "Ratios between members of one community"
  with_canvas(style, plot_ratios(rows, style, note, level))
  invisible(x)
}

# Each factor is followed by its largest categories, which have no intervals.
plot_homophily <- function(fit, style, level) {
  table <- homophily_table(fit, if (is.null(level)) 0.95 else level)
  if (is.null(level)) table[c("conf.low", "conf.high")] <- NA_real_
  terms <- fit$homophily$terms
  is_number <- terms$kind == "number"
  step <- ifelse(is_number, difference_step(terms$spread), 1)
  ends <- c("estimate", "conf.low", "conf.high")
  table[ends] <- table[ends] * step
  table$term <- ifelse(
    is_number, paste0(terms$term, ", ", step_text(step), " apart"),
    paste("same", terms$term)
  )
  table$heading <- ifelse(is_number, "By difference", "By category")
  categories <- fit$homophily$categories
  rows <- do.call(rbind, lapply(order(is_number), function(t) {
    own <- categories[categories$term == terms$term[[t]], ]
    own <- utils::head(own[order(-own$nodes), ], 6L)
    parts <- table[rep(t, nrow(own)), ]
    parts$term <- sprintf("both %s", own$category)
    parts[ends] <- list(own$estimate, own$estimate * NA, own$estimate * NA)
    cbind(rbind(table[t, ], parts), open = seq_len(nrow(own) + 1L) > 1L)
  }))
  plot_ratios(rows, style, "How many times as often names go there", level)
}

# `rows` has a `term`, its `heading`, and its log ratio as from tidy(). Points
# may be `open`.
plot_ratios <- function(rows, style, note, level) {
  headings <- unique(rows$heading)
  section <- match(rows$heading, headings)
  y <- seq_along(section) + 1.5 * section - 0.5
  text <- one_line(rows$term, 30L)
  ends <- unlist(rows[c("estimate", "conf.low", "conf.high")])
  limits <- range(-0.1, 0.1, ends[is.finite(ends)])
  note <- paste0(note, sprintf(", with %s%% intervals", 100 * level), ".")
  line <- line_height()
  left <- max(text_width(text, key_cex)) + 0.7 * line
  open_canvas(style, c(2.8 * line, left, 0, line), note)
  graphics::plot.window(limits, c(max(y) + 0.5, 0.5))
  graphics::abline(h = y, col = "grey92", xpd = FALSE)
  graphics::box(bty = "l", col = "grey40")
  first <- tapply(y, section, min)
  last <- tapply(y, section, max)
  graphics::segments(0, first - 0.5, 0, last + 0.5, lty = 3, col = "grey40")
  ticks <- ratio_ticks(limits)
  draw_axis(1L, at = log(ticks), labels = as.character(ticks))
  graphics::title(xlab = "Ratio", line = 1.8, cex.lab = 0.9)
  graphics::axis(2L, y, text, FALSE, line = -0.2, cex.axis = key_cex)
  edge <- graphics::grconvertX(0.01, "npc")
  graphics::text(edge, first - 1, headings, adj = 0, font = 2, cex = 0.85)
  colour <- community_colours(length(headings))[section]
  graphics::segments(rows$conf.low, y, rows$conf.high, y, col = colour, lwd = 2)
  symbol <- if (is.null(rows[["open"]])) 19 else ifelse(rows$open, 1, 19)
  graphics::points(rows$estimate, y, pch = symbol, col = colour)
  graphics::text(
    edge, y, ifelse(is.na(rows$estimate), "not identified", ""),
    adj = 0, cex = key_cex, col = "grey30"
  )
}

# Round ratios within the `limits` of their logarithms.
ratio_ticks <- function(limits) {
  ticks <- grDevices::axisTicks(pmax(pmin(limits / log(10), 300), -300), TRUE)
  ticks[log(ticks) >= limits[[1L]] & log(ticks) <= limits[[2L]]]
}

direction_titles <- c(
  within = "Within the communities", between = "Between them", none = "Unclear"
)

plot_directions <- function(fit, style, level) {
  rows <- tidy_relations(fit, level)
  if (is.null(level)) rows[c("conf.low", "conf.high")] <- NA_real_
  rows <- rows[order(match(rows$direction, names(direction_titles))), ]
  keys <- rows[names(rows) %in% c("wave", "relation")]
  rows$term <- do.call(paste, c(keys, sep = ": "))
  rows$heading <- direction_titles[rows$direction]
  note <- "How many times as often a name goes to a member as to an outsider"
  plot_ratios(rows, style, note, level)
}
