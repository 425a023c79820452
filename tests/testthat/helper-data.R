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

# One school's pupils of known grade, with weights of 1.
add_health_school <- function(school) {
  read <- function(file) {
    table <- utils::read.csv(real_data("add-health", file))
    table[table$school == school, ]
  }
  ties <- read("ties.csv.gz")
  pupils <- read("pupils.csv.gz")
  x <- as_nominations(ties[c("from", "to")])
  x$nodes$grade <- pupils$grade[match(x$nodes$name, pupils$id)]
  keep_nodes(x, which(!is.na(x$nodes$grade)))
}

# The "classes" or the "villages", which have no ties between them.
closed_groups <- function(name) {
  read <- function(part) {
    utils::read.csv(real_data("closed-groups", paste0(name, "-", part, ".csv")))
  }
  as_nominations(read("ties"), nodes = read("nodes"))
}
