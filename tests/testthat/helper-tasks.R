# Two workers on loopback, for the rest of the calling test.
local_cluster <- function(frame = parent.frame()) {
  cluster <- parallel::makePSOCKcluster(2L, master = "localhost")
  parallel::clusterCall(cluster, eval, call(".libPaths", .libPaths()))
  old <- future::plan(future::cluster, workers = cluster)
  withr::defer(parallel::stopCluster(cluster), frame)
  withr::defer(future::plan(old), frame)
}
