# How well nsbm() does on simulated surveys with dependent ties, where the truth
# is known. vignette("accuracy") shows the main tables. To print every table:
#
#   Rscript inst/benchmarks/dependence.R

library(nsbm)
accuracy <- new.env()
source(system.file("benchmarks", "accuracy.R", package = "nsbm"), accuracy)

# The population of a survey. Its members give 7 names on average, at most 10.
population <- function(n = 500, sizes = c(1, 1, 1), between = 0.07) {
  K <- length(sizes)
  labels <- rep(seq_len(K), diff(round(n * c(0, cumsum(sizes)) / sum(sizes))))
  lambda <- exp(runif(n, -0.7, 0.7))
  list(
    labels = labels, B = between + (1 - between) * diag(K),
    lambda = lambda / ave(lambda, labels), popularity = rlnorm(n, 0, 0.4),
    names = pmin(rnbinom(n, size = 4, mu = 7), 10)
  )
}

# Ways to find a friend of a friend, from the sender's `friends` and the lists
# of everyone's. The model assumes only the first.
closures <- list(
  paths = function(friends, lists) unlist(lists[friends]),
  walk = function(friends, lists) unlist(lists[one_of(friends)]),
  circles = function(friends, lists) {
    ends <- unlist(lists[friends])
    rep(ends, tabulate(match(ends, ends))[match(ends, ends)]^2)
  }
)

one_of <- function(items) {
  if (length(items) > 0L) items[[sample.int(length(items), 1L)]]
}

# Name by name in plain R, so that nothing is shared with the package.
# `people$ratios(i)`, if any, multiplies the chances of those whom i might name.
# The ties `people$kept`, from `i` to `j`, are there from the start.
survey_of <- function(people, returned = 0.3, closure = 0.5,
                      close = closures$paths) {
  n <- length(people$labels)
  named <- admirers <- friends <- vector("list", n)
  name <- function(i, j) {
    named[[i]] <<- c(named[[i]], j)
    admirers[[j]] <<- c(admirers[[j]], i)
    friends[[i]] <<- union(friends[[i]], j)
    friends[[j]] <<- union(friends[[j]], i)
  }
  Map(name, people$kept$i, people$kept$j)
  for (i in sample(rep(seq_len(n), people$names - lengths(named)))) {
    origin <- runif(1L)
    candidates <- if (origin < returned) {
      admirers[[i]]
    } else if (origin < returned + closure) {
      close(friends[[i]], friends)
    }
    j <- one_of(candidates[!candidates %in% c(i, named[[i]])])
    if (is.null(j)) {
      liking <- people$B[people$labels[[i]], ]^people$lambda[[i]]
      chance <- people$popularity * liking[people$labels]
      if (!is.null(people$ratios)) chance <- chance * people$ratios(i)
      chance <- cumsum(replace(chance, c(i, named[[i]]), 0))
      j <- findInterval(runif(1L) * chance[[n]], chance) + 1L
    }
    name(i, j)
  }
  from <- rep(seq_len(n), lengths(named))
  Matrix::sparseMatrix(from, unlist(named), x = 1, dims = c(n, n))
}

# Half the names are independent. Clubs of six within each community, whose
# members name each other with chance 0.6, make the triangles.
survey_with_clubs <- function(people) {
  people$names <- rbinom(length(people$names), people$names, 0.5)
  club <- ceiling(rank(people$labels, ties.method = "random") / 6)
  inside <- outer(club, club, "==") & runif(length(club)^2) < 0.6
  diag(inside) <- FALSE
  1 * (survey_of(people, closure = 0) | inside)
}

survey_design <- function(..., survey = survey_of) {
  function(communities = TRUE) {
    people <- population(...)
    if (!communities) people$B[] <- 1
    list(ties = survey(people), labels = people$labels)
  }
}

survey_designs <- list(
  "Reference: 500 nodes" = survey_design(),
  "100 nodes" = survey_design(n = 100),
  "200 nodes" = survey_design(n = 200),
  "2,000 nodes" = survey_design(n = 2000),
  "Sizes 1:2:5" = survey_design(sizes = c(1, 2, 5)),
  "No dependence" = survey_design(survey = function(x) survey_of(x, 0, 0)),
  "Closure by a random walk" = survey_design(
    survey = function(x) survey_of(x, close = closures$walk)
  ),
  "Closure in tight circles" = survey_design(
    survey = function(x) survey_of(x, close = closures$circles)
  ),
  "Clubs of six" = survey_design(survey = survey_with_clubs)
)

# Accuracy and stated certainty are for the nodes that have a tie.
score_survey <- function(draw) {
  x <- draw()
  K <- max(x$labels)
  fit <- accuracy$quietly(nsbm(x$ties, K))
  tied <- !fit$no_evidence
  choose <- function(ties) {
    select_k(ties, degree_corrected = TRUE, dependence = TRUE)
  }
  choice <- choose(x$ties)
  c(
    "K = 1 if none" = choose(draw(communities = FALSE)$ties)$K == 1L,
    "True K" = choice$K == K, "True K plausible" = K %in% choice$plausible,
    "Accuracy" = cluster_accuracy(unname(fit$labels)[tied], x$labels[tied]),
    "Stated" = mean(apply(fit$membership[tied, ], 1L, max))
  )
}

truth_table <- function(networks = 40) {
  drawers <- lapply(survey_designs, function(draw) function() draw)
  accuracy$mean_scores(drawers, networks, score_survey)
}

# One population is surveyed again and again, and its labels are given. The
# long-run mean of B is that of the estimates.
repeated_table <- function(networks = 100) {
  cover <- function(people, ...) {
    surveys <- lapply(seq_len(networks), function(i) survey_of(people, ...))
    vapply(c(Independent = FALSE, Dependent = TRUE), function(dependence) {
      fits <- lapply(surveys, function(ties) {
        nsbm(ties, labels = people$labels, dependence = dependence)
      })
      B <- Reduce(`+`, lapply(fits, `[[`, "B")) / length(fits)
      mean(vapply(fits, function(fit) {
        ends <- confint(fit, "B")
        mean((ends[, 1L] <= c(B) & c(B) <= ends[, 2L])[row(B) != col(B)])
      }, 1))
    }, 1)
  }
  if (Sys.getenv("NSBM_SMALL") == "true") networks <- 2L
  set.seed(1)
  rbind(
    "Reference: 500 nodes" = cover(population()),
    "200 nodes" = cover(population(200)),
    "Sizes 1:2:5" = cover(population(sizes = c(1, 2, 5))),
    "Half the copying" = cover(population(), 0.15, 0.25),
    "No dependence" = cover(population(), 0, 0),
    "Closure in tight circles" = cover(population(), close = closures$circles)
  )
}

# The paper's settings, whose ties are independent.
independent_table <- function(networks = 10) {
  accuracy$mean_scores(accuracy$paper_designs, networks, function(x) {
    fit <- accuracy$quietly(nsbm(x, nrow(x$B)))
    c(
      "Likelihood" = cluster_accuracy(accuracy$fit_to(x), x),
      "nsbm()" = cluster_accuracy(fit, x), "Copied" = sum(fit$mechanisms)
    )
  })
}

# Each community names itself and the next.
one_way_table <- function(networks = 20) {
  B <- rbind(c(1, 0.05, 1), c(1, 1, 0.05), c(0.05, 1, 1))
  returned <- c(0, 0.05, 0.1, 0.15, 0.2, 0.3)
  designs <- lapply(setNames(returned, paste("a =", returned)), function(a) {
    accuracy$design(300, B = B, avg_degree = 8, returned = a)
  })
  accuracy$mean_scores(designs, networks, function(x) {
    c(Accuracy = cluster_accuracy(accuracy$quietly(nsbm(x, 3)), x))
  })
}

# The time without returned ties, over that with 15%, for 25 communities.
returns_time_ratio <- function(networks = 5) {
  seconds <- vapply(c(0, 0.15), function(returned) {
    set.seed(1)
    sum(replicate(networks, {
      x <- nomination_simulate(
        3000, 25, 0.01,
        avg_degree = 7, returned = returned
      )
      system.time(accuracy$quietly(nsbm(x)))[["elapsed"]]
    }))
  }, 1)
  seconds[[1L]] / seconds[[2L]]
}

if (sys.nframe() == 0L) {
  options(width = 120)
  print(round(truth_table(), 3L))
  print(round(repeated_table(), 3L))
  print(round(independent_table(), 3L))
  print(round(one_way_table(), 3L))
  print(returns_time_ratio())
}
