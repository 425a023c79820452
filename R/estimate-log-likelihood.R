# The log-likelihood of a fit. The search weighs the ties; this is the Poisson
# one of the ties as they are.
# With labels z that were estimated,
#
#   log p(ties) = log p(ties | z) + log (p(ties) / p(ties | z)).
#
# The first term is exact, and the second is in Bethe's approximation.

# log p(ties | z), with lambda summed out and theta and the popularities at
# their maxima. Sender i, of community k, sends n_il into community l and d_i in
# all, and could have named the mass E_il. Node j receives r_j. Then it is
#
#   sum_i (d_i log d_i - d_i + log sum_lambda p(lambda) prod_l
#          (B_kl^lambda / sum_m E_im B_km^lambda)^n_il)
#   + sum_j r_j log popularity_j + sum_ij (w_ij log h_ij - log w_ij!),
#
# where h is the ratio of homophily, by which E also counts each node.
# Weights other than counts are taken in units of their noise. Nodes that are
# not `placed` count among the targets by their probabilities.
ties_log_likelihood <- function(x, found, model, degree_corrected, placed) {
  labels <- found$labels
  K <- ncol(found$membership)
  A <- unname_sparse(x$adjacency)
  if (weight_family(A) == "weighted") {
    A@x <- A@x / count_unit(x, rep(1L, nrow(A)))
  }
  membership <- as_membership(labels, K)
  membership[!placed, ] <- found$membership[!placed, ]
  sums <- block_sums(A, labels, K)
  popularity <- rep(1, nrow(A))
  if (degree_corrected) popularity <- plain_popularity(x, labels, sums)
  homophily <- homophily_in(x, popularity)
  exposure <- expected_exposure(x, membership, popularity, homophily)
  received <- weight_received(A)
  senders_log_likelihood(sums, exposure, labels, model) +
    sum((received * log(popularity))[received > 0]) +
    sum(A@x * log(tie_ratios(homophily, A))) -
    sum(lgamma(A@x[A@x != 1] + 1))
}

senders_log_likelihood <- function(counts, exposure, labels, model) {
  sent <- rowSums(counts)
  lambdas <- cpp_lambda_grid()
  sum(vapply(split(which(sent > 0), labels[sent > 0]), function(members) {
    log_b <- model$log_b[labels[[members[[1L]]]], ]
    log_powers <- outer(log_b - max(log_b), lambdas)
    reach <- exposure[members, , drop = FALSE] %*% exp(log_powers)
    terms <- counts[members, , drop = FALSE] %*% log_powers +
      sent[members] * (log(sent[members] / reach) - 1) +
      rep(log(model$lambda_prior), each = length(members))
    top <- terms[cbind(seq_along(members), likeliest(terms))]
    sum(top + log(rowSums(exp(terms - top))))
  }, numeric(1L)))
}

# The ties as they are, in a unit that does not depend on the user's.
face_network <- function(x, degree_corrected, labels) {
  A <- powered_weights(x, 1)
  if (min(A@x) < max(A@x)) A@x <- A@x / noise_of(A, x)
  x$bands <- NULL
  new_network(x, A, degree_corrected, labels = labels)
}

# Propagation on the ties at face value, with the labels `held`, and if any were
# `inferred` a `run` that goes on with those free. The `labels_term` is then
# log (p(ties) / p(ties | z)). A sum over the labels is at least its largest
# term, and labels that are certain leave only their own probability. That
# bound must also do unless these ties `alone` gave the labels, without ranks or
# other relations, for a free run would then leave them.
face_value_run <- function(x, found, degree_corrected, known, inferred, alone) {
  labels <- found$labels
  K <- ncol(found$membership)
  network <- face_network(x, degree_corrected, labels)
  run <- held <- held_run(network, labels, K)
  if (!inferred) {
    return(list(held = held, run = run, labels_term = 0))
  }
  if (alone && !is_certain(found$membership)) {
    run <- carry_on(network, held, known)
  }
  own <- sum(log(tabulate(labels)[labels] / length(labels)))
  rise <- max(0, run$log_likelihood - held$log_likelihood)
  list(held = held, run = run, labels_term = own + rise)
}
