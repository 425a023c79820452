# Arguments that hold a value for each node, or name the nodes' attributes.

# `values` in the order of `nodes`, without names. Named values are matched by
# name, unless the names have nothing to do with the nodes.
align_to_nodes <- function(values, nodes, n, name) {
  given <- names(values)
  if (!is.null(given) && !is.null(nodes) && !identical(given, nodes)) {
    position <- match(nodes, given)
    if (!all(is.na(position))) {
      check_node_names(given, nodes, position, name)
      return(unname(values[position]))
    }
  }
  if (length(values) != n) {
    abort(
      "`", name, "` has ", count_of(length(values), "value"), " for ",
      count_of(n, "node"), ". Give one for each node.",
      class = "labels"
    )
  }
  unname(values)
}

check_node_names <- function(given, nodes, position, name) {
  repeated <- intersect(given[duplicated(given)], nodes)
  problem <- if (length(repeated) > 0L) {
    paste("more than one value for", quoted(repeated))
  } else if (anyNA(position)) {
    paste("no value for", quoted(nodes[is.na(position)]))
  }
  if (!is.null(problem)) {
    abort(
      "`", name, "` is matched to the nodes by name, and has ", problem,
      ". Name each node once, or use unname() to match by position.",
      class = "labels"
    )
  }
}

# A vector of community labels, taken out of a result that holds one.
label_vector <- function(labels, name) {
  # An igraph is a list whose `[[` looks for a node.
  if (is.list(labels) && !is.null(unclass(labels)[["labels"]])) {
    labels <- labels[["labels"]]
  }
  known <- c("logical", "integer", "double", "character")
  if (!typeof(labels) %in% known || NCOL(labels) != 1L || !length(labels)) {
    wanted <- "a vector of numbers, a factor or a character vector"
    abort_argument(name, wanted, labels, "labels")
  }
  if (is.array(labels)) labels <- stats::setNames(c(labels), rownames(labels))
  labels
}

# Codes from 1 and the name of each, in the order of a factor's levels or else
# of the sorted values. Unused levels are dropped.
encode_labels <- function(labels, name) {
  values <- unique(labels)
  absent <- is_missing_label(values)
  if (any(absent)) {
    at <- which(labels %in% values[absent])
    abort(
      "`", name, "` is missing for ", count_of(length(at), "node"),
      ", at position ", list_of(at), ". Give every node a community.",
      class = "labels"
    )
  }
  text <- label_text(values, name)
  key <- if (is.character(values)) text else values
  names <- unique(text[order(key, method = "radix")])
  list(codes = match(text, names)[match(labels, values)], names = names)
}

# As encode_labels(), but a missing label gets the code NA.
encode_partial_labels <- function(labels, name) {
  known <- !is_missing_label(labels)
  coded <- encode_labels(labels[known], name)
  coded$codes <- replace(rep(NA_integer_, length(labels)), known, coded$codes)
  coded
}

# A factor can have NA as a level, and read.csv() leaves empty cells of text
# blank.
is_missing_label <- function(labels) {
  values <- unique(labels)
  text <- as.character(values)
  missing <- is.na(values) | is.na(text) |
    grepl("^[[:space:]]*$", text, useBytes = TRUE)
  missing[match(labels, values)]
}

label_text <- function(values, name) {
  if (is.double(values) && !is.object(values)) {
    return(sprintf("%.15g", values + 0))
  }
  as_utf8(as.character(values), paste0("`", name, "`"))
}

# Finite numbers from `min` to `max`: one for each node, or one for all.
node_numbers <- function(values, nodes, n, min = 0, max = Inf,
                         name = deparse(substitute(values))) {
  force(name)
  if (!is.numeric(values)) abort_argument(name, "numeric", values)
  single <- length(values) == 1L
  if (single) values <- rep(unname(values), n)
  values <- align_to_nodes(values, nodes, n, name)
  bad <- which(!is.finite(values) | values < min | values > max)
  if (length(bad) > 0L) {
    if (!single) name <- paste0(name, "[", bad[1L], "]")
    check_number(values[bad[1L]], min, max, name = name)
  }
  as.double(values)
}

# As align_to_nodes(), but a node may lack a value. Returns the `values`, with
# NA for such nodes, and the number of `others` that belong to no node.
partial_values <- function(values, nodes, n, name) {
  given <- names(values)
  position <- match(nodes, given)
  # Names that repeat are left over from a look-up, as in fields[class].
  named <- !is.null(nodes) && !is.null(given) &&
    !(all(is.na(position)) && anyDuplicated(given))
  if (!named) {
    return(list(values = align_to_nodes(values, NULL, n, name), others = 0L))
  }
  if (all(is.na(position))) {
    abort(
      "`", name, "` is matched to the nodes by name, and has ",
      quoted(given, 3L), " where they are ", quoted(nodes, 3L),
      ". Use unname() to match by position.",
      class = "labels"
    )
  }
  check_node_names(given, nodes, integer(), name)
  list(values = unname(values[position]), others = sum(!given %in% nodes))
}

# Attributes ----

attribute_names <- function(nodes) {
  setdiff(names(nodes), c("name", "responded"))
}

describe_attributes <- function(nodes) {
  found <- attribute_names(nodes)
  if (length(found) == 0L) {
    return("The nodes have no attributes: read them as `nodes`.")
  }
  paste0("The nodes' attributes are ", quoted(found, 12L), ".")
}

# The values of the attribute that the user's `argument` names.
node_attribute <- function(nodes, name, argument) {
  if (!name %in% names(nodes)) {
    abort(
      "`", argument, "` is ", quoted(name), ", which is no attribute. ",
      describe_attributes(nodes), " Or give a value for each node.",
      class = "labels"
    )
  }
  nodes[[name]]
}

# Formulas over the attributes ----

# The model frame of the user's `argument`, with a row for every node.
formula_frame <- function(formula, nodes, argument) {
  if (!inherits(formula, "formula") || length(formula) != 2L) {
    wanted <- "a formula with nothing on its left, such as ~ girl + year"
    abort_argument(argument, wanted, formula, "formula")
  }
  advice <- describe_attributes(nodes)
  terms <- reading_formula(
    stats::terms(formula, data = nodes[attribute_names(nodes)]), argument,
    advice
  )
  if (!length(attr(terms, "term.labels")) || length(attr(terms, "offset"))) {
    abort(
      "`", argument, "` must name an attribute, and no offset. ", advice,
      class = "formula"
    )
  }
  frame <- reading_formula(
    stats::model.frame(terms, nodes, na.action = stats::na.pass),
    argument, advice
  )
  found <- vapply(frame, NROW, 1L)
  if (any(found != nrow(nodes))) {
    abort(
      "`", argument, "` gives ", count_of(found[[1L]], "value"), " for ",
      count_of(nrow(nodes), "node"), ". Give one for each node.",
      class = "formula"
    )
  }
  frame
}

reading_formula <- function(code, argument, advice = NULL) {
  tryCatch(code, error = function(error) {
    abort(
      "`", argument, "` cannot be used: ", conditionMessage(error), ".",
      sprintf(" %s", advice),
      class = "formula"
    )
  })
}
