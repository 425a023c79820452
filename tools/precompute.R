# Knits vignettes/NAME.Rmd.orig to vignettes/NAME.Rmd, so that the package
# builds quickly, offline and without the real data. From the package's root:
#
#   Rscript tools/precompute.R            every vignette and the README's figure
#   Rscript tools/precompute.R NAME...    only these; README names the figure
#   Rscript tools/precompute.R --small    only tries the code, and keeps nothing
#
# With --small, NSBM_SMALL is "true", and the code shrinks its own experiments.
# It first installs this checkout, unless NSBM_PRECOMPUTE_INSTALLED is "true".
# Real data is read from NSBM_DATA_DIR. Every chunk that draws needs `fig.alt`.

is_trial <- function() Sys.getenv("NSBM_SMALL") == "true"

# Where a file that ships is written.
destination <- function(path) {
  if (is_trial()) file.path(tempdir(), basename(path)) else path
}

known_targets <- function() {
  sources <- list.files("vignettes", "\\.Rmd\\.orig$")
  c(sub("\\.Rmd\\.orig$", "", sources), "README")
}

# As knitr's own hook, but it insists on alt text and keeps the figure inside
# the page whatever its resolution.
figure_hook <- function(path, options) {
  if (!any(nzchar(options$fig.alt))) {
    stop("Chunk '", options$label, "' draws but has no fig.alt.", call. = FALSE)
  }
  attribute <- function(text) {
    text <- gsub("&", "&amp;", text[[1L]], fixed = TRUE)
    gsub("\"", "&quot;", text, fixed = TRUE)
  }
  paste0(
    "\n\n<img src=\"", path, "\" alt=\"", attribute(options$fig.alt),
    "\" width=\"", round(96 * options$fig.width[[1L]]),
    "\" style=\"max-width: 100%; border: none\" />\n\n",
    if (length(options$fig.cap)) paste0("*", options$fig.cap[[1L]], "*\n\n")
  )
}

# Messages and warnings are single long lines, which a page would cut off.
condition_hook <- function(text, options) {
  lines <- unlist(strsplit(text, "\n", fixed = TRUE))
  lines <- sub("^#> ?", "", lines)
  wrap <- function(line) if (nchar(line) > 77L) strwrap(line, 77L) else line
  lines <- paste0("#> ", unlist(lapply(lines, wrap)), "\n", collapse = "")
  paste0("\n\n```\n", lines, "```\n\n")
}

set_knitr_defaults <- function(name) {
  knitr::render_markdown()
  knitr::knit_hooks$set(
    plot = figure_hook, message = condition_hook, warning = condition_hook
  )
  knitr::opts_chunk$set(
    collapse = TRUE, comment = "#>", error = FALSE,
    dev = "png", dpi = 110, fig.width = 7, fig.height = 5,
    fig.path = destination(paste0("figures/", name, "-"))
  )
  options(width = 77, cli.num_colors = 1, nsbm.progress = FALSE)
}

check_no_local_path <- function(lines, name) {
  paths <- c(
    dirname(getwd()), tempdir(), .libPaths(), path.expand("~"),
    Sys.getenv("NSBM_DATA_DIR")
  )
  paths <- paths[nchar(paths) > 1L]
  for (path in unique(c(paths, normalizePath(paths, mustWork = FALSE)))) {
    found <- grep(path, lines, fixed = TRUE, value = TRUE)
    if (length(found)) {
      stop(name, " shows a path of this machine: ", found[[1L]], call. = FALSE)
    }
  }
}

# Figures of this vignette that its new text no longer shows. A longer name may
# begin with this one, so other vignettes' figures are spared.
remove_stale_figures <- function(name) {
  figures <- file.path("figures", list.files("figures"))
  figures <- figures[startsWith(basename(figures), paste0(name, "-"))]
  text <- unlist(lapply(list.files(pattern = "\\.Rmd$"), readLines))
  shown <- function(figure) any(grepl(figure, text, fixed = TRUE))
  unlink(Filter(Negate(shown), figures))
}

knit_vignette <- function(name) {
  root <- setwd("vignettes")
  on.exit(setwd(root))
  set_knitr_defaults(name)
  source <- paste0(name, ".Rmd.orig")
  draft <- knitr::knit(
    source, tempfile(fileext = ".md"),
    quiet = TRUE, envir = new.env(parent = globalenv())
  )
  if (is_trial()) {
    return(invisible())
  }
  lines <- readLines(draft, encoding = "UTF-8")
  check_no_local_path(lines, name)
  note <- paste0("<!-- Written by tools/precompute.R. Edit ", source, ". -->")
  lines <- append(lines, c("", note), after = which(lines == "---")[[2L]])
  writeLines(lines, paste0(name, ".Rmd"), useBytes = TRUE)
  remove_stale_figures(name)
}

# The README's examples: the class, and beside it the school's waves.
draw_readme_figure <- function() {
  readme <- readLines("README.md")
  first <- match("```r", readme)
  last <- first + match("```", readme[-seq_len(first)])
  code <- parse(text = readme[(first + 1L):(last - 1L)])
  figure <- destination("man/figures/README-network.png")
  grDevices::png(figure, 11, 4.5, "in", res = 130)
  on.exit(grDevices::dev.off())
  graphics::layout(t(1:2))
  set.seed(1)
  eval(code, new.env(parent = globalenv()))
}

# A process each, so that no vignette sees what another attached or set.
run_apart <- function(name) {
  message("Precomputing ", name)
  Sys.setenv(
    NSBM_PRECOMPUTE_INSTALLED = "true",
    R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep)
  )
  rscript <- file.path(R.home("bin"), "Rscript")
  if (system2(rscript, c("tools/precompute.R", shQuote(name))) != 0L) {
    stop("Could not precompute ", name, ".", call. = FALSE)
  }
}

precompute <- function(targets) {
  if (!file.exists("tools/precompute.R")) {
    stop("Run this from the package's root.", call. = FALSE)
  }
  if ("--small" %in% targets) Sys.setenv(NSBM_SMALL = "true")
  targets <- setdiff(targets, "--small")
  if (!length(targets)) targets <- known_targets()
  unknown <- setdiff(targets, known_targets())
  if (length(unknown)) {
    stop(
      "There is no ", toString(unknown), ". Choose from: ",
      toString(known_targets()), ".",
      call. = FALSE
    )
  }
  if (Sys.getenv("NSBM_PRECOMPUTE_INSTALLED") != "true") {
    setup <- new.env()
    sys.source("tools/setup.R", setup)
    setup$install_nsbm(suggests = TRUE)
  }
  # Chunks run in vignettes/, where a relative path would point elsewhere.
  data <- Sys.getenv("NSBM_DATA_DIR")
  if (dir.exists(data)) Sys.setenv(NSBM_DATA_DIR = normalizePath(data))
  if (length(targets) > 1L) {
    for (name in targets) run_apart(name)
  } else if (targets == "README") {
    draw_readme_figure()
  } else {
    knit_vignette(targets)
  }
}

invisible(precompute(commandArgs(trailingOnly = TRUE)))
