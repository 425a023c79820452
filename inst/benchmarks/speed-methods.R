# What speed.R times. Each method takes a dgCMatrix and K, and returns labels.

# For a method that takes the symmetrised graph, whose making is not timed.
of_graph <- function(method) {
  structure(method, prepare = function(A) {
    igraph::graph_from_adjacency_matrix(A, mode = "max")
  })
}

speed_methods <- list(
  given = function(A, K) nsbm::nsbm(A, K)$labels,
  chosen = function(A, K) nsbm::nsbm(A)$labels,
  louvain = of_graph(function(graph, K) {
    igraph::cluster_louvain(graph)$membership
  }),
  leiden = of_graph(function(graph, K) {
    igraph::cluster_leiden(graph, "modularity")$membership
  }),
  right_sc = function(A, K) nsbm::right_sc(A, K)$labels,
  moments = function(A, K) nsbm::nsbm_fit(A, K)$labels,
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
  save_input(x$adjacency, x$labels, nsbm::cluster_accuracy)
}

# The same for a survey of six names each, with dependent ties and its nodes in
# random order. The share `inside` of the fresh names is for one's own
# community. With `hubs`, everyone names one node and another names everyone.
save_survey <- function(n, K, inside = 0.85, hubs = FALSE) {
  set.seed(1)
  if (small) {
    n <- 300
    K <- 3
  }
  x <- nsbm::nomination_simulate(
    n, K,
    beta = (1 / inside - 1) / (K - 1), lambda_spread = 0.5, avg_degree = 16,
    max_names = 6, returned = 0.3, closure = 0.3
  )
  order <- sample(n)
  A <- x$adjacency[order, order]
  if (hubs) {
    others <- 3:n
    A <- A + Matrix::sparseMatrix(
      c(others, rep(2L, n - 2L)), c(rep(1L, n - 2L), others),
      x = 1, dims = dim(A)
    )
    A@x[] <- 1
  }
  save_input(A, x$labels[order], asNamespace("nsbm")$adjusted_rand)
}

save_input <- function(A, labels, score) {
  A@Dimnames <- list(NULL, NULL)
  file <- tempfile(fileext = ".rds")
  network <- list(A = A, K = max(labels), labels = unname(labels))
  saveRDS(c(network, score = score), file, compress = FALSE)
  file
}

# Runs in a process of its own. Peak memory is known on Linux only.
measure_here <- function(method, file, runs, threads, libraries) {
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
  if (is.null(prepare)) prepare <- identity
  # Loading a package is not the method's cost.
  method(prepare(nsbm::nsbm_simulate(300, avg_degree = 15)$adjacency), 3)
  network <- readRDS(file)
  input <- prepare(network$A)
  gc()
  before <- status("VmRSS")
  seconds <- accuracy <- numeric(runs)
  for (run in seq_len(runs)) {
    started <- Sys.time()
    labels <- method(input, network$K)
    seconds[run] <- as.numeric(Sys.time() - started, units = "secs")
    if (run == 1L) peak <- status("VmHWM") - before
    accuracy[run] <- network$score(as.integer(labels), network$labels)
    gc()
  }
  data.frame(
    seconds = stats::median(seconds), accuracy = mean(accuracy),
    K = max(labels), megabytes = peak / 1e6,
    input_megabytes = as.numeric(utils::object.size(network$A)) / 1e6
  )
}

# The median time, mean accuracy, last number of communities and peak memory
# beyond the input.
measure <- function(method, file, runs, threads = 2L) {
  if (small) runs <- 1L
  worker <- parallel::makePSOCKcluster(1L)
  on.exit(parallel::stopCluster(worker))
  found <- parallel::clusterCall(
    worker, measure_here, speed_methods[[method]], file, runs, threads,
    .libPaths()
  )
  cbind(method, found[[1L]])
}
