# nsbm() in small networks, and find_circles() beside four methods of igraph.
# vignette("accuracy") calls these functions. To print every table:
#
#   NSBM_DATA_DIR=<folder> Rscript inst/benchmarks/classes.R

library(nsbm)
schools <- new.env()
source(system.file("benchmarks", "schools.R", package = "nsbm"), schools)
dependence <- new.env()
source(system.file("benchmarks", "dependence.R", package = "nsbm"), dependence)
all_or_few <- schools$surveys$all_or_few

# A function that gives a table for each network of a data set's file.
reader_of <- function(name, root) {
  function(part) {
    file <- file.path(root, name, paste0(part, ".csv.gz"))
    table <- read.csv(file, colClasses = c(network = "character"))
    split(table, table$network)
  }
}

graph_of <- function(x) {
  igraph::graph_from_adjacency_matrix(x$adjacency, mode = "max")
}

by_igraph <- function(cluster, ...) {
  function(x) as.integer(igraph::membership(cluster(graph_of(x), ...)))
}

rivals <- list(
  Louvain = by_igraph(igraph::cluster_louvain),
  Leiden = by_igraph(igraph::cluster_leiden, "modularity"),
  Walktrap = by_igraph(igraph::cluster_walktrap),
  Infomap = by_igraph(igraph::cluster_infomap)
)

# The mean of each row of `scores`, which has a column for each network, and its
# lead over the best of the rivals, with the paired standard error.
with_lead <- function(scores) {
  means <- rowMeans(scores)
  best <- names(which.max(means[names(rivals)]))
  leads <- sweep(scores, 2L, scores[best, ])
  cbind(
    Mean = means, Lead = rowMeans(leads),
    SE = apply(leads, 1L, sd) / sqrt(ncol(scores))
  )
}

# The share of surveys of each size without communities in which none is found.
null_table <- function(networks = 200) {
  set.seed(1)
  sizes <- c(25, 35, 50, 75, 100, 150)
  vapply(setNames(sizes, sizes), function(n) {
    draw <- dependence$survey_design(n = n)
    mean(vapply(all_or_few(seq_len(networks)), function(network) {
      schools$unwarned(nsbm(draw(communities = FALSE)$ties))$K == 1L
    }, NA))
  }, 1)
}

# The network of the `first` ties, and a matrix of the `other` ties among its
# nodes. It is NA for those who were `absent` then.
tie_pair <- function(first, other, absent) {
  if (nrow(first) == 0L || nrow(other) == 0L) {
    return(NULL)
  }
  x <- schools$plain_ties(first)
  name <- x$nodes$name
  tied <- table(factor(other$from, name), factor(other$to, name)) > 0
  tied[name %in% absent, ] <- diag(tied) <- NA
  list(x = x, other = tied)
}

# Each wave with the next. Pupils who had left could not be named either.
wave_pairs <- function(read, is_friend = function(ties) TRUE) {
  ties <- read("ties")
  unlist(recursive = FALSE, Map(function(ties, absent) {
    ties <- ties[is_friend(ties), ]
    lapply(1:3, function(wave) {
      absent <- absent[absent$wave == wave + 1L, ]
      pair <- tie_pair(
        ties[ties$wave == wave, ], ties[ties$wave == wave + 1L, ], absent$id
      )
      left <- absent$id[absent$reason %in% "not_member"]
      if (!is.null(pair)) pair$other[, pair$x$nodes$name %in% left] <- NA
      pair
    })
  }, ties, read("absent")[names(ties)]))
}

other_ties <- function(root) {
  dutch <- reader_of("dutch-classes", root)
  ties <- dutch("ties")
  sets <- list(
    "Dutch: who meets outside" = Map(function(ties, absent) {
      of <- function(relation) ties[ties$relation == relation, ]
      tie_pair(of("friend"), of("meet_outside"), absent$id)
    }, ties, dutch("absent")[names(ties)]),
    "Hungarian: next wave" = wave_pairs(
      reader_of("hungarian-classes", root), function(ties) ties$weight == 2
    ),
    "Panel: next wave" = wave_pairs(reader_of("high-school-panel", root))
  )
  lapply(sets, function(pairs) all_or_few(Filter(Negate(is.null), pairs)))
}

# The share of the deviance of `tied` that `same` explains.
explained <- function(tied, same) {
  known <- !is.na(tied)
  deviance <- function(by) {
    -sum(dbinom(tied[known], 1L, ave(1 * tied[known], by), log = TRUE))
  }
  1 - deviance(same[known]) / deviance(logical(sum(known)))
}

# A row for each data set, of all pairs and of those that were not yet tied.
circles_table <- function(root = Sys.getenv("NSBM_DATA_DIR")) {
  methods <- c(Circles = function(x) find_circles(x)$labels, rivals)
  rows <- lapply(other_ties(root), function(pairs) {
    scores <- vapply(pairs, function(pair) {
      untied <- replace(pair$other, as.matrix(graph_of(pair$x)[]) > 0, NA)
      vapply(methods, function(method) {
        set.seed(1)
        labels <- method(pair$x)
        same <- outer(labels, labels, "==")
        c(explained(pair$other, same), explained(untied, same))
      }, numeric(2L))
    }, matrix(0, 2L, length(methods)))
    t(apply(scores, 1L, function(kind) {
      leads <- with_lead(kind[, !is.na(colSums(kind)), drop = FALSE])
      c(leads[, "Mean"], leads["Circles", c("Lead", "SE")])
    }))
  })
  lapply(c(all = 1L, untied = 2L), function(kind) {
    t(vapply(rows, function(row) row[kind, ], numeric(length(methods) + 2L)))
  })
}

if (sys.nframe() == 0L) {
  options(width = 120)
  print(null_table())
  print(lapply(circles_table(), round, 3L))
}
