# Builds the package and runs its tests: Rscript tools/test.R [--all] [PATTERN]
# It installs what the tests cannot do without, or with --all every suggested
# package. Tests on real data need NSBM_DATA_DIR. With NSBM_NO_SKIPS=true, a
# skipped test fails the run.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "setup.R"))
arguments <- commandArgs(trailingOnly = TRUE)
install_nsbm(suggests = "--all" %in% arguments)
suggested <- declared_packages("Suggests")
absent <- install_lacking(suggested[c("testthat", "withr")])
if (length(absent) > 0L) stop("The tests need ", toString(absent), ".")

# The tests run in another working directory.
data_dir <- Sys.getenv("NSBM_DATA_DIR")
if (data_dir != "") Sys.setenv(NSBM_DATA_DIR = normalizePath(data_dir))
Sys.setenv(NOT_CRAN = "true")

pattern <- setdiff(arguments, "--all")
results <- as.data.frame(testthat::test_dir(
  file.path(project_root(), "tests", "testthat"),
  filter = if (length(pattern) > 0L) pattern[1L],
  package = "nsbm", load_package = "installed", reporter = "check",
  stop_on_failure = FALSE
))

failed <- results$failed > 0L | results$error
skipped <- results$skipped & !failed
absent <- lacking(suggested)
if (any(skipped) && length(absent) > 0L) {
  writeLines(strwrap(paste0(
    "Tests that need these packages were skipped: ", toString(absent),
    ". To install them too, run Rscript tools/test.R --all"
  )))
}
if (any(skipped) && data_dir == "") {
  writeLines("Tests on real data were skipped, as NSBM_DATA_DIR is not set.")
}
cat(sprintf(
  "%d passed, %d failed, %d skipped\n",
  sum(!failed & !skipped), sum(failed), sum(skipped)
))
if (any(failed) || (any(skipped) && Sys.getenv("NSBM_NO_SKIPS") == "true")) {
  quit(status = 1L)
}
