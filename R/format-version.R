# Results are plain lists that users store with saveRDS(). Each carries the
# version of its layout, so that a later release knows what to migrate.

format_version <- 2L

new_result <- function(fields, class) {
  structure(c(fields, list(format_version = format_version)), class = class)
}

# Every function that takes a stored result opens it through here.
open_result <- function(object, class, name = deparse(substitute(object))) {
  if (!is.list(object) || !inherits(object, class)) {
    abort_argument(name, paste("of class", quoted(class, last = "or")), object)
  }
  version <- object[["format_version"]]
  if (!is_number(version)) {
    abort(
      "`", name, "` has no `format_version`, so nsbm did not make it.",
      class = "format"
    )
  }
  if (version > format_version) {
    abort(
      "`", name, "` was saved by a newer nsbm (format ", version,
      "; this one reads up to ", format_version, "). Update the package.",
      class = "format"
    )
  }
  object
}
