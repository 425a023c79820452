# The smaller formats of graphs, and what their parsers share with those of
# Pajek and DL: words, and nodes from ids and labels.

# GraphML ----
# GraphML, through xml2. Each outermost graph is a layer.

parse_graphml <- function(text) {
  need_package("xml2", "Reading a GraphML file")
  # Entities can blow a small file up, and GraphML has no use for them.
  if (has_text(text, "<!ENTITY")) {
    abort_format("GraphML", "it defines entities.")
  }
  # The text is UTF-8 by now, whatever it declares.
  text <- replace_bytes(text, "\\A\\s*(<[?]xml[^>]*>)?", "")
  # libxml2 warns of such trifles as a namespace that is no full address.
  document <- from_reader("GraphML", suppressWarnings(
    xml2::read_xml(charToRaw(text), "UTF-8", options = "NONET")
  ))
  if (length(find_elements(document, "//", "hyperedge"))) {
    abort_format("GraphML", "it has hyperedges, but a tie joins two nodes.")
  }
  keys <- graphml_keys(document)
  graphs <- find_elements(document, "/*/", "graph")
  layers <- lapply(graphs, graphml_graph, keys, text)
  stack_source(stats::setNames(layers, xml2::xml_attr(graphs, "id")))
}

# Files differ in their namespaces, so elements go by their local names.
element_path <- function(path, name) {
  paste0(path, "*[local-name()='", name, "']")
}

find_elements <- function(x, path, name) {
  xml2::xml_find_all(x, element_path(path, name), ns = character())
}

first_text <- function(x, path, name) {
  path <- element_path(path, name)
  xml2::xml_text(xml2::xml_find_first(x, path, ns = character()))
}

graphml_keys <- function(document) {
  keys <- find_elements(document, "/*/", "key")
  field <- function(name) xml2::xml_attr(keys, name)
  # yEd keeps a node's label among its drawing, and its other keys are no data.
  drawing <- field("yfiles.type")
  name <- ifelse(is.na(field("attr.name")), field("id"), field("attr.name"))
  name[!is.na(drawing)] <- NA
  name[drawing %in% "nodegraphics"] <- "label"
  data.frame(
    id = field("id"), name = as.character(name), type = field("attr.type"),
    drawn = !is.na(drawing), owner = field("for"),
    default = first_text(keys, "./", "default")
  )
}

graphml_graph <- function(graph, keys, text) {
  nodes <- find_elements(graph, ".//", "node")
  edges <- find_elements(graph, ".//", "edge")
  ids <- xml2::xml_attr(nodes, "id")
  fields <- c("source", "target", "directed")
  stated <- t(vapply(xml2::xml_attrs(edges), `[`, character(3L), fields))
  ends <- stated[, 1:2, drop = FALSE]
  # A node that holds a graph and has no tie is only a frame around a group.
  frames <- xml2::xml_parent(find_elements(graph, ".//", "graph"))
  real <- !ids %in% setdiff(xml2::xml_attr(frames, "id"), ends)
  nodes <- nodes[real]
  # A graph inside a node has a default of its own.
  nearest <- "ancestor::*[@edgedefault][1]"
  owner <- graph
  if (length(frames)) owner <- xml2::xml_find_first(edges, nearest, character())
  usual <- !xml2::xml_attr(owner, "edgedefault") %in% "undirected"
  directed <- stated[, 3L] %in% c("true", "1") | (is.na(stated[, 3L]) & usual)
  # One search is far quicker than one from each edge.
  path <- paste0(element_path(".//", "edge"), "/*")
  data <- xml2::xml_find_all(graph, path, ns = character())
  ties <- graphml_columns(edges, data, keys, "edge")
  linked_graph(
    ids[real], graphml_columns(nodes, xml2::xml_children(nodes), keys, "node"),
    ends, fill_weights(ties, text), directed, "GraphML"
  )
}

# `children` are those of `elements`, in order. Keys of the same name make one
# column, since networkx has a key for each type.
graphml_columns <- function(elements, children, keys, owner) {
  keys <- keys[keys$owner %in% c(owner, "all", NA) & !is.na(keys$name), ]
  counts <- xml2::xml_length(elements)[seq_along(elements)]
  parent <- rep(seq_along(elements), counts)
  key <- match(xml2::xml_attr(children, "key"), keys$id, incomparables = NA)
  kept <- which(!is.na(key))
  text <- xml2::xml_text(children)[kept]
  drawn <- keys$drawn[key[kept]]
  text[drawn] <- first_text(children[kept[drawn]], ".//", "NodeLabel")
  # Defaults come last, where they fill only what an element leaves out.
  usual <- which(!is.na(keys$default))
  check_dense(length(elements), length(usual), "Filling in GraphML's defaults")
  key <- c(key[kept], rep(usual, each = length(elements)))
  parent <- c(parent[kept], rep(seq_along(elements), length(usual)))
  text <- c(text, rep(keys$default[usual], each = length(elements)))
  typed <- function(cells, entries) {
    typed_values(cells, unique(keys$type[key[entries]]))
  }
  entry_columns(parent, keys$name[key], text, length(elements), typed)
}

# GML ----
# GML: pairs of a key and a value, where a value may be a list in brackets.

parse_gml <- function(text) {
  pairs <- gml_pairs(text)
  graphs <- pairs$depth == 0L & pairs$opens
  graph <- cumsum(graphs)
  chosen <- which(pairs$key[graphs] == "graph")
  rows <- split(seq_along(graph), factor(graph, chosen))
  stack_source(lapply(unname(rows), function(at) {
    gml_graph(lapply(pairs, `[`, at), text)
  }))
}

# Each pair's `key`, `value` and `depth`, and whether it `opens` a list or is
# `quoted`.
gml_pairs <- function(text) {
  words <- split_words(text, "\"[^\"]*\"|#[^\n]*(*SKIP)(*FAIL)|[][]|[^][\\s]+")
  opens <- words$text == "[" & !words$quoted
  closes <- words$text == "]" & !words$quoted
  depth <- cumsum(opens - closes)
  is_key <- cumsum(!closes) %% 2L == 1L
  keys <- which(is_key & !closes)
  named <- has_pattern(words$text[keys], "^[A-Za-z_]") & !words$quoted[keys]
  flaws <- c(keys[!named], which((closes & is_key) | depth < 0L))
  if (length(flaws)) {
    abort_format(
      "GML", "in line ",
      big_number(words$number[[findInterval(min(flaws), words$first)]]), ", ",
      quoted(words$text[[min(flaws)]]), " is out of place."
    )
  }
  if (depth[[length(depth)]] != 0L || is_key[[length(depth)]]) {
    abort_format("GML", "it ends before its last bracket is closed.")
  }
  list(
    key = words$text[keys], value = words$text[keys + 1L], depth = depth[keys],
    opens = opens[keys + 1L], quoted = words$quoted[keys + 1L]
  )
}

gml_graph <- function(pairs, text) {
  nodes <- gml_columns(pairs, "node")
  edges <- gml_columns(pairs, "edge")
  ids <- nodes$text$id[seq_len(nodes$count)]
  ends <- lapply(edges$text[c("source", "target")], as.character)
  ends <- do.call(cbind, lapply(unname(ends), `[`, seq_len(edges$count)))
  if (!all(ends %in% ids) || length(ids) != nodes$count) {
    abort_format("GML", "each edge must join the ids of two of its nodes.")
  }
  nodes$typed$id <- NULL
  ties <- edges$typed
  ties[c("source", "target", "directed")] <- NULL
  # Unless a graph says otherwise, it is undirected.
  stated <- pairs$value[pairs$depth == 1L & pairs$key == "directed"]
  directed <- c(edges$text[["directed"]], NA)[seq_len(max(edges$count, 1L))]
  directed[is.na(directed)] <- c(stated, "0")[[1L]]
  linked_graph(
    as.character(ids), nodes$typed, ends, fill_weights(ties, text),
    !directed %in% c("0", "false"), "GML"
  )
}

# The plain attributes of the `count` lists called `kind`, as `text` and
# `typed`.
gml_columns <- function(pairs, kind) {
  lists <- pairs$depth == 1L & pairs$opens
  chosen <- which(pairs$key[lists] == kind)
  owner <- match(cumsum(lists), chosen)
  at <- which(pairs$depth == 2L & !pairs$opens & !is.na(owner))
  values <- decode_entities(pairs$value[at])
  columns <- function(convert) {
    entry_columns(owner[at], pairs$key[at], values, length(chosen), convert)
  }
  typed <- function(cells, entries) {
    if (any(pairs$quoted[at[entries]])) cells else typed_values(cells, "double")
  }
  list(
    count = length(chosen), text = columns(function(cells, ...) cells),
    typed = columns(typed)
  )
}

# VNA ----
# NetDraw's VNA: tables of node data and tie data, each under a starred line.
# The sections of properties say only how to draw them.

parse_vna <- function(text) {
  words <- split_words(text)
  lines <- seq_along(words$first)
  lead <- word_at(words, lines, 1L)
  heads <- startsWith(lead, "*") & !words$quoted[words$first]
  titles <- tolower(paste(lead, word_at(words, lines, 2L))[heads])
  section <- function(title) {
    found <- which(titles == title)
    if (length(found) > 1L) abort_format("VNA", "it has ", title, " twice.")
    vna_table(words, lines[!heads & cumsum(heads) %in% found])
  }
  nodes <- section("*node data")
  ties <- section("*tie data")
  if (length(ties) < 2L) abort_format("VNA", "it has no *Tie data.")
  if (!length(nodes)) nodes <- section("*node properties")[1L]
  ids <- as.character(nodes[1L][[1L]])
  attributes <- lapply(nodes[-1L], as_attribute, NULL, NULL)
  graph <- linked_graph(
    ids, list(), cbind(ties[[1L]], ties[[2L]]), ties[-(1:2)], TRUE, "VNA"
  )
  graph$nodes <- c(graph$nodes, lapply(attributes, `[`, seq_len(graph$n)))
  unread <- setdiff(titles, c("*node data", "*tie data"))
  note_unused(graph, unread, "section")
}

# The first of `lines` holds the headings.
vna_table <- function(words, lines) {
  headings <- words$text[word_positions(words, utils::head(lines, 1L))]
  lines <- lines[-1L]
  check_word_counts(words, lines, "VNA", length(headings))
  columns <- lapply(seq_along(headings), word_at, words = words, lines = lines)
  stats::setNames(columns, fill_headings(headings, length(headings)))
}

# Matrix Market ----
# Matrix Market: a banner, a line of sizes, and the entries. Matrix::readMM()
# would refuse the banner with one "%" that some archives write.

parse_market <- function(text) {
  banner <- tolower(split_lines(trimws(substr(text, 1L, 2^16), "left"))[[1L]])
  states <- function(word) has_pattern(banner, paste0("\\s", word, "\\b"))
  if (!states("coordinate") || states("complex") || states("skew")) {
    abort_format(
      "Matrix Market", "only real numbers in coordinates make a network. Try ",
      "Matrix::readMM(), and pass the result to as_nominations()."
    )
  }
  words <- split_words(replace_bytes(text, "(?m)^[ \t]*%.*", ""))
  sizes <- word_at(words, 1L, 1:3)
  bytes <- nchar(text, "bytes")
  size <- vapply(sizes[1:2], declared_size, 0L, "Matrix Market", bytes)
  if (size[[1L]] != size[[2L]]) abort_two_modes(size)
  lines <- seq_along(words$first)[-1L]
  if (!text_numbers(sizes[[3L]]) %in% length(lines)) {
    abort_format(
      "Matrix Market", "it announces ", quoted(sizes[[3L]]),
      " entries, and has ", big_number(length(lines)), "."
    )
  }
  ends <- c(word_at(words, lines, 1L), word_at(words, lines, 2L))
  numbers <- rep(words$number[lines], 2L)
  ends <- numbered_nodes(ends, size[[1L]], numbers, "Matrix Market")
  check_word_counts(words, lines, "Matrix Market", words$count[2L])
  weights <- word_at(words, lines, 3L)
  graph_source(
    size[[1L]], matrix(ends, ncol = 2L), NULL,
    if (!states("pattern") && !all(is.na(weights))) list(value = weights),
    directed = !states("(symmetric|hermitian)")
  )
}

# Words and nodes ----

# Cuts text into the words that `pattern` matches. Returns their `text` without
# quotes, whether each was `quoted`, and for each line that has words its
# `number`, its `first` word and their `count`.
split_words <- function(text, pattern = "\"[^\"\n]*\"|[^\\s,]+") {
  found <- from_reader("text", {
    gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)[[1L]]
  })
  ends <- (found + attr(found, "match.length") - 1L)[found > 0L]
  starts <- found[found > 0L]
  bytes <- charToRaw(text)
  mark <- charToRaw("\"")
  quoted <- bytes[starts] == mark & bytes[ends] == mark & ends > starts
  Encoding(text) <- "bytes"
  words <- character()
  if (length(starts)) words <- substring(text, starts + quoted, ends - quoted)
  Encoding(words) <- "UTF-8"
  lines <- rle(findInterval(starts, byte_positions(bytes, "\n")) + 1L)
  list(
    text = words, quoted = quoted, number = lines$values,
    first = cumsum(lines$lengths) - lines$lengths + 1L, count = lines$lengths
  )
}

# Word `k` of each of `lines`, or NA.
word_at <- function(words, lines, k) {
  at <- words$first[lines] + k - 1L
  words$text[replace(at, k > words$count[lines], NA)]
}

# The positions of the words of `lines`, past the first `skip` of each.
word_positions <- function(words, lines, skip = 0L) {
  sequence(pmax(words$count[lines] - skip, 0L), words$first[lines] + skip)
}

# Each of `lines` must have from `least` to `most` words.
check_word_counts <- function(words, lines, format, least, most = least) {
  count <- words$count[lines]
  bad <- which(!(count >= least & count <= most) %in% TRUE)[1L]
  if (!is.na(bad)) {
    abort_format(
      format, "line ", big_number(words$number[lines][[bad]]), " has too ",
      if ((count > most)[bad] %in% TRUE) "many" else "few", " values."
    )
  }
}

abort_two_modes <- function(size = NULL) {
  abort(
    "The file holds a two-mode network",
    sprintf(" of %s rows and %s columns", size[1L], size[2L]),
    ". In a network of nominations, senders and nominees are the same people.",
    class = "square"
  )
}

# The number of nodes that a file of `bytes` declares in `word`. A slip in it
# must not fill the memory.
declared_size <- function(word, format, bytes) {
  n <- text_numbers(word)
  if (!isTRUE(n >= 1 && n == round(n))) {
    abort_format(format, "it must state its number of nodes.")
  }
  check_size(n, "nodes")
  if (n > 1e6 + 100 * bytes) {
    abort_format(
      format, "it declares ", count_of(n, "node"), " in only ",
      count_of(bytes, "byte"), "."
    )
  }
  as.integer(n)
}

# The nodes that `text` gives by number. `lines` says where each stands.
numbered_nodes <- function(text, n, lines, format) {
  distinct <- unique(text)
  numbers <- text_numbers(distinct)
  valid <- (numbers >= 1 & numbers <= n & numbers == round(numbers)) %in% TRUE
  if (!all(valid)) {
    bad <- distinct[!valid][[1L]]
    abort_format(
      format, "line ", big_number(lines[[match(bad, text)]]), " must give ",
      "nodes as numbers from 1 to ", big_number(n), ", but has ",
      if (is.na(bad)) "too few" else quoted(bad), "."
    )
  }
  as.integer(numbers)[match(text, distinct)]
}

# A graph whose nodes have `ids` and further `nodes` attributes, and whose ties
# join the ids in `ends`. An id that only ties mention is a node too.
linked_graph <- function(ids, nodes, ends, ties, directed, format) {
  if (anyNA(c(ids, ends)) || anyDuplicated(ids)) {
    abort_format(
      format, "each node needs an id of its own, and each tie both its ends."
    )
  }
  ids <- union(ids, as.vector(t(ends)))
  nodes <- lapply(nodes, `[`, seq_along(ids))
  graph_source(
    length(ids), matrix(match(ends, ids), ncol = 2L), name_nodes(nodes, ids),
    ties, directed
  )
}

# The first of name, label and id that tells all nodes apart names them, or else
# `ids`. An id that only repeats these is no attribute.
name_nodes <- function(nodes, ids) {
  offered <- intersect(c("name", "label", "id"), names(nodes))
  chosen <- Find(function(field) are_node_names(nodes[[field]]), offered)
  name <- if (is.null(chosen)) ids else cell_text(nodes[[chosen]])
  if (identical(cell_text(nodes[["id"]]), ids)) chosen <- c(chosen, "id")
  c(list(name = name), nodes[!names(nodes) %in% chosen])
}

# Columns from entries that each give one `field` of one of `count` owners.
# `convert(text, entries)` types a column, given the entries that it came from.
entry_columns <- function(owner, field, text, count, convert) {
  entries <- split(seq_along(field), factor(field, unique(field)))
  if (as.double(count) * length(entries) > 1e7 + 20 * length(field)) {
    abort(
      "The file gives ", count_of(length(entries), "attribute"),
      " that hardly any node or tie has.",
      class = "limit"
    )
  }
  lapply(entries, function(at) {
    convert(text[at][match(seq_len(count), owner[at])], at)
  })
}

# igraph leaves out of its `text` a weight that is missing, and others one of 1.
fill_weights <- function(ties, text) {
  column <- find_heading(as.character(names(ties)), "weight")
  absent <- if (length(column)) is.na(ties[[column]]) & !is.nan(ties[[column]])
  by_igraph <- "(Created by|Creator\\s+\")\\s*igraph"
  if (any(absent) && !has_pattern(substr(text, 1L, 4096L), by_igraph)) {
    inform(
      count_of(sum(absent), "tie has", "ties have"), " no ",
      quoted(names(ties)[[column]]), ", which was taken as 1.",
      class = "layout"
    )
    ties[[column]][absent] <- 1
  }
  ties
}

decode_entities <- function(text) {
  at <- which(has_text(text, "&"))
  pattern <- "&(quot|amp|apos|lt|gt|#[0-9]{1,7}|#x[0-9A-Fa-f]{1,6});"
  named <- c(quot = "34", amp = "38", apos = "39", lt = "60", gt = "62")
  found <- gregexpr(pattern, text[at])
  entities <- regmatches(text[at], found)
  regmatches(text[at], found) <- lapply(entities, function(x) {
    body <- sub("^x", "0x", gsub("[&#;]", "", x))
    code <- as.numeric(data.table::fcoalesce(unname(named[body]), body))
    letters <- intToUtf8(replace(code, code < 1 | code > 1114111, NA), TRUE)
    ifelse(is.na(letters), x, letters)
  })
  text
}

# What does not fit its declared type stays text.
typed_values <- function(cells, types) {
  text <- cell_text(cells)
  typed <- if (all(types %in% c("int", "long", "float", "double"))) {
    suppressWarnings(as.numeric(text))
  } else if (all(types %in% "boolean")) {
    match(tolower(text), c("false", "0", "true", "1")) > 2L
  }
  lost <- is.na(typed) & !tolower(text) %in% c(NA, "na", "nan")
  if (is.null(typed) || any(lost)) cells else replace(typed, is.na(typed), NA)
}
