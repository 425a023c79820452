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
