# nsbm() with several relations and with ranks, on simulated surveys and on real
# ones. vignette("accuracy") shows the main tables. To print every table:
#
#   NSBM_DATA_DIR=<folder> Rscript inst/benchmarks/relations.R

library(nsbm)
classes <- new.env()
source(system.file("benchmarks", "classes.R", package = "nsbm"), classes)
peers <- classes$dependence
is_trial <- Sys.getenv("NSBM_SMALL") == "true"

fit_of <- function(...) suppressMessages(classes$schools$unwarned(nsbm(...)))

questions <- data.frame(
  names = c(4, 3, 6, 2), between = c(0.2, 0.3, 1, 5),
  closure = c(0.3, 0.1, 0.3, 0),
  row.names = c("friend", "advice", "noise", "dislike")
)

# Without `communities`, every B is 1.
relations_survey <- function(n = 300, communities = TRUE, asked = questions) {
  ties <- lapply(split(asked, rownames(asked))[rownames(asked)], function(one) {
    people <- peers$population(n, between = one$between^communities)
    people$names[] <- one$names
    people$lambda[] <- 1
    peers$survey_of(people, 0.3, one$closure)
  })
  list(x = as_relations(ties), labels = peers$population(n)$labels)
}

# Everyone gives a name for each of `between`, which is B at that rank.
ranks_survey <- function(n = 300, between = c(0.05, 0.1, 0.3, 0.7, rep(1, 4))) {
  labels <- peers$population(n)$labels
  slots <- t(vapply(seq_len(n), function(i) {
    Reduce(function(named, b) {
      chance <- ifelse(labels == labels[[i]], 1, b)
      c(named, sample.int(n, 1L, prob = replace(chance, c(i, named), 0)))
    }, between, integer())
  }, integer(length(between))))
  ranks <- Matrix::sparseMatrix(c(row(slots)), c(slots), x = c(col(slots)),
    dims = c(n, n)
  )
  list(x = as_nominations(ranks, rank = TRUE), labels = labels)
}

# score(draw()) for each of so many networks, along the last dimension.
over_draws <- function(networks, draw, score) {
  simplify2array(lapply(seq_len(if (is_trial) 2L else networks), function(i) {
    set.seed(2000L + i)
    score(draw())
  }))
}

added_up <- function(x) Reduce(`+`, lapply(x, `[[`, "adjacency"))

# For each of the `ways` to use a survey: the share of correct labels with K
# given, the share that the fit states, and how often it chooses the true K.
accuracy_table <- function(draw, ways, networks) {
  found <- over_draws(networks, draw, function(survey) {
    t(vapply(ways, function(way) {
      fit <- fit_of(way(survey$x), 3)
      c(
        Correct = cluster_accuracy(fit, survey$labels),
        Stated = mean(augment(fit)$.probability),
        "True K" = fit_of(way(survey$x))$K == 3L
      )
    }, numeric(3L)))
  })
  apply(found, 1:2, mean)
}

relations_table <- function(networks = 20) {
  accuracy_table(relations_survey, list(
    "All four" = identity, "Without the noise" = function(x) x[-3L],
    "Their sum" = added_up, "Friends alone" = function(x) x$friend,
    "Friends, three times" = function(x) {
      as_relations(list(a = x$friend, b = x$friend, c = x$friend))
    }
  ), networks)
}

ranks_table <- function(networks = 20) {
  accuracy_table(ranks_survey, list(
    "With ranks" = identity, Without = function(x) x$adjacency
  ), networks)
}

# How often the 95% intervals hold the truth, and how often anything is claimed
# that is not there.
honesty_table <- function(networks = 50) {
  noise <- over_draws(networks, relations_survey, function(survey) {
    table <- fit_of(survey$x, 3)$relations
    c(table$direction[[3L]] != "none", any(table$own_communities))
  })
  none <- over_draws(
    networks, function() relations_survey(communities = FALSE),
    function(survey) fit_of(survey$x)$K > 1L
  )
  late <- over_draws(networks, ranks_survey, function(survey) {
    table <- tidy(fit_of(survey$x, 3), "rank")[-(1:4), ]
    mean(table$conf.low > 0 | table$conf.high < 0)
  })
  cbind(Share = c(
    "The noise is given a direction" = mean(noise[1L, ]),
    "A late rank is given a power" = mean(late),
    "A relation is said to have its own communities" = mean(noise[2L, ]),
    "Communities are found where every B is 1" = mean(none)
  ))
}

# The index against the `truth` of each of the `ways` to use some `surveys`, and
# the lead of each over the first, with its paired standard error.
index_table <- function(surveys, ways, K) {
  found <- vapply(surveys, function(survey) {
    vapply(ways, function(way) {
      set.seed(1)
      fits <- list(fit_of(way(survey$x), K), fit_of(way(survey$x)))
      index <- function(fit) compare_labels(fit, survey$truth)$adjusted_rand
      c(vapply(fits, index, 1), fits[[2L]]$K == 1L)
    }, numeric(3L))
  }, matrix(0, 3L, length(ways)))
  with_lead <- function(scores) {
    scores <- matrix(scores, length(ways), dimnames = list(names(ways), NULL))
    leads <- sweep(scores, 2L, scores[1L, ])
    cbind(rowMeans(scores), apply(leads, 1L, sd) / sqrt(ncol(scores)))
  }
  table <- cbind(
    with_lead(found[1L, , ]), with_lead(found[2L, , ]),
    with_lead(found[3L, , ])[, 1L]
  )
  colnames(table) <- c("K given", "SE", "K chosen", "SE", "K = 1")
  table
}

# The relations of each class, among the pupils who have a tie of friendship,
# where `least` are of each sex.
real_classes <- function(read, relation_of, least) {
  surveys <- Map(function(ties, nodes) {
    ties$relation <- relation_of(ties)
    friends <- unlist(ties[ties$relation %in% "friend", c("from", "to")])
    kept <- ties$from %in% friends & ties$to %in% friends
    ties <- ties[kept & !is.na(ties$relation), c("from", "to", "relation")]
    if (length(unique(ties$relation)) > 1L) {
      x <- suppressWarnings(as_relations(ties), classes = "nsbm_warning")
      sex <- nodes$sex[match(x$friend$nodes$name, nodes$id)]
      truth <- factor(sex, c("F", "M"))
      if (min(table(truth)) >= least) list(x = x, truth = truth)
    }
  }, read("ties"), read("nodes")[names(read("ties"))])
  classes$all_or_few(Filter(Negate(is.null), surveys))
}

class_ways <- list(
  "Friends alone" = function(x) x$friend,
  "With dislikes" = function(x) x[names(x) %in% c("friend", "dislike")],
  "All relations" = identity
)

dutch_relations_table <- function(root = Sys.getenv("NSBM_DATA_DIR")) {
  read <- classes$reader_of("dutch-classes", root)
  relation_of <- function(ties) ties$relation
  index_table(real_classes(read, relation_of, 1L), class_ways, 2)
}

hungarian_relations_table <- function(root = Sys.getenv("NSBM_DATA_DIR")) {
  relation_of <- function(ties) {
    answers <- c("dislike", "dislike", NA, "like", "friend")
    replace(answers[ties$weight + 3L], ties$wave != 1L, NA)
  }
  read <- classes$reader_of("hungarian-classes", root)
  index_table(real_classes(read, relation_of, 5L), class_ways, 2)
}

# Each relation alone, and then all.
lawyers_table <- function(root = Sys.getenv("NSBM_DATA_DIR")) {
  read <- classes$reader_of("lawyers", root)
  ties <- read("ties")[[1L]][c("from", "to", "relation")]
  x <- as_relations(ties, nodes = read("nodes")[[1L]][-1L])
  ways <- lapply(setNames(nm = names(x)), function(one) function(x) x[[one]])
  nodes <- x[[1L]]$nodes
  survey <- list(x = x, truth = paste(nodes$office, nodes$practice))
  index_table(list(survey), c(ways, All = identity), 3)[, c(1L, 3L)]
}

if (sys.nframe() == 0L) {
  for (table in c(
    relations_table, ranks_table, honesty_table, dutch_relations_table,
    hungarian_relations_table, lawyers_table
  )) {
    print(round(table(), 3L))
  }
}
