# Users can edit a fit, and the core trusts what it is given. `ties = FALSE`
# saves a pass over the network for those who do not read it.
open_fit <- function(fit, ties = TRUE, name = deparse(substitute(fit))) {
  force(name)
  if (missing(fit)) {
    abort("`", name, "`, from nsbm(), is missing.", class = "argument")
  }
  if (inherits(fit, c("nsbm_joint", "nsbm_panel"))) {
    parts <- if (inherits(fit, "nsbm_joint")) "relations" else "waves"
    abort(
      "`", name, "` is a joint fit of several ", parts, ". Pick one of its ",
      "`$fits`: ", quoted(names(fit$fits), last = "or"), ".",
      class = "argument"
    )
  }
  fit <- open_result(fit, "nsbm_fit", name)
  fit <- without_unseen(fit, validate_nominations, name)
  valid <- valid_fields(fit)
  if (!all(valid)) {
    abort(
      "`", name, "$", names(valid)[!valid][1L], "` is not as it was fitted. ",
      "To use other communities, pass them to nsbm() or nsbm_fit() as ",
      "`labels`.",
      class = "damaged"
    )
  }
  if (ties) fit$network <- validate_nominations(fit$network)
  fit
}

valid_fields <- function(fit) {
  shared <- c(
    valid_shared_fields(fit),
    method = is_one_of(fit[["method"]], names(engines()))
  )
  if (all(shared)) engine_of(fit)$valid_fields(fit) else shared
}
