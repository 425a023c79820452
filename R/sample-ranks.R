# Ranks for the names of a simulated network.

# Each sender puts its names in order, one rank after another. A name that B
# favours is the likelier to come next, the more that rank's power exceeds the
# mean of those still to come.
draw_ranks <- function(A, fit) {
  from <- A@i + 1L
  names <- ties_sent(A)
  first <- as.numeric(gsub(",| .*", "", fit$ranks$rank))
  band <- pmax(findInterval(seq_len(max(names)), first), 1L)
  powers <- fit$ranks$estimate[band]
  powers[is.na(powers)] <- 1
  total <- cumsum(powers)
  liking <- log(fit$B[cbind(fit$labels[from], fit$labels[tie_targets(A)])])
  liking <- unname(replace(liking, !is.finite(liking), 0) * fit$lambda[from])
  open <- seq_along(from)
  for (rank in seq_along(powers)) {
    left <- names[from[open]]
    to_come <- (total[left] - total[[rank]]) / pmax(left - rank, 1)
    lead <- powers[[rank]] - to_come
    # The largest of these is a draw in proportion to exp(lead * liking).
    merit <- lead * liking[open] - log(stats::rexp(length(open)))
    open <- open[order(-merit)]
    is_next <- !duplicated(from[open])
    A@x[open[is_next]] <- rank
    open <- open[!is_next]
  }
  A
}
