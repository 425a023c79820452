# Times nsbm and its peers on the same networks. With the package installed, on
# an idle machine with 12 GB of memory, from the root of the sources:
#
#   Rscript inst/benchmarks/speed.R [PART...]
#
# The parts are surveys, clustering, fitting, scaling and product. They need
# igraph, RSpectra, and randnet or irlba. The schools need NSBM_DATA_DIR.

harness <- new.env(parent = globalenv())
sys.source("inst/benchmarks/speed-methods.R", harness)
sys.source("inst/benchmarks/speed-surveys.R", harness)
measure <- harness$measure
save_network <- harness$save_network
has_randnet <- nzchar(system.file(package = "randnet"))

clustering_designs <- data.frame(
  n = c(1200, 1e5, 1e5, 1e6, 1e5),
  avg_degree = c(50, 50, 50, 20, 50),
  K = c(3, 3, 10, 3, 3),
  beta = c(0.2, 0.2, 0.1, 0.2, 0.2),
  family = c(rep("bernoulli", 4L), "poisson")
)

describe_design <- function(design) {
  sprintf(
    "n = %s, degree %g, K = %g%s",
    format(design$n, big.mark = ",", scientific = FALSE), design$avg_degree,
    design$K, if (design$family == "poisson") ", weighted" else ""
  )
}

# Each method's time as a multiple of the first's.
with_ratios <- function(network, rows) {
  rows <- do.call(rbind, rows)
  data.frame(
    network, rows[c("method", "seconds")],
    ratio = rows$seconds / rows$seconds[1L],
    rows[c("accuracy", "megabytes")],
    memory_ratio = rows$megabytes / rows$megabytes[1L]
  )
}

time_survey <- function(name, survey) {
  set.seed(1)
  file <- harness$save_input(survey$draw())
  on.exit(unlink(file))
  methods <- c("louvain", "leiden", survey$method)
  with_ratios(name, lapply(methods, measure, file, survey$runs))
}

benchmark_surveys <- function(surveys = harness$timed_surveys) {
  do.call(rbind, unname(Map(time_survey, names(surveys), surveys)))
}

time_clustering <- function(design) {
  file <- do.call(save_network, design)
  on.exit(unlink(file))
  runs <- if (design$n < 1e4) 51L else if (design$n < 1e6) 5L else 3L
  one_thread <- measure("right_sc", file, runs, threads = 1L)
  one_thread$method <- "right_sc, one thread"
  with_ratios(describe_design(design), list(
    measure("right_sc", file, runs), one_thread, measure("expert", file, runs),
    measure(if (has_randnet) "randnet" else "irlba_kmeans", file, runs)
  ))
}

benchmark_clustering <- function() {
  designs <- split(clustering_designs, seq_len(nrow(clustering_designs)))
  do.call(rbind, unname(lapply(designs, time_clustering)))
}

benchmark_fitting <- function() {
  small <- save_network(1e4, 50)
  large <- save_network(1e5, 50)
  on.exit(unlink(c(small, large)))
  rbind(
    with_ratios("n = 10,000, degree 50, K = 3", list(
      measure("moments", small, 21L), measure("right_sc", small, 21L),
      if (has_randnet) measure("randnet_fit", small, 3L)
    )),
    with_ratios("n = 100,000, degree 50, K = 3", list(
      measure("expert", large, 5L), measure("moments", large, 5L),
      measure("likelihood", large, 3L)
    ))
  )
}

time_scaling <- function(n) {
  file <- save_network(n, 20)
  on.exit(unlink(file))
  A <- readRDS(file)$A
  ties <- length(A@x)
  passes <- asNamespace("nsbm")$truncated_svd(A, 3L)$passes
  rm(A)
  gc()
  found <- measure("right_sc", file, 3L)
  data.frame(
    n, ties, passes, seconds = found$seconds,
    nanoseconds = 1e9 * found$seconds / ties / passes,
    memory_ratio = found$megabytes / found$input_megabytes
  )
}

# `nanoseconds` is per tie and pass; `memory_ratio` is over the input's size.
benchmark_scaling <- function() {
  do.call(rbind, lapply(c(1e5, 1e6, 1e7), time_scaling))
}

benchmark_product <- function() {
  compiled <- new.env()
  Sys.setenv(PKG_CPPFLAGS = paste0("-I", shQuote(normalizePath("src"))))
  on.exit(Sys.unsetenv("PKG_CPPFLAGS"))
  Rcpp::sourceCpp("inst/benchmarks/product.cpp", env = compiled)
  do.call(rbind, lapply(c(2L, 4L), function(row) {
    design <- clustering_designs[row, ]
    file <- do.call(save_network, design)
    on.exit(unlink(file))
    times <- compiled$time_product(readRDS(file)$A, threads = 2L, runs = 21L)
    medians <- apply(times, 2L, stats::median)
    data.frame(
      network = describe_design(design), stream_ms = 1e3 * medians[1L],
      product_ms = 1e3 * medians[2L], ratio = medians[2L] / medians[1L]
    )
  }))
}

if (sys.nframe() == 0L) {
  parts <- commandArgs(trailingOnly = TRUE)
  if (!length(parts)) {
    parts <- c("surveys", "clustering", "fitting", "scaling", "product")
  }
  options(width = 120)
  for (part in parts) {
    print(get(paste0("benchmark_", part))(), digits = 3, row.names = FALSE)
  }
}
