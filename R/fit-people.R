# A fit is made of those who were seen, in the order of their names. Users get
# it with a row for each of their nodes, and verbs open it without the unseen.

# The `fit` with the survey `x`, whose cells are matched by name. Those that the
# fit lacks are unseen, and have NA.
fit_over <- function(fit, x) {
  if (identical(x, fit$network)) {
    return(fit)
  }
  fit$estimates <- Map(function(estimates, networks) {
    Map(function(own, network) {
      if (!is.null(own)) estimates_over(own, network)
    }, estimates, networks)
  }, fit$estimates, networks_in(x))
  labels_over(fit, x)
}

# The same for all but its estimates. Nothing is known of the unseen but the
# shares of the communities in their class.
labels_over <- function(fit, x) {
  rows <- rows_among(x, fit$network)
  people <- match(people_of(x), people_of(fit$network))
  moves <- intersect(c("moved", "move_prior"), names(fit))
  fit[moves] <- lapply(fit[moves], take_rows, people)
  membership <- fit[["membership"]]
  fit <- with_rows(fit, rows)
  unseen <- is.na(rows)
  fit$no_evidence[unseen] <- TRUE
  if (any(unseen) && !is.null(membership)) {
    class <- cell_classes(x)
    shares <- Matrix::sparseMatrix(
      class[!unseen], rows[!unseen],
      x = 1 / tabulate(class[!unseen])[class[!unseen]],
      dims = c(max(class), nrow(membership))
    ) %*% membership
    if (is.matrix(membership)) shares <- as.matrix(shares)
    rows[unseen] <- nrow(membership) + class[unseen]
    fit$membership <- take_rows(rbind(membership, shares), rows)
  }
  replace(fit, "network", list(x))
}

# The same for the estimates of one network, or their view.
estimates_over <- function(own, x) {
  rows <- match(node_names(x), node_names(own$network))
  if (!is.null(own[["posterior"]])) {
    sender <- cumsum(own$network$nodes$responded)[rows[x$nodes$responded]]
    own$posterior$senders <- keep_senders(own$posterior$senders, sender)
    own$posterior$terms <- terms_among(own$posterior[["terms"]], rows)
  }
  replace(with_rows(own, rows), "network", list(x))
}

# Those that have a value or a row for each node.
node_fields <- c(
  "labels", "membership", "no_evidence", "theta", "lambda", "popularity",
  "rates"
)

# A fit, or a simulated network, with these `rows` of its nodes.
with_rows <- function(result, rows, names = NULL) {
  fields <- intersect(names(result), node_fields)
  result[fields] <- lapply(result[fields], take_rows, rows, names)
  settings <- result[["settings"]]
  if (!is.null(settings)) {
    result$settings$known <- settings[["known"]][rows]
    result$settings$homophily <- frame_among(settings[["homophily"]], rows)
  }
  result
}

# Of a vector or a matrix, whose `names` may be replaced. A row that is NA gives
# NA, or zeros in a sparse matrix. NULL stays NULL.
take_rows <- function(values, rows, names = NULL) {
  if (is.null(dim(values))) {
    values <- values[rows]
    if (!is.null(values) && !is.null(names)) names(values) <- names
    return(values)
  }
  if (isS4(values) && anyNA(rows)) {
    values <- rbind(values, 0)
    rows[is.na(rows)] <- nrow(values)
  }
  if (!identical(rows, seq_len(nrow(values)))) {
    values <- values[rows, , drop = FALSE]
  }
  if (!is.null(names)) rownames(values) <- names
  values
}

seen_survey <- function(fit) {
  without_people(fit$network, fit[["unseen"]])
}

describe_unseen <- function(fit) {
  if (!is.null(fit[["unseen"]])) {
    paste0(
      "Left out: ", count_of(length(fit$unseen), "person", "people"),
      " who did not answer and whom nobody named"
    )
  }
}
