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
