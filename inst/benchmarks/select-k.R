# How often each method of select_k() finds the true number of communities.
# vignette("simulation-study") shows the result. From the package's root:
#
#   Rscript inst/benchmarks/select-k.R inst/benchmarks/select-k.csv [networks]

library(nsbm)

design <- function(K, generator = nsbm_simulate, ...) {
  function() generator(K = K, ...)
}

# What is not said is as in the paper: 1,200 nodes, beta 0.2, degree 50.
designs <- list(
  "beta 0.4" = design(3, beta = 0.4),
  "beta 0.5" = design(3, beta = 0.5),
  "beta 0.6" = design(3, beta = 0.6),
  "beta 0.7" = design(3, beta = 0.7),
  "degree 10" = design(3, avg_degree = 10),
  "beta 0.4" = design(5, beta = 0.4),
  "no communities" = design(1),
  "300 nodes, 5 names each" = design(
    3, nomination_simulate,
    n = 300, avg_degree = 20, max_names = 5, prefer = "random"
  )
)

choose_by <- function(method, x) {
  time <- system.time(
    choice <- suppressWarnings(select_k(x, max_k = 7, method = method))
  )
  data.frame(
    true_k = max(x$labels), method = method, chosen_k = choice$K,
    cpu_seconds = round(time[["user.self"]] + time[["sys.self"]], 2)
  )
}

run_design <- function(name, draw, networks) {
  message(name)
  rows <- lapply(seq_len(networks), function(network) {
    choices <- lapply(c("rank", "model", "likelihood"), choose_by, draw())
    cbind(design = name, network = network, do.call(rbind, choices))
  })
  do.call(rbind, rows)
}

arguments <- commandArgs(trailingOnly = TRUE)
file <- if (length(arguments) >= 1L) arguments[[1L]] else stdout()
networks <- if (length(arguments) >= 2L) as.integer(arguments[[2L]]) else 10L
options(nsbm.threads = 1)
set.seed(1)
results <- do.call(rbind, Map(run_design, names(designs), designs, networks))
utils::write.csv(results, file, row.names = FALSE)
