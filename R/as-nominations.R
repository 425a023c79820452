#' Turn data into a network of nominations
#'
#' @param x A square matrix whose rows nominate its columns.
#' @return An object of class `nominations`.
#' @examples
#' as_nominations(matrix(c(0, 1, 1, 0), 2))
#' @export
as_nominations <- function(x) {
  if (inherits(x, "nominations")) {
    return(open_result(x, "nominations"))
  }
  A <- methods::as(x, "generalMatrix")
  A <- methods::as(methods::as(A, "CsparseMatrix"), "dMatrix")
  name <- rownames(A)
  if (is.null(name)) name <- as.character(seq_len(nrow(A)))
  A@Dimnames <- list(name, name)
  new_nominations(A)
}
