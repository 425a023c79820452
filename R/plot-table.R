# The communities against an attribute, as a shaded cross table.

# `comparison` is from label_comparison().
plot_table <- function(comparison, style) {
  counts <- unclass(comparison$table)
  # Rows go by their mean column, so that a close match shows as a diagonal.
  rows <- order(drop(counts %*% seq_len(ncol(counts))) / rowSums(counts))
  counts <- counts[rows, , drop = FALSE]
  shares <- counts / rowSums(counts)
  shown <- match(rownames(counts), style$communities)
  notes <- c(
    paste0("Numbers of nodes. ", describe_index(comparison), "."),
    if (comparison$omitted > 0L) {
      paste0(
        "Not shown: ", count_of(comparison$omitted, "node"), " without a value."
      )
    }
  )
  groups <- one_line(colnames(counts), 24L)
  line <- line_height()
  left <- community_axis_lines(style)
  width <- max(text_width(groups, key_cex))
  room <- graphics::par("fin")[[1L]] - line * (left + 7)
  upright <- 1.15 * width * length(groups) > room
  below <- if (upright) width / line + 0.9 else 1.7
  open_canvas(style, line * c(below + 1.2, left + 1.2, 0, 5), notes)
  graphics::plot.window(
    c(0, ncol(counts)), c(nrow(counts), 0),
    xaxs = "i", yaxs = "i"
  )
  scale <- list(place = identity, ticks = 0:4 / 4)
  draw_cells(shares, 0:max(dim(counts)), scale)
  text <- ifelse(counts > 0, counts, "")
  write_cells(text, ink_on(heat_fill(shares)), fitting_cex(text, 0.85))
  draw_community_axis(2L, style, shown)
  graphics::axis(
    1L, seq_along(groups) - 0.5, groups, FALSE,
    las = if (upright) 2 else 1, line = -0.2, cex.axis = key_cex, gap.axis = 0.1
  )
  title <- one_line(names(dimnames(counts))[[2L]])
  graphics::title(xlab = title, line = below, cex.lab = 0.9)
  graphics::title(ylab = "Community", line = left, cex.lab = 0.9)
  draw_colour_bar(scale, "Share of the\ncommunity", gap = 0.8)
}
