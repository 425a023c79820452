# What R's other models give too: the covariance, log-likelihood and size.

#' @rdname confint.nsbm_fit
#' @importFrom stats vcov
#' @export
vcov.nsbm_fit <- function(object, ...) {
  fit <- open_fit(object)
  check_no_dots(...)
  by_network(fit$estimates, network_covariance)
}

network_covariance <- function(fit) {
  parts <- fit$parts
  K <- max(field_of(parts, "K"))
  if (K > limits$covariance_k) {
    abort(
      "vcov() takes up to ", limits$covariance_k,
      " communities in a class, and ",
      "the fit has ", big_number(K), ". confint() has no limit.",
      class = "limit"
    )
  }
  table <- parameter_table(fit, "B", 0.95)
  error <- table$estimate * log(table$conf.high / table$conf.low) /
    (2 * stats::qnorm(0.975))
  ratios <- fit[["homophily"]]$terms
  terms <- new_terms(fit$settings[["homophily"]])
  values <- term_values(terms, fit$network$adjacency)
  correlations <- if (!is.null(fit[["classes"]])) {
    # The common ratios are estimated apart from each class's B.
    Matrix::bdiag(c(
      lapply(parts, name_correlations, NULL),
      list(name_correlations(fit, values, blocks = FALSE))
    ))
  } else {
    name_correlations(fit, values)
  }
  inside <- unlist(lapply(parts, function(part) part$at$communities))
  kept <- table$from != table$to & as.integer(table$from) %in% inside
  error <- Matrix::Diagonal(x = c(error[kept], ratios$std.error))
  covariance <- error %*% correlations %*% error
  titles <- c(table$term[kept], sprintf("homophily[%s]", ratios$term))
  dimnames(covariance) <- list(titles, titles)
  if (is.matrix(fit$B)) as.matrix(covariance) else covariance
}

# The correlations of the estimates of the `blocks` off the diagonal of B, and
# of the log ratios of terms that have these `values` on the ties. They are
# those of a conditional logit for where each community's names go, by a
# sandwich over pairs. Half a name in each block keeps an empty one from being
# singular.
name_correlations <- function(fit, values, blocks = TRUE) {
  A <- fit$network$adjacency
  labels <- unname(fit$labels)
  from <- A@i + 1L
  indicators <- function(column, count) {
    shape <- c(length(from), count)
    Matrix::sparseMatrix(seq_along(from), column, x = 1, dims = shape)
  }
  K <- fit$K
  features <- if (blocks) {
    across <- which(diag(K) == 0)
    indicators(tie_blocks(A, labels, K), K^2)[, across, drop = FALSE]
  }
  features <- cbind(features, values)
  count <- ncol(features)
  if (count == 0L) {
    return(diag(0))
  }
  senders <- indicators(labels[from], K)
  sent <- pmax(tabulate(labels[from], K), 1)
  means <- Matrix::crossprod(senders, features) / sent
  # Centring the features themselves would make them dense.
  products <- function(groups) {
    own <- Matrix::crossprod(groups, features)
    usual <- Matrix::crossprod(groups, senders)
    cross <- Matrix::crossprod(own, usual) %*% means
    as.matrix(
      Matrix::crossprod(own) - cross - Matrix::t(cross) +
        Matrix::crossprod(means, Matrix::crossprod(usual) %*% means)
    ) + diag(1 / 2, count)
  }
  pair <- pair_numbers(A)
  inverse <- solve(products(indicators(seq_along(from), length(from))))
  by_pair <- products(indicators(match(pair, pair), length(from)))
  stats::cov2cor(inverse %*% by_pair %*% inverse)
}

#' @rdname confint.nsbm_fit
#' @importFrom stats logLik
#' @export
logLik.nsbm_fit <- function(object, ...) {
  fit <- open_fit(object)
  check_no_dots(...)
  log_likelihood(fit)
}

#' @rdname confint.nsbm_fit
#' @importFrom stats nobs
#' @export
nobs.nsbm_fit <- function(object, ...) {
  sum(count_ties(waves_in(open_fit(object, ties = FALSE)$network)))
}

# Each network's own holds the probability of its labels, but they are drawn
# once for all relations, and in each wave given those before.
log_likelihood <- function(fit) {
  parts <- do.call(c, lapply(network_fits(fit), `[[`, "parts"))
  total <- rowSums(vapply(parts, engine_for(fit)$log_likelihood, numeric(2L)))
  searched <- length(field_of(parts, "search")) > 0L
  if (searched) total <- total + labels_excess(fit)
  structure(
    total[[1L]],
    df = total[[2L]], nobs = sum(count_ties(waves_in(fit$network))),
    class = "logLik"
  )
}

# The log probability and the degrees of freedom of the labels as one chain,
# less those that the networks have counted. Only nodes that have a tie count.
labels_excess <- function(fit) {
  labels <- unname(fit$labels)
  class <- community_classes(fit)[labels]
  person <- match(names(fit$labels), people_of(fit$network))
  last <- integer(max(person))
  chances <- function(cells, given) {
    group <- group_codes(list(class[cells], given))
    both <- group_codes(list(group, labels[cells]))
    shares <- tabulate(both)[both] / tabulate(group)[group]
    c(sum(log(shares)), max(0L, both) - max(0L, group))
  }
  excess <- 0
  networks <- networks_in(fit$network)
  waves <- cells_by_wave(fit$network)
  for (time in seq_along(waves)) {
    tied <- !Reduce(`&`, lapply(networks[[time]], is_isolated))
    cells <- waves[[time]][tied]
    counted <- sum(lengths(fit$estimates[[time]]) > 0L)
    excess <- excess + chances(cells, last[person[cells]]) -
      counted * chances(cells, 0L * cells)
    last[person[cells]] <- labels[cells]
  }
  excess
}
