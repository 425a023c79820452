# Pajek's networks (.net) and projects (.paj). A project is a run of objects,
# each of sections that start with a star. Every relation of every network is a
# layer, and partitions and vectors are attributes of networks of their size.

pajek_objects <- c(
  "network", "partition", "vector", "permutation", "cluster", "hierarchy"
)
pajek_ties <- c("arcs", "edges", "arcslist", "edgeslist", "matrix")

# How vertices are drawn, under the names that igraph gives these attributes.
pajek_styles <- c(
  ic = "color", bc = "framecolor", lc = "labelcolor", x_fact = "xfact",
  y_fact = "yfact", bw = "framewidth", fos = "fontsize", size = "vertexsize"
)

parse_pajek <- function(text) {
  # A time mark such as [1-3, 5] is one word.
  words <- split_words(
    replace_bytes(text, "(?m)^[ \t]*%.*", ""),
    "\"[^\"\n]*\"|\\[[-0-9*, ]*\\]|\\S+"
  )
  words$bytes <- nchar(text, "bytes")
  objects <- pajek_sections(words)
  kinds <- vapply(objects, function(object) object[[1L]]$kind, "")
  networks <- objects[!kinds %in% pajek_objects[-1L]]
  if (!length(networks)) abort_format("Pajek", "it has no *Vertices and *Arcs.")
  columns <- lapply(objects[kinds %in% pajek_objects[2:3]], pajek_column, words)
  columns <- do.call(c, unname(columns))
  layers <- lapply(networks, pajek_layers, words, columns)
  titles <- vapply(networks, function(object) object[[1L]]$title, "")
  sizes <- vapply(layers, function(relations) relations[[1L]]$n, 0)
  pajek_stack(layers, titles, c(
    if (!startsWith(words$text[[1L]], "*")) "the lines above the first section",
    sprintf("Pajek's *%s", unique(kinds[kinds %in% pajek_objects[4:6]])),
    sprintf(
      "the partition or vector %s, which fits no network",
      vapply(names(columns)[!lengths(columns) %in% sizes], quoted, "")
    )
  ))
}

# A list of objects, each a list of sections: its `kind`, the `title` that
# follows it, and the `lines` below.
pajek_sections <- function(words) {
  lead <- words$text[words$first]
  heads <- which(startsWith(lead, "*") & !words$quoted[words$first])
  kinds <- tolower(sub("^[*]([A-Za-z]*).*", "\\1", lead[heads]))
  unknown <- heads[!kinds %in% c(pajek_objects, pajek_ties, "vertices")]
  for (head in unknown) {
    warn(
      "Set aside the unknown section ", quoted(lead[[head]]), " in line ",
      big_number(words$number[[head]]), " of the Pajek file.",
      class = "rows"
    )
  }
  sections <- Map(function(head, end, kind) {
    title <- paste(words$text[word_positions(words, head)], collapse = " ")
    title <- sub("^[*][A-Za-z]* *", "", title)
    list(kind = kind, title = title, lines = head + seq_len(end - head))
  }, heads, c(heads[-1L] - 1L, length(lead))[seq_along(heads)], kinds)
  sections <- sections[!heads %in% unknown]
  kinds <- kinds[!heads %in% unknown]
  opened <- c(FALSE, kinds %in% pajek_objects)[seq_along(kinds)]
  split(
    sections, cumsum(kinds %in% pajek_objects | (kinds == "vertices" & !opened))
  )
}

pajek_column <- function(object, words) {
  lines <- unlist(lapply(object, `[[`, "lines"))
  values <- as_attribute(words$text[word_positions(words, lines)], ".", NULL)
  title <- c(setdiff(object[[1L]]$title, ""), object[[1L]]$kind)[[1L]]
  stats::setNames(list(values), title)
}

pajek_stack <- function(layers, titles, set_aside) {
  if (length(layers) == 1L) {
    layers <- layers[[1L]]
    numbers <- attr(layers, "numbers")
    if (identical(names(layers), "")) names(layers) <- titles
  } else {
    named <- Map(function(relations, title) {
      trimws(paste(title, if (length(relations) > 1L) names(relations)))
    }, layers, titles)
    layers <- stats::setNames(do.call(c, unname(layers)), unlist(named))
    numbers <- seq_along(layers)
  }
  stack_source(layers, numbers, set_aside = set_aside)
}

# A graph for each relation of a network, named by it, with their `numbers`.
pajek_layers <- function(object, words, columns) {
  kinds <- vapply(object, `[[`, "", "kind")
  vertices <- object[kinds == "vertices"]
  vertices <- if (length(vertices)) pajek_vertices(vertices[[1L]], words)
  sections <- object[kinds %in% pajek_ties]
  parts <- lapply(sections, pajek_section_ties, words, vertices)
  if (!length(parts)) abort_format("Pajek", "it has no *Arcs or *Edges.")
  ties <- as.list(data.table::rbindlist(parts))
  nodes <- vertices$nodes
  if (is.null(nodes)) {
    nodes <- list(name = sort_ids(setdiff(unlist(ties[1:2]), NA)))
  }
  n <- length(nodes$name)
  ends <- pajek_ends(ties, nodes$name, numbered = !is.null(vertices))
  nodes <- c(nodes, columns[lengths(columns) == n])
  declared <- vapply(sections, function(x) pajek_relation(x$title), c("", ""))
  numbers <- as.character(sort(as.numeric(unique(ties$relation))))
  if (!length(numbers)) numbers <- "1"
  relation <- factor(as.character(as.numeric(ties$relation)), numbers)
  layers <- lapply(split(seq_along(relation), relation), function(at) {
    attributes <- list(weight = ties$weight[at])
    attributes$time <- as_times(ties$time[at], !is.null(nodes[["time"]]))
    graph_source(n, ends[at, , drop = FALSE], nodes, attributes, ties$arc[at])
  })
  declared <- declared[, nzchar(declared[2L, ]), drop = FALSE]
  titles <- declared[2L, match(numbers, declared[1L, ])]
  names(layers) <- replace(titles, is.na(titles), "")
  structure(layers, numbers = numbers)
}

# The number and the name in a title such as `:2 "advice"`.
pajek_relation <- function(title) {
  found <- regmatches(title, regexec(": *0*([0-9]{1,5})\\b *(.*)", title))[[1L]]
  if (length(found)) found[2:3] else c("1", "")
}

# Some programs write the labels in place of the numbers.
pajek_ends <- function(ties, name, numbered) {
  ends <- c(ties$from, ties$to)
  labelled <- !all(is_number_like(unique(ends))) || !numbered
  found <- if (labelled) match(ends, name)
  if (is.null(found) || anyNA(found)) {
    found <- numbered_nodes(ends, length(name), rep(ties$line, 2L), "Pajek")
  }
  matrix(found, ncol = 2L)
}

# The `nodes`, and the size of the `first` mode if there are two.
pajek_vertices <- function(section, words) {
  sizes <- strsplit(section$title, " ", fixed = TRUE)[[1L]]
  n <- declared_size(sizes[1L], "Pajek", words$bytes)
  lines <- section$lines
  at <- numbered_nodes(
    word_at(words, lines, 1L), n, words$number[lines], "Pajek"
  )
  if (anyDuplicated(at)) {
    abort_format(
      "Pajek", "it lists vertex ", at[duplicated(at)][[1L]], " twice."
    )
  }
  row <- match(seq_len(n), at)
  ids <- as.character(seq_len(n))
  label <- decode_entities(cell_text(word_at(words, lines, 2L)))[row]
  label[is.na(label)] <- ids[is.na(label)]
  nodes <- lapply(pajek_drawing(words, lines), `[`, row)
  nodes$time <- as_times(time_marks(words, lines)[row])
  first <- text_numbers(sizes[2L])
  first <- if (first %in% seq_len(n - 1L)) first
  if (length(first)) nodes$type <- seq_len(n) > first
  nodes <- if (length(lines)) {
    name_nodes(c(list(label = label), nodes), ids)
  } else {
    c(list(name = seq_len(n)), nodes)
  }
  list(nodes = nodes, first = first)
}

# Coordinates follow the label. Styles come in pairs, in any order.
pajek_drawing <- function(words, lines) {
  place <- lapply(c(x = 3L, y = 4L, z = 5L), function(k) {
    text_numbers(word_at(words, lines, k))
  })
  place$y[is.na(place$x)] <- NA
  place$z[is.na(place$y)] <- NA
  at <- word_positions(words, lines, 2L)
  owner <- findInterval(at, words$first[lines])
  text <- words$text[at]
  shapes <- c("box", "ellipse", "diamond", "triangle", "cross", "empty")
  field <- ifelse(text %in% shapes, "shape", pajek_styles[text])
  value <- ifelse(text %in% shapes, text, words$text[at + 1L])
  kept <- !is.na(field)
  styles <- entry_columns(
    owner[kept], field[kept], value[kept], length(lines),
    function(cells, ...) as_attribute(cells, ".", NULL)
  )
  c(Filter(function(values) !all(is.na(values)), place), styles)
}

pajek_section_ties <- function(section, words, vertices) {
  lines <- section$lines
  relation <- rep(pajek_relation(section$title)[[1L]], length(lines))
  # A line may name its own relation, as in "2: 4 7 1".
  lead <- word_at(words, lines, 1L)
  own <- has_pattern(lead, "^[0-9]{1,5}:$")
  relation[own] <- sub(":", "", lead[own], fixed = TRUE)
  words$first[lines] <- words$first[lines] + own
  words$count[lines] <- words$count[lines] - own
  ties <- if (section$kind == "matrix") {
    pajek_matrix(words, lines, vertices)
  } else {
    pajek_pairs(words, lines, endsWith(section$kind, "list"))
  }
  count <- length(ties$row)
  mutual <- startsWith(section$kind, "edges") ||
    (section$kind == "matrix" && !is.null(vertices$first))
  list(
    from = ties$from, to = ties$to, weight = rep_len(ties$weight, count),
    time = rep_len(c(ties$time, NA_character_), count),
    relation = relation[ties$row], line = words$number[lines][ties$row],
    arc = rep(!mutual, count)
  )
}

# A line holds one tie or, if they are `listed`, all of one sender's.
pajek_pairs <- function(words, lines, listed) {
  from <- word_at(words, lines, 1L)
  if (listed) {
    at <- word_positions(words, lines, 1L)
    row <- findInterval(at, words$first[lines])
    return(list(from = from[row], to = words$text[at], weight = "1", row = row))
  }
  weight <- word_at(words, lines, 3L)
  stated <- has_pattern(weight, "^([-+.0-9]|NA$|(?i:nan|inf)$)")
  list(
    from = from, to = word_at(words, lines, 2L), row = seq_along(lines),
    weight = replace(weight, !stated, "1"), time = time_marks(words, lines)
  )
}

# For each of `lines`, its mark without the brackets, or NA.
time_marks <- function(words, lines) {
  at <- word_positions(words, lines, 2L)
  at <- at[startsWith(words$text[at], "[") & !words$quoted[at]]
  at <- at[match(seq_along(lines), findInterval(at, words$first[lines]))]
  replace_bytes(words$text[at], "[][]", "")
}

as_times <- function(marks, wanted = FALSE) {
  class <- c("nsbm_times", "AsIs")
  if (wanted || !all(is.na(marks))) structure(marks, class = class)
}

# Of two modes, the first has the rows and the second the columns, and the ties
# have no direction.
pajek_matrix <- function(words, lines, vertices) {
  n <- length(vertices$nodes$name)
  offset <- c(vertices$first, 0)[[1L]]
  size <- c(c(vertices$first, n)[[1L]], n - offset)
  at <- word_positions(words, lines)
  if (length(at) != prod(size)) {
    abort_format(
      "Pajek", "its *Matrix needs ", big_number(prod(size)), " cells, and has ",
      big_number(length(at)), "."
    )
  }
  tied <- which(!text_numbers(words$text[at]) %in% 0) - 1
  list(
    from = sprintf("%.0f", tied %/% size[[2L]] + 1),
    to = sprintf("%.0f", tied %% size[[2L]] + 1 + offset),
    weight = words$text[at[tied + 1]],
    row = findInterval(at[tied + 1], words$first[lines])
  )
}
