#' Clusters, rivals and checks as data frames
#'
#' [tidy()], [glance()] and [augment()] for the results other than a fit. A
#' result of [nsbm_study()] is a data frame already.
#'
#' @param x Clusters from [right_sc()] or one of its relatives, or a result of
#'   [baseline_fit()], [select_k()] or [nsbm_gof()].
#' @inheritParams tidy.nsbm_fit
#' @return A data frame.
#'
#' For **clusters**, `tidy()` has a row for each `cluster`: its `size`, its sum
#' of squares in the embedding (`withinss`) and its centre (`vector1` and so
#' on). `augment()` adds `.cluster`, `.no_evidence` and the embedding
#' (`.vector1` and so on). `glance()` has `method`, `spherical`, `K`, `nodes`,
#' `totss`, `tot.withinss` and `betweenss`. All are before any spherical
#' scaling.
#'
#' For a **baseline**, `tidy()` has each `cluster` and its `size`. `augment()`
#' adds `.cluster` and, for `"scbm"`, `.sender_cluster`. `glance()` has `model`,
#' `K` and `nodes`.
#'
#' For a **choice of K**, `tidy()` has a row for each candidate `K`: its `loss`,
#' its `votes` and whether it was `selected`. `glance()` has `method`,
#' `degree_corrected`, `K` and `max_k`.
#'
#' For a **check of fit**, `tidy()` has a row for each `term`: `observed`,
#' `expected`, the `lower` and `upper` ends of the simulations' range, `p.value`
#' and `fits`. `glance()` has `fits` for all terms together, `nsim` and `level`.
#' @seealso [tidy.nsbm_fit()] for fits, and [tidy.nominations()] for networks.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 300, K = 3, avg_degree = 30)
#' clusters <- right_sc(x, K = 3)
#' tidy(clusters)
#' glance(clusters)
#' head(augment(clusters, x))
#' @method tidy nsbm_clusters
#' @export
tidy.nsbm_clusters <- function(x, ...) {
  clusters <- open_result(x, "nsbm_clusters")
  ignore_dots(...)
  labels <- unname(clusters$labels)
  centres <- apply(
    clusters$embedding, 2L, community_means, labels, clusters$K,
    simplify = FALSE
  )
  names(centres) <- paste0("vector", seq_along(centres))
  residuals <- clusters$embedding - do.call(cbind, centres)[labels, ]
  withinss <- community_totals(rowSums(residuals^2), labels, clusters$K)
  data.frame(cluster_sizes(clusters), withinss = withinss, centres)
}

cluster_sizes <- function(result) {
  data.frame(
    cluster = as_cluster(seq_len(result$K), result),
    size = tabulate(result$labels, result$K)
  )
}

#' @rdname tidy.nsbm_clusters
#' @method augment nsbm_clusters
#' @export
augment.nsbm_clusters <- function(x, data = NULL, by = NULL, ...) {
  clusters <- open_result(x, "nsbm_clusters")
  ignore_dots(...)
  vectors <- as.list(as.data.frame(unname(clusters$embedding)))
  names(vectors) <- paste0(".vector", seq_along(vectors))
  columns <- list(
    .cluster = as_cluster(clusters$labels, clusters),
    .no_evidence = clusters$no_evidence
  )
  add_node_columns(c(columns, vectors), named_nodes(clusters), data, by)
}

named_nodes <- function(result) {
  data.frame(name = names(result$labels))
}

#' @rdname tidy.nsbm_clusters
#' @method glance nsbm_clusters
#' @export
glance.nsbm_clusters <- function(x, ...) {
  clusters <- open_result(x, "nsbm_clusters")
  ignore_dots(...)
  total <- sum(scale(clusters$embedding, scale = FALSE)^2)
  within <- sum(tidy(clusters)$withinss)
  data.frame(
    method = clusters$method, spherical = clusters$spherical, K = clusters$K,
    nodes = length(clusters$labels), totss = total, tot.withinss = within,
    betweenss = total - within
  )
}

#' @rdname tidy.nsbm_clusters
#' @method tidy nsbm_baseline
#' @export
tidy.nsbm_baseline <- function(x, ...) {
  baseline <- open_result(x, "nsbm_baseline")
  ignore_dots(...)
  cluster_sizes(baseline)
}

#' @rdname tidy.nsbm_clusters
#' @method augment nsbm_baseline
#' @export
augment.nsbm_baseline <- function(x, data = NULL, by = NULL, ...) {
  baseline <- open_result(x, "nsbm_baseline")
  ignore_dots(...)
  senders <- baseline[["sender_labels"]]
  columns <- list(
    .cluster = as_cluster(baseline$labels, baseline),
    .sender_cluster = if (!is.null(senders)) as_cluster(senders, baseline)
  )
  add_node_columns(columns, named_nodes(baseline), data, by)
}

#' @rdname tidy.nsbm_clusters
#' @method glance nsbm_baseline
#' @export
glance.nsbm_baseline <- function(x, ...) {
  baseline <- open_result(x, "nsbm_baseline")
  ignore_dots(...)
  data.frame(
    model = baseline$model, K = baseline$K, nodes = length(baseline$labels)
  )
}

#' @rdname tidy.nsbm_clusters
#' @method tidy nsbm_selection
#' @export
tidy.nsbm_selection <- function(x, ...) {
  selection <- open_result(x, "nsbm_selection")
  ignore_dots(...)
  K <- seq_along(selection$loss)
  data.frame(
    K = K, loss = unname(selection$loss), votes = unname(selection$votes),
    selected = K == selection$K
  )
}

#' @rdname tidy.nsbm_clusters
#' @method glance nsbm_selection
#' @export
glance.nsbm_selection <- function(x, ...) {
  selection <- open_result(x, "nsbm_selection")
  ignore_dots(...)
  data.frame(
    method = selection$method, degree_corrected = selection$degree_corrected,
    K = selection$K, max_k = length(selection$loss)
  )
}

#' @rdname tidy.nsbm_clusters
#' @method tidy nsbm_gof
#' @export
tidy.nsbm_gof <- function(x, ...) {
  found <- open_result(x, "nsbm_gof")$statistics
  ignore_dots(...)
  data.frame(
    term = found$statistic, found[c("observed", "expected", "lower", "upper")],
    p.value = found$p_value, fits = found$fits
  )
}

#' @rdname tidy.nsbm_clusters
#' @method glance nsbm_gof
#' @export
glance.nsbm_gof <- function(x, ...) {
  gof <- open_result(x, "nsbm_gof")
  ignore_dots(...)
  data.frame(
    fits = all(gof$statistics$fits), nsim = nrow(gof$simulated),
    level = gof$level
  )
}
