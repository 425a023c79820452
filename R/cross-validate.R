# Edge cross-validation of the number of communities, with repeats that vote.

# `score_split(run, data, design)` gives the `losses` on one split, and the
# `size` that their sum is divided by.
cross_validate <- function(x, design, score_split) {
  runs <- design$splits * design$repeats
  scores <- map_tasks(
    "Cross-validating", seq_len(runs), draw_task_seeds(runs), score_split,
    data = prepare_splits(x), design = design
  )
  size <- sum(vapply(scores, `[[`, numeric(1L), "size"))
  vote <- rep(seq_len(design$repeats), each = design$splits)
  losses <- lapply(split(scores, vote), pooled_losses)
  choices <- vapply(losses, least_loss, integer(1L))
  K <- switch(design$stability,
    mode = which.max(tabulate(choices)),
    mean = floor(mean(choices) + 0.5)
  )
  # With a handful of ties, every split may hold none out.
  loss <- Reduce(`+`, losses) / if (size > 0) size else 1
  list(K = K, loss = loss, choices = choices)
}

score_rank <- function(run, data, design) {
  split <- split_ties(data, design$holdout)
  losses <- rank_losses(data, split, design$max_k)
  list(losses = losses, size = sum(split$test@x^2))
}

score_model <- function(run, data, design) {
  split <- split_ties(data, design$holdout)
  losses <- model_losses(data, split, design$max_k, design$degree_corrected)
  list(losses = losses, size = sum(split$test@x))
}

# Each candidate's loss over the splits of one vote, at its best tuning.
pooled_losses <- function(scores) {
  total <- Reduce(`+`, lapply(scores, `[[`, "losses"))
  apply(as.matrix(total), 1L, min)
}

# Rounding error must not decide between equal losses.
least_loss <- function(loss) {
  which(loss <= min(loss) + 1e-10 * max(abs(loss)))[[1L]]
}

# Splits ----
# Holding out pairs of nodes without listing them. Hiding a pair with no tie
# leaves the training matrix as it was, so only the ties need be split: the
# losses count each empty pair by its chance of being held out.

# `A` is in units of the mean weight of a tie, so that no unit changes a choice.
# `gaps` is NULL, or a matrix of ones at the unobserved pairs.
prepare_splits <- function(x) {
  A <- unname_sparse(x$adjacency)
  A@x <- A@x / max(A@x)
  A@x <- A@x / mean(A@x)
  gaps <- if (!is.null(x$unobserved)) unname_sparse(x$unobserved)
  list(x = x, A = A, gaps = gaps, self_ties = has_self_ties(x))
}

# Both directions of a pair share their fate. Otherwise a reciprocated tie in
# the training set would give away its partner, and reward too large a K.
split_ties <- function(data, holdout) {
  A <- data$A
  # The fraction of a product of two large random numbers serves as a hash.
  key <- stats::runif(nrow(A), 2^10, 2^11)
  hash <- key[A@i + 1L] * rep.int(key, diff(A@p))
  held <- hash - floor(hash) < holdout
  train <- some_ties(A, which(!held))
  list(
    held = held, holdout = holdout, train = train,
    test = some_ties(A, which(held)), filled = fill_gaps(train, data$gaps)
  )
}

# Left at zero, a patch of unobserved pairs would look like a community.
fill_gaps <- function(train, gaps) {
  if (is.null(gaps)) {
    return(train)
  }
  Matrix::drop0(impute_unobserved(list(adjacency = train, unobserved = gaps)))
}

# Up to `max_k` right singular vectors, stopping at the rank. The last of them
# are usually noise, which converges slowly and need not converge well.
leading_vectors <- function(A, max_k) {
  ranked_vectors(truncated_svd(A, max_k, tolerance = 0.02))
}

# Losses ----
# The losses of 1 to `max_k` communities on one split of the pairs.

# Squared error of the training matrix's truncated SVD on the held-out pairs.
rank_losses <- function(data, split, max_k) {
  right <- leading_vectors(split$filled, max_k)
  left <- as.matrix(split$filled %*% right) / (1 - split$holdout)
  products <- cumsum(colSums(left * as.matrix(split$test %*% right)))
  # Orthonormal vectors give the sum of squares over all pairs at once. Each
  # enters with the chance `holdout`, which is then put right for the pairs
  # whose fate is known: ties, unobserved pairs and an unused diagonal.
  squares <- split$holdout * cumsum(colSums(left^2)) +
    squares_at(data$A, split$held - split$holdout, left, right)
  node <- seq_len(nrow(data$A))
  diagonal <- if (!data$self_ties) Matrix::sparseMatrix(node, node, x = 1)
  for (pairs in Filter(Negate(is.null), list(data$gaps, diagonal))) {
    squares <- squares + squares_at(pairs, -split$holdout, left, right)
  }
  # Past the rank, more vectors predict nothing more.
  change <- c(0, squares - 2 * products)
  sum(split$test@x^2) + change[pmin(seq_len(max_k), ncol(right)) + 1L]
}

# For each rank, the weighted sum of squared predictions at the stored `pairs`.
squares_at <- function(pairs, weight, left, right) {
  sender <- pairs@i + 1L
  received <- diff(pairs@p)
  predicted <- 0
  sums <- numeric(ncol(right))
  for (k in seq_along(sums)) {
    predicted <- predicted + left[, k][sender] * rep.int(right[, k], received)
    sums[k] <- sum(weight * predicted^2)
  }
  sums
}

# How far senders differ within a community is not known, so each number of
# communities is tried with all of these, and judged by its best.
prior_ties <- c(3, 10, 30, 100, 300)

# A row for each number of communities, a column for each of `prior_ties`:
# the negative log-likelihood of whom each sender's held-out ties go to, given
# how many they are. Conditioning removes theta, and with it any cap on names.
model_losses <- function(data, split, max_k, degree_corrected) {
  vectors <- leading_vectors(even_senders(split$filled), max_k)
  popularity <- if (degree_corrected) smooth_popularity(split$filled)
  labels <- rep(1L, nrow(vectors))
  losses <- matrix(0, max_k, length(prior_ties))
  for (k in seq_len(max_k)) {
    if (k > 1L && k <= ncol(vectors)) {
      # With too few distinct points, k communities are the same as k - 1.
      labels <- tryCatch(
        cluster_rows(vectors[, seq_len(k)], k, spherical = degree_corrected),
        nsbm_error_k = function(condition) labels
      )
    }
    losses[k, ] <- nomination_loss(data$x, split, labels, popularity)
  }
  losses
}

# Nobody's popularity is zero, since a held-out tie may go to anyone.
smooth_popularity <- function(A) {
  received <- weight_received(A) + 1
  received / mean(received)
}

# Each sender has shares of their own, as in the general nomination model,
# drawn toward those of their community by `priors` imaginary ties.
nomination_loss <- function(x, split, labels, popularity, priors = prior_ties) {
  K <- max(labels)
  sent <- block_sums(split$train, labels, K)
  exposure <- block_exposure(x, labels, K, popularity)
  usual <- (rowsum(sent, labels) + 0.5) / (rowsum(exposure, labels) + 0.5)
  expected <- exposure * usual[labels, , drop = FALSE]
  held <- block_sums(split$test, labels, K)
  cells <- which(held > 0, arr.ind = TRUE)
  sender <- cells[, 1L]
  usual_share <- expected[cells] / rowSums(expected)[sender]
  total <- rowSums(sent)[sender]
  loss <- vapply(priors, function(prior) {
    share <- (sent[cells] + prior * usual_share) / (total + prior)
    -sum(held[cells] * log(share / exposure[cells]))
  }, numeric(1L))
  if (is.null(popularity)) {
    return(loss)
  }
  loss - sum(weight_received(split$test) * log(popularity))
}
