# Simulates the example survey: Rscript tools/make-survey.R
# It runs from the package's folder, with nsbm installed.

library(nsbm)
set.seed(1)

sizes <- c(45, 60, 75)
slots <- 10L
n <- sum(sizes)
community <- sample(rep(seq_along(sizes), sizes))
id <- sprintf("S%03d", seq_len(n))

# The other two communities look up to the first more than it looks back.
B <- rbind(c(1, 0.08, 0.04), c(0.25, 1, 0.08), c(0.15, 0.1, 1))
network <- nsbm_simulate(
  B = B, labels = community, theta = stats::runif(n, 0.3, 1),
  lambda_spread = 0.7, avg_degree = 7
)

# The questionnaire has room for only so many names.
friends <- t(apply(as.matrix(network$adjacency), 1L, function(ties) {
  named <- id[ties > 0]
  named[sample.int(length(named))][seq_len(slots)]
}))
colnames(friends) <- paste0("friend", seq_len(slots))

# Most pupils are in their community's club; the year says nothing about it.
clubs <- c("music", "sport", "science")
loyal <- stats::runif(n) < 0.7
survey <- data.frame(
  id = id,
  year = sample(9:11, n, replace = TRUE),
  club = ifelse(loyal, clubs[community], sample(clubs, n, replace = TRUE)),
  friends
)

absent <- sample.int(n, 6L)
utils::write.csv(
  survey[-absent, ], file.path("inst", "extdata", "survey.csv"),
  row.names = FALSE, quote = FALSE, na = ""
)
