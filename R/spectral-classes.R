# The spectral methods and the rival models, for pooled classes.

# fit(x, K, ...) of the network `x`, or one result from that of each class.
by_classes <- function(x, K, fit, ...) {
  classes <- survey_classes(x)
  fits <- map_classes(
    "Fitting each network", x, classes, function(part, cells) part,
    fit_if_tied, K, fit, ...
  )
  joined_parts(fits, bind_results, x, classes$cells)
}

fit_if_tied <- function(x, K, fit, ...) {
  if (length(x$adjacency@x) > 0L) fit(x, check_k(K, nrow(x$nodes)), ...)
}

# A class without a tie has NULL among the `fits`, and is one community.
bind_results <- function(fits, x, cells) {
  tied <- !vapply(fits, is.null, NA)
  result <- fits[tied][[1L]]
  K <- ifelse(unname(tied), result$K, 1L)
  nodes <- x$nodes$name
  communities <- class_communities(names(fits), K)
  each <- function(field, otherwise) {
    Map(function(own, at) {
      if (is.null(own)) rep(otherwise, length(at)) else own[[field]]
    }, fits, cells)
  }
  blocks <- function(field, columns, titles) {
    own <- lapply(fits[tied], `[[`, field)
    bound_blocks(own, cells[tied], columns[tied], list(nodes, titles))
  }
  for (field in names(result)) {
    value <- switch(sub(".*_labels$", "labels", field),
      labels = bound_labels(each(field, 1L), cells, K),
      no_evidence = bound_values(each(field, TRUE), cells),
      popularity = bound_values(each(field, 1), cells),
      rates = blocks(field, consecutive(K), communities),
      embedding = as.matrix(blocks(field, lapply(K, seq_len), seq_len(max(K)))),
      mean = ,
      posterior = as.matrix(blocks(field, cells, nodes)),
      singular_values = colMeans(do.call(rbind, lapply(fits, `[[`, field))),
      error_rates = do.call(rbind, lapply(fits, `[[`, field)),
      result[[field]]
    )
    by_node <- is.atomic(value) && !is.null(names(result[[field]]))
    if (by_node) names(value) <- nodes
    if (field == "embedding") colnames(value) <- NULL
    result[[field]] <- value
  }
  table <- with_class_columns(data.frame(K = K), x, vapply(cells, min, 1L))
  replace(result, c("K", "communities", "classes", "fits"), list(
    sum(K), communities, table, fits[tied]
  ))
}
