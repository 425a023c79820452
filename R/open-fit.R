# Users can edit a fit, and the core trusts what it is given. `ties = FALSE`
# saves a pass over the network for those who do not read it.
open_fit <- function(fit, ties = TRUE, name = deparse(substitute(fit))) {
  force(name)
  if (missing(fit)) {
    abort("`", name, "`, from nsbm_fit(), is missing.", class = "argument")
  }
  fit <- open_result(fit, "nsbm_fit", name)
  valid <- valid_fields(fit)
  if (!all(valid)) {
    abort(
      "`", name, "$", names(valid)[!valid][1L], "` is not as nsbm_fit() made ",
      "it. To use other communities, pass them to nsbm_fit() as `labels`.",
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
  n <- nrow(network$adjacency)
  per_node <- function(values) is.numeric(values) && length(values) == n
  c(
    labels = per_node(fit$labels) && all(fit$labels %in% seq_len(K)),
    B = has_shape(fit$B, K, K), rates = has_shape(fit$rates, n, K),
    theta = per_node(fit$theta), lambda = per_node(fit$lambda),
    popularity = is.null(fit$popularity) || per_node(fit$popularity),
    if (identical(fit$method, "likelihood")) {
      c(
        membership = has_shape(fit$membership, n, K),
        posterior = is.list(fit$posterior) && valid_posterior(fit$posterior, K)
      )
    }
  )
}

valid_posterior <- function(posterior, K) {
  senders <- posterior$senders
  model <- posterior$model
  n <- length(senders$labels)
  all(
    is_index(senders$labels, n, 1L, K), has_shape(senders$counts, n, K),
    has_shape(senders$exposure, n, K), has_shape(model$log_b, K, K),
    length(model$log_prior) > 0L,
    length(model$edges) == length(model$log_prior) + 1L
  )
}

has_shape <- function(values, rows, cols) {
  is.matrix(values) && is.numeric(values) && all(dim(values) == c(rows, cols))
}
