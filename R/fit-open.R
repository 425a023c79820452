# From a view that a user holds to the one fit that fit-model.R describes. Users
# can edit a view, and the core trusts what it is given.

view_classes <- c("nsbm_fit", "nsbm_joint", "nsbm_panel")

is_fit <- function(x) inherits(x, view_classes)

# It keeps the other fields of its view, and the rows of the unseen. Each of its
# `estimates` is from open_network_fit(). `ties = FALSE` saves a pass over a
# single network for those who do not read it.
open_fit <- function(fit, ties = TRUE, name = deparse(substitute(fit))) {
  force(name)
  if (missing(fit)) {
    abort("`", name, "`, from nsbm(), is missing.", class = "argument")
  }
  fit <- open_result(fit, view_classes, name)
  if (inherits(fit, "nsbm_fit")) {
    one <- open_network_fit(fit, ties, name)
    fit <- replace(one$everyone, "estimates", list(list(list(one))))
  } else {
    check_fields(name, c(network = !is.na(part_word(fit[["network"]]))))
    fit$network <- open_survey(fit$network)
    if (is_waves(fit$network)) fit <- open_moves(fit, name)
    fit <- upgraded(fit)
    fit$estimates <- open_estimates(fit, name)
  }
  still <- matrix(0, length(people_of(fit$network)), 0L)
  one_wave <- list(flows = list(), moved = still, move_prior = still)
  lacking <- setdiff(names(one_wave), names(fit))
  replace(fit, lacking, one_wave[lacking])
}

# The views under `fit`, for each network, if they agree with its labels. That
# of a `relation` has its row of `$relations`.
open_estimates <- function(fit, name) {
  networks <- networks_in(fit$network)
  cells <- cells_by_wave(fit$network)
  check_fields(name, c(
    labels = is.integer(fit$labels) &&
      length(fit$labels) == sum(lengths(cells)),
    membership = has_blocks(fit$membership, length(fit$labels), fit[["K"]])
  ))
  # A wave or a relation without a name has no view of its own.
  under <- function(view, parts) {
    if (is.null(view) || is.null(names(parts))) {
      return(matched_parts(list(view), parts))
    }
    titles <- if (is_fit(view) && is.list(view[["fits"]])) names(view$fits)
    known <- length(titles) > 0L && all(titles %in% names(parts))
    check_fields(name, c(fits = known))
    matched_parts(view$fits, parts)
  }
  Map(function(wave, networks, cells) {
    Map(function(view, network, r) {
      if (is.null(view)) {
        return(NULL)
      }
      check_fields(name, c(fits = is_fit(view)))
      view$network <- network
      one <- open_network_fit(view, TRUE, name)
      table <- wave[["relations"]]
      one$relation <- table[table$relation == names(networks)[r], -1L]
      labels <- match(one$communities, fit$communities)[view$labels]
      agrees <- identical(labels, unname(fit$labels[cells]))
      check_fields(name, c(labels = agrees))
      one
    }, under(wave, networks), networks, seq_along(networks))
  }, under(fit, networks), networks, cells)
}

# A panel's tables of people by waves, as they are for its cells.
open_moves <- function(fit, name) {
  present <- presence_of(fit$network)
  steps <- ncol(present) - 1L
  K <- length(fit[["communities"]])
  sliced <- function(field, count, rows) {
    stacked <- fit[[field]]
    slices <- if (is.list(stacked) || length(dim(stacked)) == 3L) {
      slices_of(stacked)
    }
    shaped <- vapply(slices, has_blocks, NA, rows, K)
    whole <- length(shaped) == count && all(shaped)
    check_fields(name, stats::setNames(whole, field))
    slices
  }
  fit$move_prior <- if (is.list(fit[["posterior"]])) fit$posterior$move_prior
  check_fields(name, c(
    K = identical(fit[["K"]], K),
    labels = has_shape(fit$labels, nrow(present), steps + 1L),
    moved = has_shape(fit$moved, nrow(present), steps),
    posterior = has_shape(fit$move_prior, nrow(present), steps),
    steps = is.data.frame(fit[["steps"]]),
    changes = is.data.frame(fit[["changes"]]),
    no_evidence = length(fit$no_evidence) == nrow(present)
  ))
  places <- places_of(fit$network)
  person <- row(present)[places]
  membership <- do.call(rbind, sliced("membership", steps + 1L, nrow(present)))
  fit$membership <- membership[places, , drop = FALSE]
  fit$flows <- sliced("flows", steps, K)
  fit$labels <- stats::setNames(fit$labels[places], rownames(present)[person])
  fit$no_evidence <- fit$no_evidence[person]
  fit
}

# The view of one network, up to date and without the unseen. It keeps the view
# of `everyone`, with their `class` as far as it keeps them apart. Its `parts`
# were fitted by themselves: each class that has a tie, or else the whole. Each
# says which `nodes` and `communities` it is `at`.
open_network_fit <- function(view, ties = TRUE, name = "fit") {
  view <- open_result(view, "nsbm_fit", name)
  unseen <- view[["unseen"]]
  pooled <- inherits(view, "nsbm_pooled")
  apart <- pooled || !is.null(view[["spans_classes"]])
  check_fields(name, valid_fields(view))
  if (ties || apart || !is.null(unseen)) {
    view$network <- validate_nominations(view$network)
  }
  fit <- view <- upgraded(view)
  if (!is.null(unseen)) {
    fit <- estimates_over(view, without_people(view$network, unseen))
  }
  check_fields(name, c(labels = !anyNA(fit$labels)))
  fit$at <- list(nodes = seq_along(fit$labels), communities = seq_len(fit$K))
  fit$parts <- if (pooled) open_classes(fit, ties, name) else list(fit)
  fit$class <- rep(1L, length(view$labels))
  if (apart) fit$class <- cell_classes(view$network)
  replace(fit, "everyone", list(view))
}

open_classes <- function(fit, ties, name) {
  fits <- fit[["fits"]]
  is_whole <- function(part) is_fit(part) && all(valid_fields(part))
  check_fields(name, c(
    fits = is.list(fits) && length(names(fits)) > 0L &&
      all(vapply(fits, is_whole, NA)),
    classes = is.data.frame(fit[["classes"]])
  ))
  names <- lapply(fits, function(part) names(part$labels))
  owner <- factor(rep(seq_along(names), lengths(names)), seq_along(names))
  nodes <- split(match(unlist(names), names(fit$labels)), owner)
  class <- community_classes(fit)[fit$labels]
  own <- consecutive(fit$classes$K)
  Map(function(part, nodes) {
    communities <- own[[class[[nodes[[1L]]]]]]
    labels <- unname(fit$labels[nodes])
    check_fields(name, c(labels = identical(labels, communities[part$labels])))
    if (ties) part$network <- validate_nominations(part$network)
    replace(part, "at", list(list(nodes = nodes, communities = communities)))
  }, fits, nodes)
}

# For each field of the view of one network, whether it is whole.
valid_fields <- function(fit) {
  K <- fit[["K"]]
  if (!is.list(fit[["network"]]) || !is_dgc(fit$network[["adjacency"]])) {
    return(c(network = FALSE))
  }
  if (!is_number(K) || K != length(fit[["communities"]])) {
    return(c(K = FALSE))
  }
  n <- nrow(fit$network$adjacency)
  per_node <- function(values) is.numeric(values) && length(values) == n
  shared <- c(
    labels = per_node(fit$labels) && all(fit$labels %in% c(NA, seq_len(K))),
    B = has_blocks(fit$B, K, K), rates = has_blocks(fit$rates, n, K),
    theta = per_node(fit$theta), lambda = per_node(fit$lambda),
    popularity = is.null(fit$popularity) || per_node(fit$popularity),
    method = is_one_of(fit[["method"]], names(engines())),
    membership = is.null(fit$membership) || has_blocks(fit$membership, n, K)
  )
  has_own <- all(shared) && !inherits(fit, "nsbm_pooled")
  if (has_own) engine_for(fit)$valid_fields(fit) else shared
}

# As has_shape(), but those of pooled classes are sparse.
has_blocks <- function(values, rows, cols) {
  has_shape(values, rows, cols) ||
    is_dgc(values) && all(dim(values) == c(rows, cols))
}

check_fields <- function(name, valid) {
  if (!all(valid)) {
    abort(
      "`", name, "$", names(valid)[!valid][[1L]], "` is not as it was fitted. ",
      "To use other communities, pass them to nsbm() or nsbm_fit() as ",
      "`labels`.",
      class = "damaged"
    )
  }
}

# The one place that knows what format 1 may lack, for the view of a fit or for
# effects. Its pooled matrices are dense, which every verb takes as they are.
upgraded <- function(result) {
  if (result$format_version == format_version) {
    return(result)
  }
  if (inherits(result, "nsbm_effects")) {
    if (is.null(result[["titles"]])) result$titles <- result$terms
    return(result)
  }
  # Version 1.0.0 shows given labels only by the names of the communities.
  if (is.null(result[["settings"]])) {
    result$settings <- list(options = result[["options"]])
    if (has_own_names(result)) result$settings$known <- !is.na(result$labels)
  }
  if (is.null(c(result[["selection"]], result[["classes"]]))) {
    result$settings$K <- result$K
  }
  if (is.null(result[["posterior"]][["senders"]])) {
    return(result)
  }
  if (is.null(result[["specification"]])) {
    dependence <- isTRUE(result[["dependence"]])
    result$specification <-
      new_specification(result$degree_corrected, dependence)
  }
  # It stored a tempered log-likelihood, and the variance for known labels.
  if (is.null(result[["evidence"]])) result$tempered <- TRUE
  if (is.null(result$posterior[["b_variance"]])) {
    x <- validate_nominations(result$network)
    known <- expected_blocks(x, result$membership)$known
    result$posterior$b_variance <- result$posterior$variance / known
  }
  result
}

# For NAMESPACE: a verb is written once, and serves every view.
shared_methods <- function() {
  methods <- function(verbs, classes, written_for) {
    verbs <- rep(verbs, each = length(classes))
    own <- paste0(sub(".*::", "", verbs), ".", written_for)
    sprintf("S3method(%s,%s,%s)", verbs, classes, own)
  }
  views <- c("nsbm_joint", "nsbm_panel")
  surveys <- c("nsbm_relations", "nsbm_waves")
  c(
    methods(c(
      "augment", "coef", "confint", "fitted", "glance", "logLik", "nobs",
      "plot", "predict", "print", "residuals", "simulate", "summary", "tidy",
      "update", "vcov"
    ), views, "nsbm_fit"),
    methods("print", paste0("summary.", views), "summary.nsbm_fit"),
    methods(
      c("as.data.frame", "glance", "split", "subset", "tidy"), surveys,
      "nominations"
    ),
    methods(
      c("igraph::as.igraph", "network::as.network", "tidygraph::as_tbl_graph"),
      c(surveys, "nsbm_fit", views, "nsbm_circles", "nsbm_results"),
      "nominations"
    ),
    methods("plot", "nsbm_waves", "nsbm_relations"),
    "S3method(\"[\",nsbm_waves,\"[.nsbm_relations\")"
  )
}
