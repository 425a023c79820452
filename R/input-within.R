# Ids that are unique only within a group, such as a school. Pupil 12 of school
# 3 becomes the node "3:12".

# `groups` is a data frame. Returns the `code` of each row's group, in the order
# of the groups' ids, and for each group its `prefix` and `first` row.
encode_groups <- function(groups, place) {
  parts <- lapply(seq_along(groups), function(k) {
    coded <- encode_column(groups[[k]], "The column in `within`")
    blank <- which(is.na(coded$ids)[coded$position])
    if (length(blank)) {
      abort(
        "Every row needs a group, but ", place(blank[[1L]], names(groups)[[k]]),
        " is blank.",
        class = "ids"
      )
    }
    ids <- sort_ids(unique(coded$ids))
    list(ids = ids, rank = match(coded$ids, ids)[coded$position])
  })
  code <- data.table::frankv(lapply(parts, `[[`, "rank"), ties.method = "dense")
  first <- match(seq_len(max(code)), code)
  ids <- lapply(parts, function(part) paste0(part$ids[part$rank[first]], ":"))
  list(code = code, prefix = do.call(paste0, ids), first = first)
}

# `people` has the `ids`, and their positions for each row's `sender` and each
# tie's nominee `to`. Makes one person of each id in each of the `groups`, and
# adds their `name`, their `order` and the `row` at which their group stands.
people_within <- function(people, groups, tie_rows) {
  count <- as.double(length(people$ids))
  sorted <- people$order
  key <- function(group, id) (group - 1) * count + order(sorted)[id] - 1
  sender <- key(groups$code, people$sender)
  to <- key(groups$code[tie_rows], people$to)
  keys <- sort(unique(c(sender, to)))
  group <- keys %/% count + 1
  ids <- people$ids[sorted[keys %% count + 1]]
  list(
    ids = ids, sender = match(sender, keys), to = match(to, keys),
    name = as_node_names(paste0(groups$prefix[group], ids), "the groups' ids"),
    order = seq_along(keys), row = groups$first[group]
  )
}

# The node names of a roster, whose ids are in `ids`.
roster_within <- function(roster, ids, within) {
  columns <- match_headings(within, names(roster))
  if (anyNA(columns)) {
    abort(
      "The roster `nodes` needs the column ", quoted(within[is.na(columns)]),
      " too, since its ids are unique only within it.",
      class = "roster"
    )
  }
  place <- function(...) paste(cell_namer(roster)(...), "in `nodes`")
  groups <- encode_groups(roster[columns], place)
  replace(paste0(groups$prefix[groups$code], ids), is.na(ids), NA)
}
