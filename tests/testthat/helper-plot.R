# The lines of an uncompressed PDF of `code`, without its dates.
drawn_page <- function(code, width = 7, height = 5) {
  file <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(
    file, code,
    width = width, height = height, compress = FALSE, useKerning = FALSE,
    encoding = "ISOLatin1"
  )
  lines <- iconv(readLines(file, warn = FALSE), "latin1", "UTF-8")
  lines[!grepl("^/(Creation|Mod)Date", lines)]
}

# Each piece of text that `code` draws, and where it starts, in points.
drawn_places <- function(code, ...) {
  lines <- drawn_page(code, ...)
  found <- regmatches(lines, regexec("(\\S+) (\\S+) Tm \\((.*)\\) Tj$", lines))
  found <- do.call(rbind, found)
  data.frame(
    text = gsub("\\\\([()\\\\])", "\\1", found[, 4]),
    x = as.numeric(found[, 2]), y = as.numeric(found[, 3])
  )
}

drawn_text <- function(code, ...) {
  drawn_places(code, ...)$text
}

# A network of 30 with clear communities, under the names given.
small_class <- function(names = NULL, K = 2) {
  A <- with_seed(1, {
    labels <- rep_len(seq_len(K), 30)
    chance <- ifelse(outer(labels, labels, "=="), 0.7, 0.15)
    matrix(stats::rbinom(900, 1, chance), 30)
  })
  names <- c(names, paste0("p", 1:30))[1:30]
  dimnames(A) <- list(names, names)
  A
}

# Small networks warn of weak estimates, which is not the matter here.
quiet_fit <- function(..., method = "moments") {
  use_seed(1)
  suppressWarnings(nsbm_fit(..., method = method), classes = "nsbm_warning")
}

fit_views <- c("network", "adjacency", "strength", "nodes")
