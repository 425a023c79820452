#' Fit a rival model
#'
#' Fits one of the models that the paper sets against the nomination model.
#' None of them lets a sender's preference for close communities vary. Score a
#' fit with [cluster_accuracy()] and [relative_error()].
#'
#' @section Block models:
#' Each finds labels spectrally and then takes the Poisson maximum-likelihood
#' mean over the observed pairs. Nothing n by n is formed until `fitted()`.
#' * `"sbm"`: the directed stochastic block model, with one mean for each pair
#'   of communities. The labels are those of [symmetric_sc()].
#' * `"dcsbm"`: its degree-corrected form, in which each node has a factor for
#'   sending and one for receiving. The labels are those of spherical
#'   [symmetric_sc()].
#' * `"scbm"`: the degree-corrected co-blockmodel of Rohe, Qin and Yu (2016),
#'   in which each node has one community as a sender and another as a receiver.
#'   They come from spherical clustering of the left and right singular vectors
#'   of the Laplacian, regularised by the mean degree.
#'
#' @section Butts's Bayesian model:
#' `"bbnam"` runs `sna::bbnam(model = "pooled")` on a binary network: true ties
#' go unreported at one rate, and false ones are reported at another. The
#' posterior mean of the true network is clustered three ways, giving the
#' paper's Bayesian-Left (spherical [left_sc()]), Bayesian-Symmetric and
#' Bayesian-Right. The fitted mean passes it back through the two error rates.
#'
#' One report of each pair cannot tell the true density from the error rates,
#' so the priors matter. Those of sna expect half of all pairs to be tied and
#' few ties to be missed, which would be unfair on a sparse survey. These say
#' what the nomination model also assumes:
#' * A pair is truly tied with probability `density / reporting_rate`, but at
#'   most halfway from the observed density to 1.
#' * The rate of missed ties is uniform, Beta(1, 1).
#' * False reports are very rare: Beta(1, number of observed pairs).
#'
#' The posterior mean averages each pair's probability given the drawn error
#' rates, which has far less Monte Carlo noise than averaging the drawn
#' networks, so one short chain is enough. Self-ties are not modelled. sna holds
#' every draw as an n by n matrix, and a run that would need more than `max_gb`
#' is refused before it starts.
#'
#' @param x A network: anything that [as_nominations()] takes.
#' @param K The number of communities.
#' @param model The model to fit.
#' @param ... For `"bbnam"` only:
#' * `reporting_rate = 0.5`: the share of true ties thought to be reported.
#' * `draws = 30`, `burn_in = 20`: the Gibbs draws kept, and those dropped.
#' * `max_gb = 4`: the most memory to let sna use, in gigabytes.
#' @return A list of class `nsbm_baseline`, with `labels` (for `"scbm"` the
#'   receivers' communities, for `"bbnam"` Bayesian-Right), `K` and `model`.
#'
#' The block models add `rates` (n by K) and `popularity`: the mean of pair
#' (i, j) is `rates[i, labels[j]] * popularity[j]`. With degree correction a
#' non-respondent's rates are `NA`. `"scbm"` also has `sender_labels`.
#'
#' `"bbnam"` adds `left_labels` and `symmetric_labels`, the n by n matrices
#' `posterior` and `mean`, `error_rates` (a row for each draw) and `priors`.
#'
#' Classes that were pooled by `within` are fitted one by one, as in
#' [right_sc()], and their `rates` are sparse. `fitted()` returns the n by n
#' mean.
#' @references Butts, C. T. (2003). Network inference, error, and informant
#'   (in)accuracy: a Bayesian approach. *Social Networks* 25(2), 103-140.
#'
#' Rohe, K., Qin, T. and Yu, B. (2016). Co-clustering directed graphs to
#'   discover asymmetries and directional communities. *PNAS* 113(45),
#'   12679-12684.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 300, K = 3, beta = 0.2, avg_degree = 30)
#' fit <- baseline_fit(x, K = 3, model = "dcsbm")
#' fit
#' relative_error(fit, x)
#' @export
baseline_fit <- function(x, K, model = c("sbm", "dcsbm", "scbm", "bbnam"),
                         ...) {
  x <- as_nominations(x)
  check_has_ties(x)
  K <- check_k(K, nrow(x$adjacency))
  model <- check_choice(model, names(baseline_titles))
  if (model != "bbnam") check_no_dots(...)
  by_classes(x, K, class_baseline, model, ...)
}

class_baseline <- function(x, K, model, ...) {
  fields <- switch(model,
    sbm = fit_sbm(x, K),
    dcsbm = fit_dcsbm(x, K),
    scbm = fit_scbm(x, K),
    bbnam = fit_bbnam(x, K, ...)
  )
  new_result(c(fields, list(K = K, model = model)), "nsbm_baseline")
}

baseline_titles <- c(
  sbm = "Directed stochastic block model",
  dcsbm = "Directed degree-corrected stochastic block model",
  scbm = "Degree-corrected stochastic co-blockmodel",
  bbnam = "Butts's Bayesian network accuracy model"
)

#' @rdname baseline_fit
#' @param object A result of `baseline_fit()`.
#' @export
fitted.nsbm_baseline <- function(object, ...) {
  object <- open_result(object, "nsbm_baseline")
  check_no_dots(...)
  if (object$model == "bbnam") {
    return(object$mean)
  }
  n <- length(object$labels)
  check_dense(
    n, n, "fitted()", "The fit's `rates` and `popularity` hold the same mean."
  )
  mean <- as.matrix(object$rates)[, object$labels, drop = FALSE] *
    rep(object$popularity, each = n)
  dimnames(mean) <- rep(list(names(object$labels)), 2L)
  mean
}

#' @export
mean_factors.nsbm_baseline <- function(object) { # nolint: object_name_linter.
  object <- open_result(object, "nsbm_baseline")
  if (object$model == "bbnam") {
    return(list(dense = object$mean))
  }
  rate_factors(object, community_classes(object)[object$labels])
}

#' @export
print.nsbm_baseline <- function(x, ...) {
  x <- open_result(x, "nsbm_baseline")
  cat(
    baseline_titles[[x$model]], ": ", count_of(length(x$labels), "node"), ", ",
    count_of(x$K, "community", "communities"), "\n",
    sep = ""
  )
  shown <- switch(x$model,
    scbm = list(senders = x$sender_labels, receivers = x$labels),
    bbnam = list(
      `Bayesian-Left` = x$left_labels,
      `Bayesian-Symmetric` = x$symmetric_labels, `Bayesian-Right` = x$labels
    ),
    list(communities = x$labels)
  )
  for (name in names(shown)) {
    sizes <- big_number(tabulate(shown[[name]], x$K))
    cat("Sizes of ", name, ": ", list_of(sizes, 12L), "\n", sep = "")
  }
  if (x$model == "bbnam") {
    rates <- vapply(colMeans(x$error_rates), format, "", digits = 2L)
    cat("Error rates: ", rates[[1L]], " missed, ", rates[[2L]], " false\n",
      sep = ""
    )
  }
  invisible(x)
}

# Block models ----

# The block models that baseline_fit() offers. Each has the mean
# sending[i] * B[senders[i], receivers[j]] * popularity[j].

fit_sbm <- function(x, K) {
  labels <- spectral_clusters(x, K, "symmetric")$labels
  sent <- block_sums(x$adjacency, labels, K)
  rates <- block_rates(sent, block_exposure(x, labels, K), labels)
  name_block_model(labels, rates, rep(1, length(labels)))
}

fit_dcsbm <- function(x, K) {
  labels <- spectral_clusters(x, K, "symmetric", spherical = TRUE)$labels
  fit_degrees(x, K, labels, labels)
}

fit_scbm <- function(x, K) {
  A <- x$adjacency
  laplacian <- regularised_laplacian(unname_sparse(A))
  svd <- truncated_svd(laplacian, K)
  right <- ranked_vectors(svd)
  left <- as.matrix(laplacian %*% right)
  left <- left / rep(sqrt(colSums(left^2)), each = nrow(left))
  senders <- public_labels(cluster_rows(left, K, spherical = TRUE), A)
  receivers <- public_labels(cluster_rows(right, K, spherical = TRUE), A)
  if (svd$rank < K) warn_low_rank(svd$rank, K)
  c(fit_degrees(x, K, senders, receivers), list(sender_labels = senders))
}

regularised_laplacian <- function(A) {
  received <- weight_received(A)
  A <- even_senders(A)
  A@x <- A@x / rep.int(sqrt(received + mean(received)), diff(A@p))
  A
}

# Iterative proportional fitting of the block, row and column totals. The first
# round is exact unless pairs are unobserved.
fit_degrees <- function(x, K, senders, receivers, rounds = 500L) {
  sent <- block_sums(x$adjacency, receivers, K)
  received <- weight_received(x$adjacency)
  sending <- rowSums(sent)
  popularity <- received / mean(received)
  for (round in seq_len(rounds)) {
    exposure <- block_exposure(x, receivers, K, popularity)
    rates <- block_rates(sent, sending * exposure, senders)
    sending <- share_of(rowSums(sent), rowSums(rates * exposure))
    rates <- sending * rates
    previous <- popularity
    popularity <- share_of(received, observers_total(x, rates, receivers))
    change <- max(abs(popularity - previous)) / max(popularity)
    if (change < 1e-8) break
  }
  if (change > 1e-3) {
    warn(
      "The degree factors had not settled after ", rounds, " rounds, as too ",
      "few pairs are observed to fix them. Treat the fitted mean with care.",
      class = "convergence"
    )
  }
  rates[!x$nodes$responded, ] <- NA
  name_block_model(receivers, rates, popularity)
}

# n x K: what each sender's community sends for each unit of exposure.
block_rates <- function(sent, exposure, senders) {
  B <- share_of(rowsum(sent, senders), rowsum(exposure, senders))
  B[as.character(senders), , drop = FALSE]
}

# With no exposure there are no ties either, and the rate is taken as 0.
share_of <- function(total, exposure) {
  share <- total / exposure
  share[exposure <= 0] <- 0
  share
}

name_block_model <- function(labels, rates, popularity) {
  dimnames(rates) <- list(names(labels), NULL)
  names(popularity) <- names(labels)
  list(labels = labels, rates = rates, popularity = popularity)
}
