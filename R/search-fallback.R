# A guard for networks whose senders do not follow B^lambda at all. Whom such a
# node names misleads about its own label, but Right SC is still consistent.

# The labels of the right singular vectors, if they explain the ties better than
# a single community, the `best` run and its likeliest labels, when each sender
# may divide its ties as it likes. Singular vectors also single out popular
# nodes, which is no sign of such senders, so the labels must win under degree
# correction too.
better_spectral <- function(network, x, runs, best) {
  K <- nrow(best$log_b)
  kind <- "right, level"
  spectral <- Find(function(run) run$kind == kind, runs)$start
  if (is.null(spectral) && K <= search_options$most_vectors) {
    spectral <- field_of(start_source(network)(kind, K), "labels")
  }
  joined <- function(labels) count_joined(labels, network$part)
  if (is.null(spectral) || same_labels(spectral, best$labels) ||
    joined(spectral) > joined(best$labels)) {
    return(NULL)
  }
  corrected <- replace(network, "degree_corrected", TRUE)
  rival <- free_evidence(network, x, spectral)
  wins <- rival > max(best$log_likelihood, 0) &&
    rival > free_evidence(network, x, best$labels) &&
    free_evidence(corrected, x, spectral) >
      free_evidence(corrected, x, best$labels)
  if (wins) spectral
}

# The log-likelihood of the labels and ties, less that of a single community, if
# each sender's shares are Dirichlet about those of its community.
free_evidence <- function(network, x, labels) {
  labels <- match(labels, unique(labels))
  sizes <- tabulate(labels)
  gains <- Map(
    free_gain, network$relations, relations_of(x), list(labels),
    network$degree_corrected
  )
  sum(unlist(gains)) + sum(sizes * log(sizes / length(labels)))
}

# The part of that which one relation's ties make.
free_gain <- function(relation, x, labels, degree_corrected) {
  K <- max(labels)
  A <- relation$weights
  counts <- block_sums(A, labels, K)
  own <- cbind(seq_along(labels), labels)
  counts[own] <- pmax(counts[own] - Matrix::diag(A), 0)
  usual <- rowsum(counts, labels) + 1 / 2
  usual <- usual / rowSums(usual)
  totals <- rowSums(counts)
  named <- which(counts > 0, arr.ind = TRUE, useNames = FALSE)
  counts <- counts[named]
  sender <- named[, 1L]
  usual <- usual[cbind(labels[sender], named[, 2L])]
  of_senders <- function(rows) {
    cells <- replace(logical(length(labels)), rows, TRUE)[sender]
    counts <- counts[cells]
    usual <- usual[cells]
    sent <- totals[rows]
    function(log_concentration) {
      a <- exp(log_concentration)
      sum(lgamma(a * usual + counts) - lgamma(a * usual)) -
        sum(lgamma(a + sent) - lgamma(a))
    }
  }
  best <- stats::optimize(
    of_senders(sampled_nodes(length(labels))),
    c(-1, 1) * estimate_options$log_range,
    maximum = TRUE, tol = 0.1
  )
  popularity <- if (degree_corrected) weight_received(A)
  if (!is.null(relation$homophily)) popularity <- relation$popularity
  exposure <- block_exposure(x, labels, K, popularity, relation$homophily)
  of_senders(TRUE)(best$maximum) -
    sum(counts * log(exposure[named] / rowSums(exposure)[sender]))
}

# The probabilities of such `labels`, by who names each node. A sender's rate to
# each community is that of its other ties, and half a tie more.
free_membership <- function(network, labels, K) {
  A <- without_self_ties(network$weights)
  sizes <- tabulate(labels, K) + 1
  counts <- block_sums(A, labels, K) + 1 / 2
  rates <- sweep(counts, 2L, sizes, "/")
  scores <- as.matrix(Matrix::crossprod(A, log(rates)))
  received <- weight_received(A)
  A@x <- A@x * log1p(-A@x / at_ties(counts, A, labels))
  own <- cbind(seq_along(labels), labels)
  scores[own] <- scores[own] + weight_received(A)
  expected <- if (network$degree_corrected) {
    outer(received, log(colSums(rates)))
  } else {
    rep(colSums(rates), each = length(labels))
  }
  scores <- sweep(scores - expected, 2L, log(sizes), "+")
  top <- scores[cbind(seq_along(labels), likeliest(scores))]
  unname(proportions(exp(scores - top), 1L))
}

fallback_note <- paste(
  "Nodes do not divide their ties as B^lambda allows, and spectral labels",
  "explain the network better than the likelihood's. So the labels rest only",
  "on who names each node. Check the fit with nsbm_gof()."
)
