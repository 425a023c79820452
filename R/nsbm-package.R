#' @keywords internal
#' @useDynLib nsbm, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importClassesFrom Matrix dgCMatrix
"_PACKAGE"
