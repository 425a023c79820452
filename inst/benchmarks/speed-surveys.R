# The surveys that speed.R times. Each is a list of the inputs `x` to nsbm(),
# the matrices `A` that its peers get, and the true `labels` of each of those.

# To try the code, without measuring anything.
sized <- function(n) if (Sys.getenv("NSBM_SMALL") == "true") 300 else n

as_survey <- function(A, labels, x = A) {
  list(x = list(x), A = list(A), labels = list(labels))
}

random_labels <- function(n, K) {
  sample(rep_len(seq_len(min(K, sized(n) / 100)), sized(n)))
}

# Everyone gives so many names. A name is a return with the chance `copied`, and
# goes to a friend of a friend with the same. Of the fresh ones, the share
# `inside` is for one's own community.
names_of <- function(labels, names = 6, copied = 0.3, inside = 0.85) {
  A <- nsbm::nomination_simulate(
    labels = labels, beta = (1 / inside - 1) / (max(labels) - 1),
    lambda_spread = 0.5, avg_degree = names + 10, max_names = names,
    returned = copied, closure = copied
  )$adjacency
  A@Dimnames <- list(NULL, NULL)
  A
}

plain_survey <- function(n, K, ...) {
  labels <- random_labels(n, K)
  as_survey(names_of(labels, ...), labels)
}

ties_between <- function(from, to, n) {
  kept <- from != to
  1 * Matrix::sparseMatrix(from[kept], to[kept], dims = c(n, n))
}

binary <- function(A) 1 * (A > 0)

some_of <- function(A, chance) {
  A@x <- as.double(runif(length(A@x)) < chance)
  Matrix::drop0(A)
}

# Everyone names one node, and another names everyone.
hubs_survey <- function(n) {
  survey <- plain_survey(n, 10)
  all <- seq_len(sized(n))
  hubs <- ties_between(c(all, 0L * all + 2L), c(0L * all + 1L, all), sized(n))
  as_survey(binary(survey$A[[1L]] + hubs), survey$labels[[1L]])
}

schools_survey <- function() {
  schools <- new.env()
  source(system.file("benchmarks", "schools.R", package = "nsbm"), schools)
  all <- schools$read_schools()
  A <- lapply(all, function(school) school$x$adjacency)
  list(x = A, A = A, labels = lapply(all, `[[`, "truth"))
}

# Everyone draws four names from their circle of six, and two from anywhere.
circles_survey <- function(n) {
  n <- sized(n)
  seat <- sample(n) - 1L
  own <- rep(seat - seat %% 6L, 4L) + sample(6L, 4L * n, TRUE)
  to <- c(order(seat)[pmin(own, n)], sample(n, 2L * n, TRUE))
  as_survey(ties_between(rep(seq_len(n), 6L), to, n), seat %/% 6L + 1L)
}

# Of twelve names, each is kept with a chance of 0.4 for either of sex and race
# in which the two differ.
homophily_survey <- function(n) {
  survey <- plain_survey(n, 10, names = 12)
  A <- survey$A[[1L]]
  ties <- Matrix::summary(A)
  sex <- factor(sample(2L, nrow(A), TRUE))
  race <- factor(sample(3L, nrow(A), TRUE, 3:1))
  differs <- function(values) values[ties$i] != values[ties$j]
  A <- some_of(A, 0.4^(differs(sex) + differs(race)))
  x <- nsbm::as_nominations(A)
  x$nodes[c("sex", "race")] <- list(sex, race)
  as_survey(A, survey$labels[[1L]], x)
}

# Three questions of three names each. The peers get all names together.
relations_survey <- function(n) {
  labels <- random_labels(n, 10)
  inside <- c(friend = 0.85, advice = 0.6, work = 0.4)
  asked <- lapply(inside, function(share) names_of(labels, 3, inside = share))
  as_survey(binary(Reduce(`+`, asked)), labels, nsbm::as_relations(asked))
}

# In each of two steps a tenth draw their community anew, half the names are
# kept, and three are new. The peers get each wave by itself.
waves_survey <- function(n) {
  survey <- plain_survey(n, 10)
  for (wave in 2:3) {
    labels <- survey$labels[[wave - 1L]]
    movers <- runif(length(labels)) < 0.1
    labels[movers] <- sample(max(labels), sum(movers), TRUE)
    kept <- some_of(survey$A[[wave - 1L]], 0.5)
    survey$A[[wave]] <- binary(kept + names_of(labels, 3))
    survey$labels[[wave]] <- labels
  }
  replace(survey, "x", list(list(nsbm::as_waves(survey$A))))
}

# How to `draw` each, and the `method` of speed-methods.R that takes it.
timed <- function(draw, ..., method = "nsbm", runs = 3L) {
  list(draw = function() draw(...), method = method, runs = runs)
}

timed_surveys <- list(
  "42 schools" = timed(schools_survey),
  "20,000" = timed(plain_survey, 2e4, 10),
  "20,000, independent ties" = timed(plain_survey, 2e4, 10, copied = 0),
  "20,000, 200 communities" = timed(plain_survey, 2e4, 200),
  "20,000, circles" = timed(circles_survey, 2e4, method = "circles"),
  "20,000, homophily" = timed(homophily_survey, 2e4, method = "homophily"),
  "20,000, three relations" = timed(relations_survey, 2e4),
  "20,000, three waves" = timed(waves_survey, 2e4),
  "100,000" = timed(plain_survey, 1e5, 10),
  "100,000, hubs" = timed(hubs_survey, 1e5),
  "1,000,000" = timed(plain_survey, 1e6, 10, runs = 1L)
)
