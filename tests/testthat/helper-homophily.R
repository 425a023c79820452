# Independent binary ties among pupils with a `sex`, a `race` and an `age`. The
# share `aligned` of them have the race of their community.
alike_survey <- function(n = 150, ratios = c(sex = 3, race = 4, age = 0.7),
                         between = 1, aligned = 0, degree = 8) {
  labels <- rep_len(1:3, n)
  race <- ifelse(stats::runif(n) < aligned, labels, sample(3, n, TRUE, 3:1))
  nodes <- data.frame(
    sex = sample(c("f", "m"), n, TRUE), race = letters[race],
    age = sample(12:17, n, TRUE)
  )
  same <- function(values) outer(values, values, "==")
  chance <- ratios[["sex"]]^same(nodes$sex) * ratios[["race"]]^same(race) *
    ratios[["age"]]^abs(outer(nodes$age, nodes$age, "-")) *
    between^(1 - same(labels)) * rep(stats::rlnorm(n, 0, 0.3), each = n)
  diag(chance) <- 0
  chance <- pmin(degree * chance / rowSums(chance), 1)
  x <- as_nominations(matrix(stats::rbinom(n^2, 1, chance), n))
  x$nodes[names(nodes)] <- nodes
  x$labels <- labels
  x
}

# The n x n ratios of some terms, straight from their definition.
dense_ratios <- function(terms) {
  Reduce(`*`, lapply(terms, function(term) {
    known <- if (is.null(term$values)) {
      exp(diag(term$log_ratio + term$own, length(term$own)))
    } else {
      exp(term$log_ratio * abs(outer(term$values, term$values, "-")))
    }
    chances <- rbind(diag(length(term$share)), term$share)[term$code, ]
    chances %*% known %*% t(chances)
  }))
}

# Terms of many levels, some missing, with random ratios.
random_terms <- function(n) {
  holes <- function(values) replace(values, sample(n, n %/% 10), NA)
  nodes <- data.frame(
    few = holes(sample(c("a", "b", "c"), n, TRUE)),
    many = sample(letters, n, TRUE), number = holes(stats::rnorm(n))
  )
  lapply(new_terms(homophily_frame(~., nodes)), function(term) {
    term$log_ratio <- stats::rnorm(1)
    if (!is.null(term$own)) term$own <- stats::rnorm(length(term$own), 0, 0.5)
    term
  })
}

# The slopes of a Poisson regression over the pairs that could have been ties.
glm_ratios <- function(x, labels = NULL) {
  A <- dense_ties(x)
  i <- c(row(A))
  j <- c(col(A))
  nodes <- x$nodes
  pairs <- data.frame(
    tie = c(A), sex = nodes$sex[i] == nodes$sex[j],
    race = nodes$race[i] == nodes$race[j],
    age = abs(nodes$age[i] - nodes$age[j]), from = factor(i), to = factor(j)
  )
  if (!is.null(labels)) pairs$block <- factor(paste(labels[i], labels[j]))
  seen <- i != j & nodes$responded[i]
  if (!is.null(x$unobserved)) seen <- seen & c(as.matrix(x$unobserved)) == 0
  unname(stats::coef(stats::glm(tie ~ ., stats::poisson, pairs[seen, ]))[2:4])
}
