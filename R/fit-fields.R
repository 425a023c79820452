# Whether each of the fields that every fit has is whole.
valid_shared_fields <- function(fit) {
  network <- fit[["network"]]
  K <- fit[["K"]]
  if (!is.list(network) || !is_dgc(network[["adjacency"]])) {
    return(c(network = FALSE))
  }
  if (!is_number(K) || K != length(fit[["communities"]])) {
    return(c(K = FALSE))
  }
  n <- nrow(network$adjacency)
  per_node <- function(values) is.numeric(values) && length(values) == n
  c(
    labels = per_node(fit$labels) && all(fit$labels %in% seq_len(K)),
    B = has_shape(fit$B, K, K), rates = has_shape(fit$rates, n, K),
    theta = per_node(fit$theta), lambda = per_node(fit$lambda),
    popularity = is.null(fit$popularity) || per_node(fit$popularity)
  )
}

new_fit <- function(fields, x, communities, method, degree_corrected) {
  nodes <- rownames(x$adjacency)
  for (field in c("labels", "theta", "lambda", "popularity", "no_evidence")) {
    if (!is.null(fields[[field]])) names(fields[[field]]) <- nodes
  }
  for (field in intersect(c("rates", "membership"), names(fields))) {
    dimnames(fields[[field]]) <- list(nodes, communities)
  }
  dimnames(fields$B) <- list(communities, communities)
  about <- list(
    K = length(communities), communities = communities, method = method,
    degree_corrected = degree_corrected, family = weight_family(x$adjacency),
    network = x
  )
  new_result(c(fields, about), "nsbm_fit")
}
