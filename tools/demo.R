# Builds the package, fits a network and prints the result.
#   Rscript tools/demo.R          an invented survey that ships with nsbm
#   Rscript tools/demo.R FILE K   your own file, with K communities
#   Rscript tools/demo.R FILE     your own file, with K chosen from the data

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "setup.R"))

usage <- "Usage: Rscript tools/demo.R [FILE [K]]"

# Mistakes are caught here, before the package takes minutes to build.
parse_arguments <- function(given) {
  if (any(given %in% c("-h", "--help"))) {
    writeLines(usage)
    quit()
  }
  if (length(given) > 2L) stop("Too many arguments. ", usage)
  if (length(given) > 0L && !file.exists(given[1L])) {
    stop("There is no file \"", given[1L], "\". ", usage)
  }
  if (length(given) == 2L && !grepl("^0*[1-9][0-9]*$", given[2L])) {
    stop("K must be a whole number from 1, not \"", given[2L], "\". ", usage)
  }
  list(
    file = if (length(given) > 0L) given[1L],
    K = if (length(given) == 2L) as.numeric(given[2L])
  )
}

run_demo <- function(file, K) {
  install_nsbm() # nolint: object_usage_linter.
  network <- if (is.null(file)) {
    file <- system.file("extdata", "year-group.csv", package = "nsbm")
    nsbm::read_nominations(file, to = 6:11, layer = c(wave = "autumn"))
  } else {
    nsbm::read_nominations(file)
  }
  print(network)
  cat("\n")
  set.seed(1)
  print(nsbm::nsbm(network, K))
}

show_warning <- function(condition) {
  message("Warning: ", conditionMessage(condition))
  invokeRestart("muffleWarning")
}

show_error <- function(condition) {
  message("Error: ", conditionMessage(condition))
  if (inherits(condition, "nsbm_error_ambiguous")) {
    message("That is an argument of read_nominations(), to be called from R.")
  }
  quit(status = 1L)
}

tryCatch(
  withCallingHandlers(
    do.call(run_demo, parse_arguments(commandArgs(trailingOnly = TRUE))),
    warning = show_warning
  ),
  error = show_error
)
