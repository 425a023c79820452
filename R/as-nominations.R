#' Turn data into a network of nominations
#'
#' @param x A square matrix whose rows nominate its columns.
#' @param ignore Values that mean a missing answer.
#' @return An object of class `nominations`.
#' @examples
#' as_nominations(matrix(c(0, 1, 1, 0), 2))
#' @export
as_nominations <- function(x, ignore = NULL) {
  if (inherits(x, "nominations")) {
    return(validate_nominations(x))
  }
  ignore <- check_ignore(ignore)
  x <- if (isS4(x) && inherits(x, "Matrix")) {
    sparse_nominations(as_dgc(x), ignore)
  } else if (is.matrix(x)) {
    dense_nominations(unclass(x), ignore)
  } else {
    abort_argument("x", "a network", x)
  }
  warn_of_case(x$nodes$name)
  x
}
