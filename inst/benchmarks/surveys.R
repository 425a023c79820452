# The likelihood fit on real surveys, which are read from the folder that
# NSBM_DATA_DIR names. accuracy.R prints these tables.

library(nsbm)

# The items to run over, or only the first two in a trial of the code.
all_or_few <- function(items) {
  if (Sys.getenv("NSBM_SMALL") == "true") utils::head(items, 2L) else items
}

read_high_school <- function(root) {
  read <- function(file) read.table(file.path(root, "high-school-2013", file))
  ties <- read("Friendship-network_data_2013.csv.gz")
  students <- read("metadata_2013.txt")
  x <- as_nominations(data.frame(from = ties[[1L]], to = ties[[2L]]))
  x$nodes$class <- students[[2L]][match(x$nodes$name, students[[1L]])]
  x
}

fit_survey <- function(x, K, corrected, seed) {
  set.seed(seed)
  suppressWarnings(
    nsbm_fit(x, K, method = "likelihood", degree_corrected = corrected),
    classes = "nsbm_warning"
  )
}

corrections <- c("Without correction" = FALSE, "Degree-corrected" = TRUE)

# How much the fit of each Add Health school depends on the seed.
seeds_table <- function(root = Sys.getenv("NSBM_DATA_DIR"), K = 6) {
  ties <- read.csv(file.path(root, "add-health", "ties.csv.gz"))
  schools <- all_or_few(split(ties[c("from", "to")], ties$school))
  t(vapply(corrections, function(corrected) {
    found <- vapply(schools, function(school) {
      x <- as_nominations(school)
      fits <- lapply(1:3, function(seed) fit_survey(x, K, corrected, seed))
      c(
        diff(range(vapply(fits, logLik, 1))),
        min(mapply(cluster_accuracy, fits, fits[c(2, 3, 1)]))
      )
    }, numeric(2L))
    c(
      "Median gap" = median(found[1L, ]), "Largest gap" = max(found[1L, ]),
      "Schools within 20" = sum(found[1L, ] < 20),
      "Median agreement" = median(found[2L, ])
    )
  }, numeric(4L)))
}

# Nine Polish classes (Dolata and colleagues; see Stewart, Schweinberger,
# Bojanowski and Morris 2019) and eleven Brazilian villages (Rogers, Ascroft and
# Roling 1970). No tie joins two of them, so their communities are certain.
closed_groups <- function(root) {
  lapply(c(Classes = "classes", Villages = "villages"), function(name) {
    read <- function(part) {
      file <- paste0(name, "-", part, ".csv")
      read.csv(file.path(root, "closed-groups", file))
    }
    as_nominations(read("ties"), nodes = read("nodes"))
  })
}

closed_groups_table <- function(runs = 10, root = Sys.getenv("NSBM_DATA_DIR")) {
  vapply(closed_groups(root), function(x) {
    vapply(corrections, function(corrected) {
      min(vapply(all_or_few(seq_len(runs)), function(seed) {
        fit <- fit_survey(x, length(unique(x$nodes$group)), corrected, seed)
        tied <- !fit$no_evidence
        cluster_accuracy(unname(fit$labels)[tied], x$nodes$group[tied])
      }, 1))
    }, 1)
  }, numeric(2L))
}
