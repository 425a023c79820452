# Messages are pasted, never interpolated, so that users' text stays text.
# `class` is a short cause: "k" gives the class `nsbm_error_k`.

new_condition <- function(kind, class, ...) {
  prefix <- paste0("nsbm_", kind)
  structure(
    list(message = paste0(...), call = NULL),
    class = c(sprintf("%s_%s", prefix, class), prefix, kind, "condition")
  )
}

abort <- function(..., class = NULL) {
  stop(new_condition("error", class, ...))
}

warn <- function(..., class = NULL) {
  warning(new_condition("warning", class, ...))
}

inform <- function(..., class = NULL) {
  message(new_condition("message", class, ..., "\n"))
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort(
      purpose, " needs the package ", package, ". Install it with ",
      "install.packages(\"", package, "\").",
      class = "package"
    )
  }
}

# The `value` of `code`, and as `remarks` the warnings and messages of those
# `classes` that it would have given.
holding_remarks <- function(code, classes) {
  remarks <- list()
  hold <- function(condition) {
    if (inherits(condition, classes)) {
      remarks <<- c(remarks, list(condition))
      warned <- inherits(condition, "warning")
      tryInvokeRestart(if (warned) "muffleWarning" else "muffleMessage")
    }
  }
  value <- withCallingHandlers(code, warning = hold, message = hold)
  list(value = value, remarks = remarks)
}

give_remarks <- function(remarks) {
  for (remark in remarks) {
    if (inherits(remark, "warning")) warning(remark) else message(remark)
  }
}
