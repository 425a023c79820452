#' Find communities by spectral clustering
#'
#' `right_sc()` and `right_smst()` group the nodes by who names them. How each
#' respondent reports distorts the rows of the adjacency matrix, but its right
#' singular vectors still hold the communities. `left_sc()` and
#' `symmetric_sc()` are the usual alternatives, for comparison.
#'
#' * `right_sc()` runs k-means on the `K` leading right singular vectors
#'   (Algorithm 1 of the paper).
#' * `right_smst()` cuts the `K - 1` longest edges of those points' exact
#'   minimum spanning tree (Algorithm 2), which is single linkage. It needs
#'   well-separated communities: on a sparse network it splits off outliers.
#'   Its time grows nearly linearly in the nodes for small `K`, and towards
#'   quadratically from about `K = 10`.
#' * `left_sc()` uses the left singular vectors: whom each node names.
#' * `symmetric_sc()` gives each pair the larger of its two weights, and uses
#'   the eigenvectors whose eigenvalues are largest in magnitude.
#'
#' A pair that a respondent left unanswered counts as that respondent's mean
#' weight. With about ten ties a node or fewer, [nsbm()] is far more accurate
#' than any of these.
#'
#' @section Pooled classes:
#' In a network that was read with `within`, each class is clustered by itself
#' into `K` communities, and one without a tie is one community. The result's
#' `K` counts them all, and it also has their names as `communities`, a row for
#' each of the `classes`, and each one's own result in `fits`. A node's
#' `embedding` is that in its class, and the `singular_values` are the classes'
#' means.
#'
#' @section Solvers:
#' The accurate solver is the Lanczos method of the Spectra library in double
#' precision, repeated until no copy of a singular value is missing. If it does
#' not converge, that is an error.
#'
#' From 200,000 ties and up to `K = 32`, `solver = "auto"` first tries block
#' Lanczos in single precision, which stops when each residual is below 0.001
#' of its squared singular value. With fewer ties it does so to 0.00001, unless
#' `spherical` is set or the nodes are few: below 200 or `12 * K^2`, or with `K`
#' above 16. The result is checked again in double precision, and if it fails
#' the accurate solver takes over.
#'
#' K-means keeps the best of up to 300 runs of Hartigan's method, more for
#' smaller networks, and stops early once several have reached it. Above a few
#' thousand nodes the runs use a weighted sample, and the best is then refined
#' on all nodes.
#'
#' @param x A network: anything that [as_nominations()] takes. Rows nominate
#'   columns.
#' @param K The number of communities. [select_k()] can choose it.
#' @param spherical Whether to scale each node's point to length 1 before
#'   k-means, which discounts differences in popularity (or, for `left_sc()`,
#'   in the number of names given).
#' @param solver `"auto"` or `"accurate"`; see Solvers. `NULL` takes
#'   `getOption("nsbm.solver")`, which is `"auto"` unless set.
#' @return A list of class `nsbm_clusters`:
#' * `labels`: a named integer vector in the order of the nodes. Communities are
#'   numbered from most to least nominated per member.
#' * `embedding`: the n x `K` orthonormal singular vectors, before any
#'   spherical scaling. Those past the rank of the matrix are arbitrary, and are
#'   not used for the labels.
#' * `singular_values`: the `K` largest.
#' * `no_evidence`: a named logical vector that flags nodes whose label is
#'   arbitrary: those that nobody names, for `left_sc()` those that name
#'   nobody, and for `symmetric_sc()` those without any tie.
#' * `K`, `method`, `spherical` and `solver`: how the labels were found.
#' @references Li, T., Levina, E. and Zhu, J. (2023). Community models for
#'   networks observed through edge nominations. *Journal of Machine Learning
#'   Research* 24(282).
#' @seealso [nsbm_fit()] to estimate the model as well.
#' @examples
#' set.seed(1)
#' network <- nsbm_simulate(n = 600, K = 3, avg_degree = 40)
#' clusters <- right_sc(network, K = 3)
#' clusters
#' cluster_accuracy(clusters$labels, network$labels)
#' cluster_accuracy(symmetric_sc(network, K = 3)$labels, network$labels)
#' cluster_accuracy(left_sc(network, K = 3)$labels, network$labels)
#' right_smst(network, K = 3)
#' @export
right_sc <- function(x, K, spherical = FALSE, solver = NULL) {
  find_clusters(x, K, "right", spherical, solver)
}

#' @rdname right_sc
#' @export
right_smst <- function(x, K, solver = NULL) {
  find_clusters(x, K, "right", FALSE, solver, by_tree = TRUE)
}

#' @rdname right_sc
#' @export
left_sc <- function(x, K, spherical = FALSE, solver = NULL) {
  find_clusters(x, K, "left", spherical, solver)
}

#' @rdname right_sc
#' @export
symmetric_sc <- function(x, K, spherical = FALSE, solver = NULL) {
  find_clusters(x, K, "symmetric", spherical, solver)
}

find_clusters <- function(x, K, side, spherical, solver, by_tree = FALSE) {
  x <- as_nominations(x)
  check_has_ties(x)
  K <- check_k(K, nrow(x$adjacency))
  spherical <- check_flag(spherical)
  if (is.null(solver)) solver <- default_solver()
  solver <- check_choice(solver, c("auto", "accurate"))
  by_classes(x, K, spectral_clusters, side, spherical, solver, by_tree)
}

# Takes a `nominations` with ties, and checked arguments.
spectral_clusters <- function(x, K, side = "right", spherical = FALSE,
                              solver = default_solver(), by_tree = FALSE) {
  A <- x$adjacency
  oriented <- orient(A, side)
  no_evidence <- diff(oriented@p) == 0L
  if (!is.null(x$unobserved)) oriented <- orient(impute_unobserved(x), side)
  svd <- embedding_svd(oriented, K, solver, spherical)
  points <- informative_points(svd)
  labels <- if (by_tree) {
    cut_spanning_tree(points, K)
  } else {
    cluster_rows(points, K, spherical)
  }
  if (svd$rank < K) warn_low_rank(svd$rank, K)
  dimnames(svd$vectors) <- list(rownames(A), NULL)
  names(no_evidence) <- rownames(A)
  new_result(
    list(
      labels = public_labels(labels, A), embedding = svd$vectors,
      singular_values = svd$values, no_evidence = no_evidence, K = K,
      method = paste0(side, if (by_tree) "_smst" else "_sc"),
      spherical = spherical, solver = svd$solver
    ),
    "nsbm_clusters"
  )
}

# The matrix whose right singular vectors are wanted.
orient <- function(A, side) {
  switch(side,
    right = A,
    left = Matrix::t(A),
    symmetric = symmetrise(A, larger = TRUE)
  )
}

impute_unobserved <- function(x) {
  A <- unname_sparse(x$adjacency)
  gaps <- unname_sparse(x$unobserved)
  means <- Matrix::rowSums(A) / pmax(ncol(A) - Matrix::rowSums(gaps), 1)
  gaps@x <- means[gaps@i + 1L]
  merge_sparse(A, gaps)
}

informative_points <- function(svd) {
  if (svd$rank == length(svd$values)) {
    return(svd$vectors)
  }
  merge_close_rows(ranked_vectors(svd))
}

warn_low_rank <- function(rank, K) {
  warn(
    "The network has rank ", rank, ", below `K` = ", K, ", so the labels rest ",
    "on ", count_of(rank, "singular vector"), ". Consider a smaller `K`.",
    class = "rank"
  )
}

#' @export
print.nsbm_clusters <- function(x, ...) {
  x <- open_result(x, "nsbm_clusters")
  title <- c(
    right_sc = "Right spectral clustering",
    right_smst = "Right spectral minimum spanning tree",
    left_sc = "Left spectral clustering",
    symmetric_sc = "Symmetric spectral clustering"
  )[[x$method]]
  lacking <- names(x$labels)[x$no_evidence]
  writeLines(c(
    paste0(
      title, if (x$spherical) " (spherical)", ": ",
      count_of(length(x$labels), "node"), " in ",
      count_of(x$K, "community", "communities")
    ),
    paste("Sizes:", list_of(big_number(tabulate(x$labels, x$K)), 12L)),
    paste("Singular values:", list_of(signif(x$singular_values, 4), 12L)),
    if (length(lacking) > 0L) {
      paste0(
        "No evidence for the label of ", count_of(length(lacking), "node"),
        " (see `$no_evidence`): ", quoted(lacking)
      )
    }
  ))
  invisible(x)
}

# Class by class ---------------------------------------------------------------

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
