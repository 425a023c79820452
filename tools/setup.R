# Sourced by the other scripts here. Builds the package from this checkout into
# .build/library, with whatever it needs that the machine lacks, and leaves the
# user's own libraries untouched.

script_path <- function() {
  given <- grep("^--file=", commandArgs(), value = TRUE)
  # Rscript writes a space in the path as "~+~".
  gsub("~+~", " ", sub("^--file=", "", given[1L]), fixed = TRUE)
}

project_root <- function() {
  script <- script_path()
  normalizePath(if (is.na(script)) "." else file.path(dirname(script), ".."))
}

use_private_library <- function() {
  version <- paste0("R-", getRversion()[, 1:2])
  path <- file.path(project_root(), ".build", "library", version)
  dir.create(path, recursive = TRUE, showWarnings = FALSE)
  .libPaths(c(path, .libPaths()))
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  if (Sys.getenv("MAKEFLAGS") == "") Sys.setenv(MAKEFLAGS = "-j2")
  path
}

# The least versions that DESCRIPTION asks for, named by package.
declared_packages <- function(fields) {
  text <- read.dcf(file.path(project_root(), "DESCRIPTION"), fields)
  entries <- trimws(unlist(strsplit(text[!is.na(text)], ",")))
  least <- sub("^[^(]*(\\(>= *(.*)\\))?$", "\\2", entries)
  stats::setNames(ifelse(least == "", "0.0", least), sub("[ (].*", "", entries))
}

lacking <- function(needed) {
  present <- vapply(seq_along(needed), function(i) {
    package <- names(needed)[i]
    nzchar(system.file(package = package)) &&
      utils::packageVersion(package) >= needed[i]
  }, logical(1L))
  unique(names(needed)[!present])
}

# testthat and rmarkdown need fs, which from version 2 needs the system's libuv,
# or CMake to build its own. Version 1 needs only a compiler.
prepare_fs <- function(path, repos) {
  Sys.setenv(USE_BUNDLED_LIBUV = "1")
  can_build <- nzchar(Sys.which("cmake")) || .Platform$pkgType != "source"
  if (!can_build && length(lacking(c(fs = "0.0"))) > 0L) {
    archive <- file.path(utils::contrib.url(repos[[1L]]), "Archive", "fs")
    source <- file.path(archive, "fs_1.6.3.tar.gz")
    try(utils::install.packages(source, path, NULL, quiet = TRUE))
  }
}

# Returns the names of the packages that are still lacking.
install_lacking <- function(needed) {
  path <- use_private_library()
  wanted <- lacking(needed)
  if (length(wanted) > 0L) {
    message("Installing from CRAN, once: ", toString(wanted))
    repos <- getOption("repos")
    # The first of R's own list of mirrors redirects to a near one.
    mirror <- utils::getCRANmirrors(local.only = TRUE)$URL[[1L]]
    repos[repos == "@CRAN@"] <- sub("/$", "", mirror)
    if (any(wanted %in% c("testthat", "rmarkdown"))) prepare_fs(path, repos)
    utils::install.packages(wanted, path, repos, Ncpus = 2L, quiet = TRUE)
  }
  lacking(needed)
}

package_files <- function() {
  folders <- file.path(project_root(), c("R", "src", "inst", "man"))
  files <- list.files(folders, recursive = TRUE, full.names = TRUE)
  c(
    file.path(project_root(), c("DESCRIPTION", "NAMESPACE")),
    grep("\\.(o|so|dll)$", files, value = TRUE, invert = TRUE)
  )
}

# Skipped if no source has changed since the last build.
build_package <- function(path) {
  stamp <- file.path(path, "nsbm", "sources.md5")
  sums <- unname(tools::md5sum(package_files()))
  if (file.exists(stamp) && identical(readLines(stamp), sums)) {
    return(invisible())
  }
  message("Compiling nsbm, which takes a few minutes the first time.")
  log <- file.path(path, "nsbm.log")
  arguments <- c(
    "CMD", "INSTALL", "--preclean", "--clean", "-l", shQuote(path),
    shQuote(project_root())
  )
  if (system2(file.path(R.home("bin"), "R"), arguments, log, log) != 0L) {
    writeLines(utils::tail(readLines(log), 40L), stderr())
    stop("nsbm did not build. The whole log is ", log, call. = FALSE)
  }
  writeLines(sums, stamp)
}

install_nsbm <- function(suggests = FALSE) {
  failed <- install_lacking(declared_packages(c("Imports", "LinkingTo")))
  if (length(failed) > 0L) {
    stop("Could not install ", toString(failed), ".", call. = FALSE)
  }
  failed <- if (suggests) install_lacking(declared_packages("Suggests"))
  if (length(failed) > 0L) {
    message("Going on without the suggested ", toString(failed), ".")
  }
  build_package(use_private_library())
}
