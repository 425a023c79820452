# read_nominations() on long edge lists, beside data.table::fread(), which only
# splits the file. vignette("performance") calls reading_table(). Memory is
# measured on Linux alone.
#
#   Rscript inst/benchmarks/reading.R

write_edges <- function(rows, id) {
  set.seed(1)
  n <- rows / 10
  ends <- function() id(sample.int(n, rows, replace = TRUE))
  file <- tempfile(fileext = ".csv")
  weight <- sample.int(5L, rows, replace = TRUE)
  data.table::fwrite(list(from = ends(), to = ends(), weight = weight), file)
  file
}

# The seconds and peak megabytes of reading `file` in a process of its own.
measure_read <- function(reader, file) {
  cluster <- parallel::makePSOCKcluster(1L, master = "localhost")
  on.exit(parallel::stopCluster(cluster))
  work <- function(reader, file, libraries) {
    .libPaths(libraries)
    options(nsbm.threads = 2)
    data.table::setDTthreads(2L)
    read <- getExportedValue(reader[[1L]], reader[[2L]])
    seconds <- system.time(suppressMessages(read(file)))[["elapsed"]]
    status <- "/proc/self/status"
    peak <- if (file.exists(status)) read.dcf(status, "VmHWM")[[1L]] else NA
    c(seconds, as.numeric(sub(" kB", "", peak)) / 1024)
  }
  environment(work) <- globalenv()
  parallel::clusterCall(cluster, work, reader, file, .libPaths())[[1L]]
}

# The medians of three runs, for ids that are numbers and that are text.
reading_table <- function(rows = 1e7) {
  kinds <- list(Numbers = identity, Text = function(id) paste0("p", id))
  t(vapply(kinds, function(id) {
    file <- write_edges(rows, id)
    on.exit(unlink(file))
    of <- function(...) {
      reader <- c(...)
      apply(replicate(3L, measure_read(reader, file)), 1L, median)
    }
    own <- of("nsbm", "read_nominations")
    ratios <- own / of("data.table", "fread")
    c(
      Seconds = own[[1L]], "Over fread()" = ratios[[1L]],
      "Peak MB" = own[[2L]], "Over fread()" = ratios[[2L]]
    )
  }, numeric(4L)))
}

if (sys.nframe() == 0L) print(round(reading_table(), 1L))
