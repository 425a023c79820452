# The files of Stata, SPSS, SAS and R. A damaged one can crash or hang the code
# that reads it, so another process does.

# How each starts, as a pattern on its first bytes in hexadecimal.
binary_formats <- c(
  Stata = "^(3c73746174615f6474613e|(6[6-9a-f]|7[0-3])0[12]0100)",
  SPSS = "^24464c3[23]", SAS = "^0{24}c2ea8160",
  "SAS transport" = "^484541444552205245434f52442a",
  rds = "^580a0000000[23]", RData = "^524458(32|33)0a",
  xlsx = "^504b0304", xls = "^d0cf11e0"
)

parse_binary <- function(content, encoding) {
  format <- content$format
  if (content$form == "statistical") {
    need_package("haven", paste("Reading a file of", format))
  }
  reader <- switch(format,
    Stata = bquote(haven::read_dta("data", .(encoding))),
    SPSS = bquote(haven::read_sav("data", .(encoding), user_na = TRUE)),
    SAS = bquote(haven::read_sas("data", encoding = .(encoding))),
    "SAS transport" = quote(haven::read_xpt("data")),
    rds = quote(readRDS("data")),
    RData = quote(mget(load("data")))
  )
  x <- from_reader(format, read_apart(content$bytes, reader))
  if (format == "RData") stack_source(Filter(is_network_like, x)) else x
}

# Evaluates `reader` where "data" is a file of `bytes`. Its limit is on the
# processor's time where there is one, which a busy machine does not use up.
read_apart <- function(bytes, reader) {
  folder <- tempfile()
  dir.create(folder)
  # R's checks name in this variable a file for every new process to run.
  tests <- Sys.getenv("R_TESTS")
  Sys.setenv(R_TESTS = "")
  on.exit(Sys.setenv(R_TESTS = tests))
  on.exit(unlink(folder, recursive = TRUE), add = TRUE)
  path <- function(name) file.path(folder, name)
  writeBin(bytes, path("data"))
  environment(trial_read) <- baseenv()
  task <- call("do.call", trial_read, list(reader, folder, .libPaths()), TRUE)
  saveRDS(task, path("task"))
  seconds <- 30 + ceiling(length(bytes) / 1e5)
  command <- shQuote(c(
    file.path(R.home("bin"), "Rscript"), "--vanilla", "-e",
    "eval(readRDS(commandArgs(TRUE)))", path("task")
  ))
  limit <- if (.Platform$OS.type == "unix") c("ulimit -t", seconds, ";")
  suppressWarnings(system(
    paste(c(limit, command), collapse = " "),
    ignore.stdout = TRUE, ignore.stderr = TRUE, timeout = 20 * seconds
  ))
  if (file.exists(path("task"))) stop("no second R process would start.")
  if (!file.exists(path("result"))) stop("its reader crashed or hung.")
  result <- readRDS(path("result"))
  if (inherits(result, "error")) stop(result)
  result[[1L]]
}

# What that process runs, with base R alone. R rebuilds an object whose
# attributes do not fit it, and crashes when it is used; it checks them only
# when they are set.
trial_read <- function(reader, folder, libraries) {
  setwd(folder)
  unlink("task")
  .libPaths(libraries)
  checked <- function(x) {
    held <- attributes(x)
    if (!isS4(x) && (is.atomic(x) || is.list(x))) `attributes<-`(x, held)
    if (is.factor(x)) as.character(x)
    lapply(c(held, if (is.list(x)) unclass(x)), checked)
    x
  }
  result <- tryCatch(checked(list(eval(reader))), error = function(condition) {
    simpleError(conditionMessage(condition))
  })
  saveRDS(result, "draft", compress = FALSE)
  file.rename("draft", "result")
}

# Categories become factors, and declared missing values NA. Anything else loses
# only the marks that haven puts on it.
plain_attribute <- function(cells) {
  codes <- attr(cells, "labels", exact = TRUE)
  if (is.object(cells) && !inherits(cells, "haven_labelled")) {
    return(cells)
  }
  values <- replace(as.vector(unclass(cells)), declared_missing(cells), NA)
  codes <- codes[codes %in% values & !is.na(codes)]
  named <- length(codes) && all(values %in% c(codes, NA))
  if (named) factor(values, unname(codes), names(codes)) else values
}
