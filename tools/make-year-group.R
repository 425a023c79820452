# Invents the example year group: Rscript tools/make-year-group.R
# It runs from the package's folder.

set.seed(1)
n <- 120L
id <- sprintf("P%03d", seq_len(n))
sex <- sample(c("girl", "boy"), n, replace = TRUE)
class <- sample(rep(c("9a", "9b", "9c", "9d"), n / 4L))
crowd <- sample(rep(1:3, c(50L, 40L, 30L)))
clubs <- c("sport", "music", "science")
club <- ifelse(runif(n) < 0.7, clubs[crowd], sample(clubs, n, replace = TRUE))
popularity <- rlnorm(n, 0, 0.4)
same <- function(values) outer(values, values, "==")

one_of <- function(weights) sample.int(n, 1L, prob = weights)

# Pupils fill their lists in a random order, after the names that they have
# `kept`. A name returns a tie, goes to a friend's friend, or is fresh.
friendships <- function(kept, crowd, there) {
  liking <- ifelse(same(crowd), 1, 0.05) * 3^same(sex) * 1.5^same(class)
  wanted <- there * sample(3:6, n, replace = TRUE, prob = c(1, 2, 3, 4))
  ties <- kept
  for (i in sample(rep(seq_len(n), pmax(wanted - rowSums(kept), 0)))) {
    open <- replace(there & !ties[i, ], i, FALSE)
    friends <- ties | t(ties)
    ways <- list(
      open * ties[, i], open * drop(friends[i, ] %*% friends),
      open * liking[i, ] * popularity
    )
    way <- ways[[sample(3L, 1L, prob = c(0.35, 0.25, 0.4))]]
    ties[i, one_of(if (any(way > 0)) way else ways[[3L]])] <- TRUE
  }
  ties
}

dislikes <- function(friends, crowd, there) {
  t(vapply(seq_len(n), function(i) {
    open <- replace(there & !friends[i, ] & !friends[, i], i, FALSE)
    chance <- open * ifelse(crowd == crowd[[i]], 1, 4)
    seq_len(n) %in% sample.int(n, sample(0:2, 1L), prob = chance)
  }, logical(n)))
}

slots <- function(ties, stem, count) {
  named <- t(apply(ties, 1L, function(row) {
    id[row][sample.int(sum(row))][seq_len(count)]
  }))
  `colnames<-`(named, paste0(stem, seq_len(count)))
}

# Three pupils who were there handed in no form.
forms <- function(wave, friends, crowd, there) {
  table <- data.frame(
    id, wave, sex, class, club, slots(friends, "friend", 6L),
    slots(dislikes(friends, crowd, there), "dislike", 2L)
  )
  table[setdiff(which(there), sample(which(there), 3L)), ]
}

# By spring four pupils have joined, three have left, and ten changed crowd.
turnover <- sample.int(n, 7L)
there <- !seq_len(n) %in% turnover[1:4]
autumn <- friendships(matrix(FALSE, n, n), crowd, there)
first <- forms("autumn", autumn, crowd, there)

there <- !seq_len(n) %in% turnover[5:7]
movers <- sample(setdiff(seq_len(n), turnover), 10L)
crowd[movers] <- (crowd[movers] + sample(0:1, 10L, replace = TRUE)) %% 3L + 1L
kept <- autumn & outer(there, there) &
  runif(n^2) < ifelse(same(crowd), 0.55, 0.2)
spring <- friendships(kept, crowd, there)

utils::write.csv(
  rbind(first, forms("spring", spring, crowd, there)),
  file.path("inst", "extdata", "year-group.csv"),
  row.names = FALSE, quote = FALSE, na = ""
)
