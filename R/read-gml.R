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
