# The estimates and the log-likelihood of all nodes, isolates included.

# `found` is as in search-labels.R. Isolates change nothing that the others'
# ties tell: they are left out, unless no other member of their community
# responded.
estimate_fit <- function(x, found, degree_corrected, known) {
  tied <- !is_isolated(x) | found$searched
  tied <- tied | !found$labels %in% found$labels[tied & x$nodes$responded]
  inner <- found[
    c("labels", "membership", "counts", "drawn_labels", "drawn_counts")
  ]
  if (!all(tied)) inner <- keep_senders(inner, tied)
  among <- among_nodes(x, tied)
  inferred <- !is.null(found[["search"]])
  homophily <- NULL
  if (!is.null(x$terms)) {
    given <- if (is.null(known)) logical(sum(tied)) else !is.na(known[tied])
    homophily <- estimate_homophily(among, inner, given, degree_corrected)
    among$terms <- homophily$terms
    codes <- lapply(x$terms, `[`, "code")
    x$terms <- Map(replace, homophily$terms, "code", codes)
    x$terms <- lapply(x$terms, function(term) term[names(term) != "guess"])
  }
  face <- face_value_run(
    among, inner, degree_corrected, known[tied], inferred, found$alone
  )
  fields <- estimate_parameters(among, inner, face, degree_corrected)
  if (!all(tied)) fields <- add_isolates(fields, x, found, tied)
  fields$log_likelihood <- face$labels_term +
    ties_log_likelihood(x, found, face$held, degree_corrected, tied)
  fields$homophily <- homophily$report
  fields$posterior$terms <- x$terms
  fields
}

# The `fields` of all nodes, from those of the `tied` ones. An isolate has an
# average lambda and popularity, and the theta that naming nobody suggests. Each
# community keeps the total that it sent.
add_isolates <- function(fields, x, found, tied) {
  labels <- found$labels
  K <- ncol(found$membership)
  posterior <- fields$posterior
  responded <- x$nodes$responded
  popularity <- fields$popularity
  if (!is.null(popularity)) {
    popularity <- replace(rep(1, length(tied)), tied, popularity)
  }
  homophily <- homophily_in(x, popularity)
  exposure <- expected_exposure(x, found$membership, popularity, homophily)
  senders <- sender_rows(x, labels, found$counts, exposure, posterior$unit)
  nodes <- estimate_nodes(senders, posterior$model, !tied[responded])
  inner <- responded[tied]
  nodes[tied[responded], "total"] <- rowSums(
    fields$rates[inner, , drop = FALSE] * posterior$senders$exposure
  ) / posterior$unit
  total <- posterior$unit * benchmark_totals(nodes, senders, K)[, "total"]
  lambda <- rep(1, sum(responded))
  lambda[tied[responded]] <- fields$lambda[inner]
  posterior$senders <- senders
  c(
    node_parameters_of(x, labels, log(fields$B), lambda, total, senders),
    list(popularity = popularity, posterior = posterior)
  )
}
