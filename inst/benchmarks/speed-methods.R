# What speed.R times. Each method takes a dgCMatrix and K, and returns labels,
# unless it says how to `prepare` its input, which is not timed.

# These two make methods for the surveys of speed-surveys.R.
of_inputs <- function(method) {
  structure(
    function(inputs, K) lapply(inputs, function(x) method(x)$labels),
    prepare = function(survey) survey$x
  )
}

of_graphs <- function(method) {
  structure(
    function(graphs, K) lapply(graphs, function(one) method(one)$membership),
    prepare = function(survey) {
      lapply(survey$A, igraph::graph_from_adjacency_matrix, mode = "max")
    }
  )
}

speed_methods <- list(
  nsbm = of_inputs(function(x) nsbm::nsbm(x)),
  homophily = of_inputs(function(x) nsbm::nsbm(x, homophily = ~ sex + race)),
  circles = of_inputs(function(x) nsbm::find_circles(x)),
  louvain = of_graphs(function(graph) igraph::cluster_louvain(graph)),
  leiden = of_graphs(function(graph) {
    igraph::cluster_leiden(graph, "modularity")
  }),
  right_sc = function(A, K) nsbm::right_sc(A, K)$labels,
  moments = function(A, K) nsbm::nsbm_fit(A, K, method = "moments")$labels,
  likelihood = function(A, K) {
    nsbm::nsbm_fit(A, K, method = "likelihood")$labels
  },
  expert = function(A, K) {
    vectors <- RSpectra::svds(A, K, nu = 0)$v
    stats::kmeans(vectors, K, nstart = 10, iter.max = 100)$cluster
  },
  randnet = function(A, K) randnet::RightSC(A, K)$cluster,
  randnet_fit = function(A, K) {
    labels <- randnet::RightSC(A, K)$cluster
    randnet::NSBM.estimate(A, K, labels)
    labels
  },
  # The two calls that randnet::RightSC() makes, for where it will not install.
  irlba_kmeans = function(A, K) {
    vectors <- irlba::irlba(A, nv = K)$v
    stats::kmeans(vectors, K, nstart = 50, iter.max = 50)$cluster
  }
)

# To try the code, without measuring anything.
small <- Sys.getenv("NSBM_SMALL") == "true"

# Saves a network of the paper's design, so that every method gets the same one.
save_network <- function(n, avg_degree, K = 3, beta = 0.2,
                         family = "bernoulli") {
  set.seed(1)
  if (small) n <- min(n, 3000)
  x <- nsbm::nsbm_simulate(n, K, beta, avg_degree = avg_degree, family = family)
  x$adjacency@Dimnames <- list(NULL, NULL)
  save_input(list(A = x$adjacency, K = K, labels = unname(x$labels)))
}

save_input <- function(network) {
  file <- tempfile(fileext = ".rds")
  saveRDS(network, file, compress = FALSE)
  file
}

# The share correct, or for a survey the mean adjusted Rand index of its parts.
score_labels <- function(labels, truth) {
  if (!is.list(truth)) {
    return(nsbm::cluster_accuracy(as.integer(labels), truth))
  }
  parts <- split(unname(unlist(labels)), rep(seq_along(truth), lengths(truth)))
  mean(mapply(function(labels, truth) {
    known <- !is.na(truth)
    igraph::compare(labels[known], factor(truth[known]), "adjusted.rand")
  }, parts, truth))
}

# Runs in a process of its own. Peak memory is known on Linux only.
measure_here <- function(method, score, file, runs, threads, libraries) {
  .libPaths(libraries)
  options(nsbm.threads = threads, warn = -1)
  status <- function(field) {
    if (!file.exists("/proc/self/status")) {
      return(NA)
    }
    line <- grep(field, readLines("/proc/self/status"), value = TRUE)
    1024 * as.numeric(gsub("\\D", "", line))
  }
  set.seed(2)
  prepare <- attr(method, "prepare")
  if (is.null(prepare)) prepare <- function(network) network$A
  # Loading a package is not the method's cost.
  x <- nsbm::nsbm_simulate(300, avg_degree = 15)
  x$nodes[c("sex", "race")] <- list(gl(2L, 1L, 300L), gl(3L, 7L, 300L))
  trial <- list(A = x$adjacency)
  network <- readRDS(file)
  if (is.list(network$A)) trial <- list(A = list(x$adjacency), x = list(x))
  method(prepare(trial), 3)
  input <- prepare(network)
  gc()
  before <- status("VmRSS")
  seconds <- accuracy <- numeric(runs)
  for (run in seq_len(runs)) {
    started <- Sys.time()
    labels <- method(input, network$K)
    seconds[run] <- as.numeric(Sys.time() - started, units = "secs")
    if (run == 1L) peak <- status("VmHWM") - before
    accuracy[run] <- score(labels, network$labels)
    gc()
  }
  data.frame(
    seconds = stats::median(seconds), accuracy = mean(accuracy),
    megabytes = peak / 1e6,
    input_megabytes = as.numeric(utils::object.size(network$A)) / 1e6
  )
}

# The median time, mean accuracy and peak memory beyond the input.
measure <- function(method, file, runs, threads = 2L) {
  if (small) runs <- 1L
  worker <- parallel::makePSOCKcluster(1L)
  on.exit(parallel::stopCluster(worker))
  found <- parallel::clusterCall(
    worker, measure_here, speed_methods[[method]], score_labels, file, runs,
    threads, .libPaths()
  )
  cbind(method, found[[1L]])
}
