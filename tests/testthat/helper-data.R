# A file or folder of the real data, which the package may not ship.
real_data <- function(...) {
  root <- Sys.getenv("NSBM_DATA_DIR")
  testthat::skip_if(root == "", "NSBM_DATA_DIR is not set")
  file.path(root, ...)
}

business_schools <- function() {
  hiring <- faculty_hiring("business", real_data("faculty-hiring"))
  trim_nominations(hiring, min_degree = 4, max_weight = 2)
}
