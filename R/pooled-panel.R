# Waves of pooled classes. Each class is a panel of its own, and one who changes
# class leaves one of those and joins another.

# From the `panels` of the `classes` of cells that have a tie.
pool_panel <- function(panels, x, classes, K, model) {
  parts <- Map(function(cells, title) {
    own <- panels[[title]]
    if (is.null(own)) tieless_panel(keep_cells(x, cells)) else own
  }, classes$nodes, names(classes$nodes))
  counts <- unname(field_of(parts, "K"))
  communities <- paste0(rep(names(parts), counts), ":", sequence(counts))
  fields <- joined_cells(parts, classes$nodes)
  fields <- c(fields, joined_moves(parts, fields, x))
  whole <- cell_network(x)
  table <- data.frame(
    people = vapply(parts, function(part) nrow(part$labels), 1L),
    waves = vapply(parts, function(part) ncol(part$labels), 1L), K = counts
  )
  first <- vapply(classes$nodes, min, 1L)
  fields$classes <- with_class_columns(table, whole, first)
  fields$evidence <- sum(field_of(panels, "evidence"))
  fields$converged <- all(field_of(panels, "converged"))
  fields$specification <- panels[[1L]]$specification
  fields$dependence <- panels[[1L]][["dependence"]]
  fields$settings <- list(options = model$options, K = K)
  fields$settings$homophily <- model$homophily
  fits <- Map(function(title, cells) {
    model$homophily <- frame_among(model$homophily, cells)
    nodes <- lapply(classes$nodes, function(own) which(cells %in% own))
    classes$nodes <- Filter(length, nodes)
    pool_wave(parts[names(classes$nodes)], title, x[[title]], classes, K, model)
  }, names(x), cells_by_wave(x))
  panel_of(fields, Filter(Negate(is.null), fits), x, communities, model)
}

# What pool_panel() reads of a class without a tie.
tieless_panel <- function(x) {
  present <- presence_of(x)
  labels <- ifelse(present, 1L, NA)
  list(
    K = 1L, labels = labels, network = x,
    no_evidence = stats::setNames(!logical(nrow(labels)), rownames(labels)),
    membership = array(labels, c(nrow(labels), 1L, ncol(labels)))
  )
}

# The labels, membership and lack of evidence of a panel's cells.
cell_fields <- function(panel) {
  places <- places_of(panel$network)
  people <- nrow(panel$labels)
  membership <- matrix(aperm(panel$membership, c(1L, 3L, 2L)), ncol = panel$K)
  list(
    labels = panel$labels[places],
    membership = membership[places, , drop = FALSE],
    no_evidence = unname(panel$no_evidence)[(places - 1L) %% people + 1L]
  )
}

joined_cells <- function(parts, cells) {
  counts <- field_of(parts, "K")
  place <- order(unlist(cells))
  check_dense(
    length(place), sum(counts), "The pooled fit",
    "Fit the parts of split() one by one."
  )
  fields <- lapply(unname(parts), cell_fields)
  before <- rep(unname(cumsum(counts) - counts), lengths(cells))
  membership <- as.matrix(Matrix::bdiag(lapply(fields, `[[`, "membership")))
  list(
    labels = (field_of(fields, "labels") + before)[place],
    membership = membership[place, , drop = FALSE],
    no_evidence = field_of(fields, "no_evidence")[place]
  )
}

# Who `moved`, with its prior, and the `flows`. A class answers for those who
# stayed in it. The others have surely moved.
joined_moves <- function(parts, fields, x) {
  present <- presence_of(x)
  cell <- by_wave(seq_along(fields$labels), present, places_of(x))
  class <- rep(seq_along(parts), field_of(parts, "K"))[fields$labels]
  steps <- lapply(seq_len(length(x) - 1L), function(step) {
    moves <- class_moves(parts, names(x)[step + 0:1], rownames(cell))
    rest <- which(class[cell[, step]] != class[cell[, step + 1L]])
    before <- fields$membership[cell[rest, step], , drop = FALSE]
    after <- fields$membership[cell[rest, step + 1L], , drop = FALSE]
    moves$moved[rest] <- 1
    replace(moves, "flows", list(moves$flows + crossprod(before, after)))
  })
  of_people <- function(field) matrix(field_of(steps, field), nrow(cell))
  list(
    moved = of_people("moved"), move_prior = of_people("prior"),
    flows = field_of(steps, "flows")
  )
}

# What the panels of the classes say of `people`, from one of two `waves` to
# the other.
class_moves <- function(parts, waves, people) {
  own <- consecutive(field_of(parts, "K"))
  K <- sum(lengths(own))
  moved <- rep(NA_real_, length(people))
  prior <- rep(1 / 2, length(people))
  flows <- matrix(0, K, K)
  for (k in which(vapply(parts, is_panel, NA))) {
    panel <- parts[[k]]
    if (all(waves %in% colnames(panel$labels))) {
      step <- match(waves[[1L]], colnames(panel$labels))
      stayed <- which(!is.na(panel$moved[, step]))
      rows <- match(rownames(panel$moved)[stayed], people)
      moved[rows] <- panel$moved[stayed, step]
      prior[rows] <- panel$posterior$move_prior[stayed, step]
      flows[own[[k]], own[[k]]] <- panel$flows[, , step]
    }
  }
  list(moved = moved, prior = prior, flows = flows)
}

# The pooled fit of the wave `x` with this `title`, or NULL if it has no ties.
# `parts` are the panels of its `classes`.
pool_wave <- function(parts, title, x, classes, K, model) {
  labelled <- lapply(parts, function(panel) {
    own <- panel[["fits"]][[title]]
    if (!is.null(own)) {
      return(own)
    }
    cells <- cells_by_wave(panel$network)[[title]]
    fields <- run_among(cell_fields(panel), cells)
    c(fields, list(K = panel$K, selection = panel[["selection"]]))
  })
  fits <- Filter(is_fit, labelled)
  if (length(fits) == 0L) {
    return(NULL)
  }
  fit <- if (is_relations(x)) {
    pool_joint(labelled, x, classes, K, model)
  } else {
    pool_fits(fits, x, classes, K, model, labelled)
  }
  if (is_relations(x)) fit$fits <- lapply(fit$fits, replace, "wave", title)
  replace(fit, "wave", title)
}
