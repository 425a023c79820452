# Surveys of every kind. In each class two sides name their own and dislike the
# other, and the `talkative` give more names. Pupil 1 never answers, and pupil 2
# is unseen. Pupil 3 joins after the first wave.
kind_survey <- function(waves, relations, classes, size = 26) {
  nodes <- expand.grid(id = seq_len(size), class = seq_len(classes))
  nodes$side <- c("left", "right")[1 + nodes$id %% 2]
  nodes$talkative <- nodes$id %% 3 == 0
  nodes$responded <- nodes$id > 2
  network <- function(relation, wave) {
    own <- nodes[nodes$id != 3 | wave > 1 | waves == 1, ]
    ties <- lapply(which(own$responded), function(i) {
      same <- own$side == own$side[[i]]
      chance <- ifelse(same == (relation == "friend"), 1, 0.04) *
        (own$class == own$class[[i]] & own$id != 2)
      names <- 4 + 2 * own$talkative[[i]]
      to <- sample(nrow(own), names, prob = replace(chance, i, 0))
      data.frame(class = own$class[[i]], from = own$id[[i]], to = own$id[to])
    })
    as_nominations(do.call(rbind, ties), within = "class", nodes = own)
  }
  wave <- function(time) {
    titles <- c(friend = "friend", dislike = "dislike")[seq_len(relations)]
    networks <- lapply(titles, network, time)
    if (relations > 1) as_relations(networks) else networks[[1]]
  }
  if (waves > 1) as_waves(lapply(c(a = 1, b = 2), wave)) else wave(1)
}

# What a survey, a fit or a verb's answer has for a `wave` and `relation`, each
# of which is NA if there is only one.
part_at <- function(whole, wave, relation = NA) {
  for (name in stats::na.omit(c(wave, relation))) {
    whole <- if (is_fit(whole)) whole$fits[[name]] else whole[[name]]
  }
  whole
}

# The same for the rows of a table.
rows_at <- function(table, wave, relation = NA) {
  if (!is.na(wave)) table <- table[table$wave == wave, ]
  if (!is.na(relation)) table <- table[table$relation == relation, ]
  table
}
