# Several figures on a page, under one title and above one key.

panels_most <- 9L

# Calls draw(item, style) for each of the named `items`. A page that the user
# has divided is used as it is, and each figure then has its own key. So has a
# single item without a name.
in_panels <- function(items, style, keyed, draw) {
  if (is.null(names(items))) {
    return(with_canvas(style, draw(items[[1L]], style)))
  }
  divided <- prod(graphics::par("mfrow")) > 1L
  panel <- function(at) {
    style$main <- one_line(names(items)[[at]], 40L)
    if (!divided) style$panel <- TRUE
    with_canvas(style, draw(items[[at]], style))
  }
  if (divided) {
    return(lapply(seq_along(items), panel))
  }
  old <- graphics::par("mfrow", "cex", "mex", "oma", "mar")
  on.exit(graphics::par(old))
  entries <- utils::head(key_entries(style), keyed * key_most)
  if (is.na(style$grouping)) entries <- character()
  across <- divide_page(min(length(items), panels_most), entries, style$main)
  for (at in seq_along(items)) {
    panel(at)
    if (keyed) graphics::box("figure", col = "grey85")
    if (at %% prod(graphics::par("mfrow")) == 0L || at == length(items)) {
      draw_page(style, entries, across, old$cex)
    }
  }
}

# Leaves room for the key's `entries`, and returns how many fit in a row.
divide_page <- function(count, entries, main) {
  page <- graphics::par("din")
  width <- max(0, text_width(entries, key_cex)) + 2 * line_height()
  across <- max(1L, min(length(entries), floor(page[[1L]] / width)))
  rows <- ceiling(length(entries) / across)
  lines <- c((rows > 0) * (rows + 1.5), 0, 2 * !is.null(main), 0)
  omi <- pmin(lines * key_cex * line_height(), 0.2 * page[[2L]])
  graphics::par(mfrow = panel_grid(count, page), omi = omi, mar = rep(0, 4L))
  across
}

# The rows and columns that leave the largest squares.
panel_grid <- function(count, page) {
  rows <- seq_len(count)
  columns <- ceiling(count / rows)
  best <- which.max(pmin(page[[1L]] / columns, page[[2L]] / rows))
  c(rows[[best]], columns[[best]])
}

draw_page <- function(style, entries, across, cex) {
  size <- cex / graphics::par("cex")
  graphics::title(style$main, outer = TRUE, cex.main = size)
  if (length(entries) > 0L) {
    shown <- seq_along(entries)
    graphics::legend(
      graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(0, "ndc"), entries,
      xjust = 0.5, yjust = 0, ncol = across, title = key_title(style),
      pch = style$symbols[shown], pt.bg = style$colours[shown], col = "grey25",
      pt.cex = 1.3 * size, cex = key_cex * size, bty = "n", xpd = NA
    )
  }
}
