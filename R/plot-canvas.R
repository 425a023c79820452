# The frame that plots of fits and clusters share: margins, title, key and note.
# All of it lies in one figure region, so the plots work under par(mfrow = ).

# The user's choices, checked before anything is drawn.
plot_style <- function(result, main, names, col, cex) {
  labels <- result$labels
  K <- result$K
  grouping <- result[["grouping"]]
  numbered <- many_communities(K) && is.null(grouping)
  if (is.null(col) && isTRUE(result[["unknown"]])) {
    col <- c(community_colours(K - 1L), "grey80")
  }
  list(
    main = check_title(main),
    names = check_shown_names(names, base::names(labels)),
    colours = check_colours(col, K),
    symbols = community_symbols(K),
    sizes = tabulate(labels, K),
    communities = community_titles(result),
    titles = plot_titles(result, numbered),
    # Whether figures mark the communities by number.
    numbered = numbered,
    # NA for no key.
    grouping = if (is.null(grouping)) "Community" else grouping,
    cex = check_cex(cex)
  )
}

check_title <- function(main) {
  if (!is.null(main) && !is.language(main) && length(main) != 1L) {
    abort_argument("main", "one title", main)
  }
  main
}

check_cex <- function(cex) check_number(cex, min = 0.1, max = 10)

# Where figures mark communities by number, the user's names carry it too.
plot_titles <- function(result, numbered) {
  titles <- one_line(community_titles(result), 24L)
  numbers <- as.character(seq_along(titles))
  if (numbered && !identical(titles, numbers)) {
    titles <- paste0(numbers, ": ", titles)
  }
  titles
}

# What marks each community in a space of `inches`.
short_titles <- function(style, inches, cex) {
  K <- length(style$titles)
  if (!style$numbered) {
    return(clip_text(style$titles, inches, cex))
  }
  ifelse(text_width(seq_len(K), cex) <= inches, seq_len(K), "")
}

check_colours <- function(col, K) {
  if (is.null(col)) {
    return(community_colours(K))
  }
  valid <- is.atomic(col) && length(col) >= K && !anyNA(col) &&
    !is.null(tryCatch(grDevices::col2rgb(col), error = function(e) NULL))
  if (!valid) {
    wanted <- paste0(count_of(K, "colour"), ", one for each group")
    abort_argument("col", wanted, col)
  }
  grDevices::adjustcolor(col[seq_len(K)])
}

# Evaluates `drawing` and then puts the graphical parameters back.
with_canvas <- function(style, drawing) {
  # The margins come after what they depend on.
  changed <- c(
    "cex", "pty", "mar", "mgp", "tcl", "las", "xpd",
    "xlog", "ylog", "usr", "xaxp", "yaxp"
  )
  old <- graphics::par(changed)
  grDevices::dev.hold()
  on.exit({
    graphics::par(old)
    grDevices::dev.flush()
  })
  graphics::par(
    cex = old$cex * style$cex, mgp = c(2, 0.5, 0), tcl = -0.25, las = 1,
    xpd = FALSE, pty = "m"
  )
  drawing
}

# Starts a figure and returns its size. `margins` are in inches and gain room
# for the title and for `notes`: sentences under the plot, or a function that
# gives them for that size.
open_canvas <- function(style, margins, notes = NULL, square = FALSE) {
  # The size of the next figure region is known only once it has begun.
  graphics::par(mar = rep(0, 4L))
  graphics::plot.new()
  size <- graphics::par("fin")
  line <- line_height()
  if (is.function(notes)) notes <- notes(size)
  notes <- wrap_note(notes, size[[1L]] - line)
  title <- if (is.null(style$main)) 0 else 1.8
  margins <- margins + line * c(0.8 * length(notes) + 0.3, 0.3, title + 0.3, 0)
  # On a small device the margins give way, so that a plot always remains.
  sides <- c(2L, 1L, 2L, 1L)
  used <- c(sum(margins[c(2L, 4L)]), sum(margins[c(1L, 3L)]))
  margins <- margins * pmin(1, 0.7 * size / used)[sides]
  spare <- c(0, 0)
  if (square) {
    inner <- size - pmin(used, 0.7 * size)
    spare <- (inner - min(inner)) / 2
  }
  graphics::par(mai = margins + spare[sides], xpd = TRUE)
  graphics::plot.window(0:1, 0:1)
  draw_note(notes, spare[[2L]])
  if (!is.null(style$main)) {
    graphics::title(style$main, line = margins[[3L]] / line - 1.5, cex.main = 1)
  }
  size
}

# The width and height of one unit of the plot.
unit_inches <- function() {
  graphics::par("pin") / abs(diff(graphics::par("usr"))[c(1L, 3L)])
}

note_cex <- 0.7

wrap_note <- function(notes, inches) {
  if (!length(notes)) {
    return(character())
  }
  note <- paste(notes, collapse = " ")
  strwrap(note, 0.95 * nchar(note) * inches / text_width(note, note_cex))
}

draw_note <- function(lines, raised) {
  if (!length(lines)) {
    return(invisible())
  }
  inches <- raised + line_height() * (0.8 * rev(seq_along(lines)) - 0.2)
  # Under the middle of the plot, as far as the figure's edges allow.
  half <- max(text_width(lines, note_cex)) / graphics::par("fin")[[1L]] / 2
  middle <- mean(graphics::par("plt")[1:2])
  graphics::text(
    graphics::grconvertX(min(max(middle, half + 0.01), 0.99 - half), "nfc"),
    graphics::grconvertY(inches / graphics::par("fin")[[2L]], "nfc"),
    lines,
    cex = note_cex, col = "grey30"
  )
}

# A figure that leaves data out says so on its face and at the console.
announce <- function(...) {
  inform(..., class = "plot")
  paste0(...)
}

# An order of drawing in which no community lies wholly on top of another.
mixed_order <- function(n) {
  order(golden_fractions(n))
}

# Whether a linear scale would press most of these values against zero.
spans_decades <- function(values) {
  min(values) > 0 && max(values) / 20 > stats::median(values)
}
