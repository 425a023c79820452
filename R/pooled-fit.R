# Pooled classes are fitted one by one, and the fits are joined into one, whose
# B and rates are 0 across classes. A class without a tie has no fit of its own,
# and is one community.

# The fit of each class that has a tie. `x` is one network, relations or waves.
fit_classes <- function(x, classes, K, model) {
  networks <- lapply(classes$nodes, function(own) {
    if (is_waves(x)) keep_cells(x, own) else each_network(x, keep_nodes, own)
  })
  has_ties <- vapply(networks, function(one) {
    if (is_waves(one)) {
      return(any(waves_have_ties(one)))
    }
    if (is_relations(one)) any(have_ties(one)) else length(one$adjacency@x) > 0L
  }, NA)
  # The engine is left behind, so that no code travels to the workers.
  plain <- model[!names(model) %in% c("engine", "homophily")]
  tasks <- Map(function(network, nodes) {
    list(x = network, homophily = frame_among(model$homophily, nodes))
  }, networks, classes$nodes)
  map_classes(
    "Fitting each network", tasks[has_ties], classes, fit_class, K, plain
  )
}

# Joins the `fits` of the classes of the network `x`. If that is one of several
# relations, a class without a tie in it takes its labels from the `joints`.
pool_fits <- function(fits, x, classes, K, model, joints = list()) {
  parts <- Map(function(nodes, title) {
    own <- fits[[title]]
    if (is.null(own)) own <- tieless_fit(keep_nodes(x, nodes), joints[[title]])
    own
  }, classes$nodes, names(classes$nodes))
  counts <- unname(field_of(parts, "K"))
  communities <- paste0(rep(names(parts), counts), ":", sequence(counts))
  table <- cbind(class_counts(lapply(parts, `[[`, "network")), K = counts)
  if (is.null(K)) {
    table$plausible <- vapply(parts, USE.NAMES = FALSE, function(part) {
      toString(sort(union(part$K, part$selection$plausible)))
    }, "")
  }
  first <- vapply(classes$nodes, min, 1L)
  fields <- c(
    joined_fields(parts, classes$nodes, model$degree_corrected),
    pooled_totals(fits, model$dependence),
    list(fits = fits, classes = with_class_columns(table, x, first))
  )
  fields$homophily <- common_homophily(x, fields$labels, model)
  fields$ranks <- rank_table(x, blocks_of(fields))
  fields$settings <- list(options = model$options, K = K)
  fields$settings$homophily <- model$homophily
  fit <- new_fit(fields, x, communities, model$method, model$degree_corrected)
  structure(fit, class = c("nsbm_pooled", class(fit)))
}

class_counts <- function(networks) {
  do.call(rbind, lapply(unname(networks), function(one) {
    as.data.frame(network_counts(one))
  }))
}

fit_class <- function(task, K, model) {
  model$engine <- engine_named(model$method, model$dependence)
  model$homophily <- task$homophily
  fit_network(task$x, K, NULL, model)
}

# The ratios that suit all classes at once, given the likeliest labels. Their
# communities keep them apart.
common_homophily <- function(x, labels, model) {
  if (!is.null(model$homophily)) {
    x <- with_terms(x, new_terms(model$homophily))
    given <- logical(length(labels))
    found <- list(labels = labels)
    estimate_homophily(x, found, given, model$degree_corrected)$report
  }
}

# What joined_fields() reads.
tieless_fit <- function(x, joint = NULL) {
  ones <- rep(1, nrow(x$nodes))
  known <- ifelse(x$nodes$responded, 1, NA)
  shared <- list(
    K = 1L, labels = as.integer(ones), membership = ones,
    no_evidence = ones == 1, selection = NULL
  )
  if (!is.null(joint)) shared[] <- unclass(joint)[names(shared)]
  K <- shared$K
  c(shared, list(
    B = matrix(1, K, K), theta = 0 * known, lambda = known,
    rates = matrix(0 * known, length(ones), K), popularity = ones, network = x
  ))
}

joined_fields <- function(parts, nodes, degree_corrected) {
  counts <- field_of(parts, "K")
  K <- sum(counts)
  place <- order(unlist(nodes))
  check_dense(
    length(place), K, "The pooled fit", "Fit the parts of split() one by one."
  )
  by_node <- function(field) unname(field_of(parts, field))[place]
  by_block <- function(field) {
    blocks <- lapply(parts, function(part) unname(as.matrix(part[[field]])))
    as.matrix(Matrix::bdiag(blocks))
  }
  before <- rep(unname(cumsum(counts) - counts), lengths(nodes))[place]
  theta <- by_node("theta")
  rates <- by_block("rates")[place, , drop = FALSE]
  rates[is.na(theta), ] <- NA
  list(
    labels = by_node("labels") + before,
    membership = by_block("membership")[place, , drop = FALSE],
    B = by_block("B"), theta = theta, lambda = by_node("lambda"), rates = rates,
    popularity = if (degree_corrected) by_node("popularity"),
    no_evidence = by_node("no_evidence")
  )
}

pooled_totals <- function(fits, dependence) {
  totals <- list(
    converged = all(field_of(fits, "converged")),
    sweeps = max(field_of(fits, "sweeps")),
    log_likelihood = sum(field_of(fits, "log_likelihood")),
    evidence = sum(field_of(fits, "evidence")),
    specification = fits[[1L]]$specification
  )
  if (dependence) {
    ties <- vapply(fits, function(fit) length(fit$network$adjacency@x), 1L)
    shares <- vapply(fits, `[[`, fits[[1L]]$mechanisms, "mechanisms")
    totals$dependence <- TRUE
    totals$mechanisms <- drop(shares %*% ties) / sum(ties)
  }
  totals
}

# From the joint fits of the `classes` that have a tie. Each relation gets a
# pooled fit.
pool_joint <- function(joints, x, classes, K, model) {
  titles <- stats::setNames(nm = names(x)[have_ties(x)])
  parts <- lapply(titles, function(title) {
    Filter(Negate(is.null), lapply(joints, function(one) one$fits[[title]]))
  })
  fits <- lapply(titles, function(title) {
    fit <- pool_fits(parts[[title]], x[[title]], classes, K, model, joints)
    replace(fit, "joint", list(unname(titles)))
  })
  own <- unlist(lapply(joints, function(one) {
    one$relations$relation[one$relations$own_communities]
  }))
  joint <- joint_of(fits, x, titles %in% own)
  joint$evidence <- sum(field_of(joints, "evidence"))
  counts <- lapply(classes$nodes, keep_nodes, x = joined_network(x))
  joint$classes$respondents <- class_counts(counts)$respondents
  ties <- lapply(fits, function(fit) fit$classes$ties)
  joint$classes$ties <- Reduce(`+`, ties)
  joint
}
