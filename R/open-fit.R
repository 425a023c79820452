# Users can edit a fit, and the core trusts what it is given. `ties = FALSE`
# saves a pass over the network for those who do not read it.
open_fit <- function(fit, ties = TRUE, name = deparse(substitute(fit))) {
  force(name)
  if (missing(fit)) {
    abort("`", name, "`, from nsbm(), is missing.", class = "argument")
  }
  fit <- open_result(fit, "nsbm_fit", name)
  valid <- valid_fields(fit)
  if (!all(valid)) {
    abort(
      "`", name, "$", names(valid)[!valid][1L], "` is not as it was fitted. ",
      "To use other communities, pass them to nsbm() or nsbm_fit() as ",
      "`labels`.",
      class = "damaged"
    )
  }
  if (ties) fit$network <- validate_nominations(fit$network)
  fit
}

valid_fields <- function(fit) {
  network <- fit[["network"]]
  K <- fit[["K"]]
  if (!is.list(network) || !is_dgc(network[["adjacency"]])) {
    return(c(network = FALSE))
  }
  if (!is_number(K) || K != length(fit[["communities"]])) {
    return(c(K = FALSE))
  }
  if (!is_one_of(fit[["method"]], names(engines()))) {
    return(c(method = FALSE))
  }
  n <- nrow(network$adjacency)
  per_node <- function(values) is.numeric(values) && length(values) == n
  c(
    labels = per_node(fit$labels) && all(fit$labels %in% seq_len(K)),
    B = has_shape(fit$B, K, K), rates = has_shape(fit$rates, n, K),
    theta = per_node(fit$theta), lambda = per_node(fit$lambda),
    popularity = is.null(fit$popularity) || per_node(fit$popularity),
    engine_of(fit)$valid_fields(fit)
  )
}
