svd_options <- list(
  # From this many ties on, the accurate solver is too slow to be the default.
  large_ties = 2e5,
  # Below that, a few more passes cost little and buy the labels of the accurate
  # solver. Single precision does not reliably reach a smaller residual.
  fine_tolerance = 1e-5,
  # Each step of the fast solver has a dense cost that grows with K alone. It
  # pays from this many nodes, and this many for each K^2, up to `most_k`.
  fewest_nodes = 200, nodes_per_square = 12, most_k = 16
)

is_large <- function(A) length(A@x) >= svd_options$large_ties

# truncated_svd() for vectors that are to be clustered. Scaling the rows to
# length 1 would magnify single precision's noise in those that should be zero.
embedding_svd <- function(A, K, solver, spherical) {
  fewest <- max(svd_options$fewest_nodes, svd_options$nodes_per_square * K^2)
  pays <- K <= svd_options$most_k && nrow(A) >= fewest
  if (solver == "auto" && pays && !spherical && !is_large(A)) {
    return(truncated_svd(A, K, svd_options$fine_tolerance, "fast"))
  }
  truncated_svd(A, K, solver = solver)
}

# The K leading right singular vectors of a square dgCMatrix. `tolerance` binds
# the fast solver only. `solver = "fast"` tries it at any size, and `portable`
# keeps it to baseline instructions.
truncated_svd <- function(A, K, tolerance = 1e-3, solver = default_solver(),
                          portable = FALSE, max_restarts = 1000L) {
  if (length(A@x) == 0L) {
    return(list(vectors = diag(1, nrow(A), K), values = numeric(K), rank = 0L))
  }
  settings <- list(
    try_fast = solver == "fast" || (solver == "auto" && is_large(A)),
    tolerance = tolerance, portable = portable, max_restarts = max_restarts
  )
  svd <- run_core(
    "Finding singular vectors", cpp_truncated_svd, A, K, settings,
    seed = draw_seed()
  )
  if (!svd$converged) {
    abort(
      "The singular vectors did not converge for `K` = ", K, ". The singular ",
      "values lie too close to tell apart, as in a long chain or a lattice, ",
      "which has no communities to find. Try another `K`.",
      class = "convergence"
    )
  }
  svd$rank <- sum(svd$values > 0)
  svd
}

# The vectors past the rank are arbitrary.
ranked_vectors <- function(svd) {
  svd$vectors[, seq_len(svd$rank), drop = FALSE]
}
