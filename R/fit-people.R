# A fit is made of those who were seen, in the order of their names. Users get
# it with a row for each of their nodes, and verbs open it without the unseen.

# The `fit` with the network `x`, whose nodes are matched by name. Those that
# the fit lacks are `unseen`, and have NA.
fit_over <- function(fit, x) {
  people <- everyone_in(x)
  rows <- match(people, everyone_in(fit$network))
  if (!identical(rows, seq_along(everyone_in(fit$network)))) {
    fit <- with_rows(fit, rows, people)
  }
  cells <- rows_among(x, fit$network)
  fit$settings <- settings_among(fit[["settings"]], cells)
  fit$posterior <- posterior_over(fit, x, rows)
  if (is_waves(x) || is_relations(x)) {
    fit$fits <- Map(fit_over, fit$fits, unclass(x)[names(fit$fits)])
  }
  fit$network <- x
  fit$unseen <- fit$everyone <- NULL
  if (anyNA(rows)) with_unseen_rows(fit, is.na(rows)) else fit
}

# A fit or a simulated network, with these `rows` of each field that has one for
# each person.
with_rows <- function(result, rows, people) {
  fields <- intersect(names(result), c(
    "labels", "membership", "no_evidence", "theta", "lambda", "popularity",
    "rates", "moved"
  ))
  replace(result, fields, lapply(result[fields], take_rows, rows, people))
}

# Of a vector, or along the first side of an array. NULL stays NULL.
take_rows <- function(values, rows, names = NULL) {
  if (is.null(dim(values))) {
    return(if (!is.null(values)) stats::setNames(values[rows], names))
  }
  titles <- dimnames(values)
  if (!is.null(titles)) titles[1L] <- list(names)
  taken <- matrix(values, nrow(values))[rows, ]
  array(taken, c(length(rows), dim(values)[-1L]), titles)
}

settings_among <- function(settings, cells) {
  settings$known <- settings$known[cells]
  settings$homophily <- frame_among(settings$homophily, cells)
  settings
}

posterior_over <- function(fit, x, rows) {
  posterior <- fit[["posterior"]]
  posterior$move_prior <- take_rows(posterior[["move_prior"]], rows)
  posterior$terms <- terms_among(posterior[["terms"]], rows)
  if (!is.null(posterior[["senders"]])) {
    sender <- cumsum(fit$network$nodes$responded)[rows[x$nodes$responded]]
    posterior$senders <- keep_senders(posterior$senders, sender)
  }
  if (length(posterior) > 0L) posterior
}

# Nothing is known of the `unseen` but the communities' shares. In a panel, NA
# stands for those too, as for anyone who is absent.
with_unseen_rows <- function(fit, unseen) {
  fit$unseen <- everyone_in(fit$network)[unseen]
  fit$no_evidence[unseen] <- TRUE
  if (is.matrix(fit[["membership"]])) {
    shares <- colMeans(fit$membership, na.rm = TRUE)
    fit$membership[unseen, ] <- rep(shares, each = sum(unseen))
  }
  fit
}

# The fit as it is without its `unseen`. It keeps the network of `everyone`.
without_unseen <- function(fit, validate, name) {
  unseen <- fit[["unseen"]]
  if (is.null(unseen) || !is.null(fit[["everyone"]])) {
    return(fit)
  }
  everyone <- fit$network <- validate(fit[["network"]])
  if (NROW(fit[["labels"]]) != length(everyone_in(everyone))) {
    abort_edited_fit(name)
  }
  seen <- fit_over(fit, without_people(everyone, unseen))
  replace(seen, c("unseen", "everyone"), list(unseen, everyone))
}

# The reverse, for answers that have a row for each of the user's nodes.
with_unseen <- function(fit) {
  if (is.null(fit[["everyone"]])) fit else fit_over(fit, fit$everyone)
}

# The user's network, or relations or waves, of an opened fit.
network_given_to <- function(fit) {
  if (is.null(fit[["everyone"]])) fit$network else fit$everyone
}

# A user's `values` for all nodes, ready to be matched to those that were seen.
for_seen <- function(values, fit) {
  if (is.null(fit[["everyone"]])) {
    return(values)
  }
  named_by_people(values, everyone_in(fit$everyone))
}

describe_unseen <- function(fit) {
  if (!is.null(fit[["unseen"]])) {
    paste0(
      "Left out: ", count_of(length(fit$unseen), "person", "people"),
      " who did not answer and whom nobody named"
    )
  }
}

abort_edited_fit <- function(name) {
  abort(
    "`", name, "` is not as it was fitted. To use other communities, pass ",
    "them to nsbm() as `labels`.",
    class = "damaged"
  )
}
