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

# NULL leaves the choice to the plot. Otherwise the text for each node, NA where
# it has none.
check_shown_names <- function(names, nodes) {
  if (is.null(names)) {
    return(NULL)
  }
  text <- rep(NA_character_, length(nodes))
  if (isTRUE(names) || isFALSE(names)) {
    return(if (names) nodes else text)
  }
  if (!is.character(names) || anyNA(names)) {
    abort_argument("names", "TRUE, FALSE or the names of nodes", names)
  }
  wanted <- unname(names)
  renamed <- nzchar(base::names(names))
  wanted[renamed] <- base::names(names)[renamed]
  unknown <- setdiff(wanted, nodes)
  if (length(unknown)) {
    abort(
      "`names` has ", quoted(unknown), ", but no node is called that. ",
      "The nodes are ", quoted(nodes), ".",
      class = "argument"
    )
  }
  replace(text, match(wanted, nodes), names)
}

# The key ----
# What says which colour is which community.

key_cex <- 0.8
key_most <- 20L

key_title <- function(style) {
  size <- if (isTRUE(style[["over_waves"]])) "(mean size)" else "(size)"
  paste(one_line(as.character(style$grouping), 24L), size)
}

key_entries <- function(style) {
  paste0(style$titles, " (", big_number(style$sizes), ")")
}

# The margin, in inches, that draw_key() needs.
key_width <- function(style) {
  if (is.na(style$grouping)) {
    return(0)
  }
  entries <- utils::head(key_entries(style), key_most)
  line <- line_height()
  max(
    text_width(entries, key_cex) + 2.2 * line,
    text_width(key_title(style), key_cex) + 0.8 * line
  )
}

# Communities and their sizes, right of the plot. Returns the key's lower edge.
draw_key <- function(style) {
  if (is.na(style$grouping)) {
    return(1)
  }
  room <- graphics::par("pin")[[2L]] / (key_cex * line_height()) - 9
  shown <- seq_len(min(length(style$sizes), key_most, max(room, 4)))
  hidden <- length(style$sizes) - length(shown)
  draw_legend(
    1, key_title(style),
    c(key_entries(style)[shown], if (hidden) paste(hidden, "more")),
    pch = c(style$symbols[shown], NA), pt.bg = style$colours[shown],
    pt.cex = 1.3
  )
}

# `top` and the result are shares of the plot's height.
draw_legend <- function(top, title, entries, ...) {
  box <- graphics::legend(
    graphics::grconvertX(1.01, "npc"), graphics::grconvertY(top, "npc"),
    entries, ...,
    title = title, title.adj = 0, bty = "n", cex = key_cex, col = "grey25",
    pt.lwd = 0.6, xpd = TRUE,
    # Entries narrower than the title would be centred under it.
    text.width = max(graphics::strwidth(c(entries, title), cex = key_cex))
  )$rect
  limits <- graphics::par("usr")[3:4]
  (box$top - box$h - limits[[1L]]) / diff(limits)
}

# Marks communities by number, but for numbers that would touch.
draw_community_numbers <- function(x, y, labels) {
  if (max(labels) > distinct_looks) {
    return(invisible())
  }
  x <- tapply(x, labels, stats::median)
  y <- tapply(y, labels, stats::median)
  apart <- as.matrix(stats::dist(cbind(
    graphics::grconvertX(x, to = "inches"),
    graphics::grconvertY(y, to = "inches")
  )))
  clear <- rowSums(apart < 2 * symbol_radius(2.3)) == 1L
  if (any(clear)) {
    graphics::points(
      x[clear], y[clear],
      pch = 21, cex = 2.3, bg = "#FFFFFFD9", col = "grey25"
    )
    graphics::text(x[clear], y[clear], names(x)[clear], cex = 0.7, font = 2)
  }
}

# The margin, in lines, that draw_community_axis() needs on the left.
community_axis_lines <- function(style) {
  max(text_width(style$titles, key_cex)) / line_height() + 1.1
}

# The colour and name of the communities that are `shown`, at the bottom (`side`
# 1) or on the left (2) of cells of size 1.
draw_community_axis <- function(side, style, shown) {
  cell <- unit_inches()
  band <- c(0.15, 0.45) * line_height() / cell[[3L - side]]
  middle <- seq_along(shown) - 0.5
  fill <- style$colours[shown]
  cex <- key_cex * max(0.75, min(1, cell[[side]] / line_height()))
  if (side == 1L) {
    band <- graphics::par("usr")[[3L]] + band
    graphics::rect(
      middle - 0.48, band[1L], middle + 0.48, band[2L],
      col = fill, border = NA
    )
    room <- max(0.9 * cell[[1L]], 1.5 * line_height())
    text <- short_titles(style, room, cex)[shown]
  } else {
    graphics::rect(
      -band[1L], middle - 0.48, -band[2L], middle + 0.48,
      col = fill, border = NA
    )
    text <- style$titles[shown]
  }
  # Where only some numbers have room, they must not run into one.
  thinned <- side == 1L && style$numbered &&
    max(text_width(text, cex)) > cell[[1L]]
  graphics::axis(
    side, middle, text, FALSE,
    line = 0.2 * (side - 1L), cex.axis = cex,
    gap.axis = if (thinned) 0.6 else 0.1
  )
}

# Colours and symbols ----

# Okabe and Ito's eight colours, then four more, each the farthest from those
# before it under simulated deuteranopia, protanopia and tritanopia.
safe_colours <- c(
  "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00",
  "#F0E442", "#222222", "#773311", "#AADD88", "#663366", "#003388"
)

negative_colour <- "#9E1B1B"

# No more colours than these can be told apart, so they repeat.
community_colours <- function(K) {
  rep_len(safe_colours, K)
}

# Past eight communities, colour alone is not enough to tell them apart.
many_communities <- function(K) {
  K > 8L
}

# Five symbols against twelve colours give this many a pair of their own.
distinct_looks <- 60L

# Filled symbols, to be coloured through `bg`.
community_symbols <- function(K) {
  if (many_communities(K)) rep_len(21:25, K) else rep(21L, K)
}

# Light to dark, so that order survives any colour vision and a grey printer.
heat_colours <- function(n) grDevices::hcl.colors(n, "Blues", rev = TRUE)

# Black or white, whichever reads better on `fill`.
ink_on <- function(fill) {
  brightness <- crossprod(grDevices::col2rgb(fill), c(0.299, 0.587, 0.114))
  ifelse(drop(brightness) > 140, "black", "white")
}

# Text ----
# The size of text and symbols on the page, and text cut to fit.

# The height of a line of text, in inches.
line_height <- function() {
  graphics::par("cin")[[2L]] * graphics::par("cex")
}

text_width <- function(text, cex) {
  graphics::strwidth(text, "inches", cex = cex)
}

# The radius, in inches, of a plotting symbol.
symbol_radius <- function(cex) {
  0.1875 * line_height() * cex
}

one_line <- function(text, most = 40L) {
  text <- iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte")
  text <- gsub("[[:cntrl:]]+", " ", text)
  long <- nchar(text) > most
  text[long] <- paste0(substr(text[long], 1L, most - 3L), "...")
  text
}

# Shortens `text` to a width of `inches`; to nothing, if no letter would remain.
clip_text <- function(text, inches, cex) {
  shown <- text
  for (most in 40:0) {
    wide <- which(!is.na(text) & text_width(shown, cex) > inches)
    if (!length(wide)) break
    shown[wide] <- if (most) paste0(substr(text[wide], 1L, most), "...") else ""
  }
  shown
}

# Numbers that are read side by side, to three digits of the largest.
short_numbers <- function(values, largest = max(0, values, na.rm = TRUE)) {
  if (largest >= 1e5 || (largest > 0 && largest < 1e-3)) {
    return(sprintf("%.2e", values))
  }
  digits <- if (largest > 0) max(0, 2 - floor(log10(largest))) else 0
  sprintf("%.*f", digits, values)
}
