# Builds the package and runs its tests: Rscript tools/test.R [PATTERN]
# Tests on real data need NSBM_DATA_DIR. With NSBM_NO_SKIPS=true, a skipped
# test fails the run.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "setup.R"))
install_nsbm(suggests = TRUE)
absent <- lacking(declared_packages("Suggests")[c("testthat", "withr")])
if (length(absent) > 0L) stop("The tests need ", toString(absent), ".")

# The tests run in another working directory.
data_dir <- Sys.getenv("NSBM_DATA_DIR")
if (data_dir != "") Sys.setenv(NSBM_DATA_DIR = normalizePath(data_dir))
Sys.setenv(NOT_CRAN = "true")

pattern <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  file.path(project_root(), "tests", "testthat"),
  filter = if (length(pattern) > 0L) pattern[1L],
  package = "nsbm", load_package = "installed", reporter = "check",
  stop_on_failure = FALSE
))

failed <- results$failed > 0L | results$error
skipped <- results$skipped & !failed
cat(sprintf(
  "%d passed, %d failed, %d skipped\n",
  sum(!failed & !skipped), sum(failed), sum(skipped)
))
if (any(failed) || (any(skipped) && Sys.getenv("NSBM_NO_SKIPS") == "true")) {
  quit(status = 1L)
}
