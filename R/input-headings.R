# What column headings say about their columns. Earlier words win.

heading_words <- list(
  from = c(
    "from", "source", "src", "sender", "snd", "ego", "nominator", "rater",
    "respondent", "chooser", "origin", "tail", "id", "aid", "name", "your",
    "student", "pupil", "participant", "person", "actor", "node", "i", "u"
  ),
  to = c(
    "to", "target", "dst", "receiver", "rec", "recipient", "alter", "nominee",
    "ratee", "nominated", "nomination", "chosen", "friend", "destination",
    "head", "j", "v"
  ),
  weight = c(
    "weight", "weights", "wt", "w", "strength", "count", "freq", "frequency",
    "value", "val", "n", "edgeweight", "tieweight", "tiestrength"
  ),
  not_weight = c(
    "id", "year", "date", "time", "timestamp", "wave", "type", "rank", "order",
    "slot", "class", "group", "school", "grade", "age", "sex", "gender", "layer"
  )
)

# Headings that leave no doubt of their column's part.
sure_headings <- list(from = heading_words$from[1:8], to = heading_words$to)

# The heading of the senders that goes with a heading of the nominees.
partner_headings <- c(j = "i", v = "u", head = "tail", destination = "origin")

rank_headings <- c("choice", "nomination", "position")

# Columns that may tell one network from another in the same list.
layer_headings <- c(
  "wave", "layer", "relation", "relationship", "type", "tietype", "edgetype",
  "relationtype", "network", "net", "round", "period", "question", "timepoint",
  "valence", "sign", "polarity", "networkcanvastype"
)
# Those of them that tell relations apart, the surest first.
# The others could also head a person's attribute.
sure_wave_headings <- c("wave", "timepoint", "round", "period", "occasion")
wave_headings <- c(sure_wave_headings, "time", "year", "semester", "term")

relation_headings <- c(
  "relation", "relationship", "relationtype", "tietype", "edgetype",
  "networkcanvastype", "question", "layer", "type", "valence", "sign",
  "polarity"
)
negative_words <- c(
  "negative", "least", "dislike", "dislikes", "disliked", "enemy", "enemies",
  "conflict", "hate", "avoid", "bully", "reject", "worst", "not", "-1"
)
group_headings <- c(
  "school", "class", "classroom", "village", "site", "group", "team", "cohort",
  "community", "organisation", "organization"
)

# "Ego ID", "ego_id" and "EGO" all give "ego".
heading_key <- function(headings) {
  key <- tolower(gsub("[^A-Za-z0-9]", "", headings, useBytes = TRUE))
  sub("(?<=.)(?<!^a)(node)?(id|name)$", "", key, perl = TRUE)
}

# Whether a word of each heading, such as "wave" in "Wave no.", is in `words`.
mentions <- function(headings, words) {
  spaced <- gsub("([a-z])([A-Z])", "\\1 \\2", headings, useBytes = TRUE)
  parts <- strsplit(spaced, "[^A-Za-z]+", useBytes = TRUE)
  vapply(parts, function(part) any(tolower(part) %in% words), NA)
}

# The position of the heading that best fits `role`, or nothing.
find_heading <- function(headings, role, taken = NULL) {
  rank <- match(heading_key(headings), heading_words[[role]])
  rank[taken] <- NA
  which.min(rank)
}

# The positions of each run of numbered headings, such as friend1 and friend2.
numbered_runs <- function(headings) {
  stems <- sub("[0-9]+([^0-9]*)$", "#\\1", tolower(headings))
  numbered <- which(grepl("#", stems, fixed = TRUE) & !grepl("^[vx]?#$", stems))
  runs <- split(numbered, factor(stems[numbered], unique(stems[numbered])))
  unname(runs[lengths(runs) > 1L])
}

# NA where `wanted` is no heading, even in another letter case or spelling.
match_headings <- function(wanted, headings) {
  loose <- function(text) tolower(gsub("[[:space:]._-]", "", text))
  # "q1_1" is "Q1_1" before it is "Q11".
  data.table::fcoalesce(lapply(list(identity, tolower, loose), function(spell) {
    match(spell(wanted), spell(headings))
  }))
}

# The positions of the columns that the argument `name` gives by name or number.
find_columns <- function(wanted, headings, name) {
  position <- if (is.character(wanted)) {
    match_headings(wanted, headings)
  } else if (is.numeric(wanted)) {
    match(wanted, seq_along(headings))
  }
  if (!length(position)) {
    abort_argument(name, "the names or numbers of columns", wanted)
  }
  if (anyNA(position)) {
    abort(
      "`", name, "` asks for ", quoted(wanted[is.na(position)]), ", but there ",
      if (length(headings)) "are only " else "are none", quoted(headings, 12L),
      ".",
      class = "column"
    )
  }
  twice <- headings[position] %in% headings[duplicated(headings)]
  if (is.character(wanted) && any(twice)) {
    abort(
      "More than one column is called ", quoted(headings[position][twice]),
      ". Give `", name, "` as numbers of columns.",
      class = "column"
    )
  }
  position
}

are_default_headings <- function(headings) {
  position <- seq_along(headings)
  identical(headings, paste0("V", position)) ||
    identical(headings, paste0("X", position))
}

# "N" and "W" could as well head a column of ids.
weight_headings <- function(headings) {
  which(heading_key(headings) %in% heading_words$weight & nchar(headings) > 1L)
}

abort_layout <- function(...) {
  abort("Cannot tell ", ..., class = "ambiguous")
}

is_total_word <- function(text) {
  pattern <- "(?i)^((grand |row |col(umn)? )?totals?|sum|(in|out).?degree):?$"
  has_pattern(text, pattern)
}

has_nominee_headings <- function(headings) {
  any(sub("[0-9]+$", "", heading_key(headings)) %in% heading_words$to)
}

# The `headings` of slots that were guessed must be of one question and wave.
warn_of_questions <- function(headings) {
  wave <- "(?i).*?(?:wave|round|time|[ _.][wt]|^[wt](?=\\d+\\D))\\D?(\\d+).*|.*"
  waves <- sub(wave, "\\1", headings, perl = TRUE)
  first <- !duplicated(paste(waves, mentions(headings, negative_words)))
  if (sum(first) > 1L) {
    warn(
      "The nominees of ", quoted(headings[first]), " were put in one network. ",
      "If these are waves or different questions, pick the columns in `to`, ",
      "or give as_relations() a list of them there.",
      class = "layer"
    )
  }
}

column_arguments <- c("from", "to", "weight", "within", "rank", "others")

# Turns the names of columns into their positions.
locate_columns <- function(wanted, headings) {
  given <- names(Filter(Negate(is.null), wanted[column_arguments]))
  for (name in setdiff(given, if (isFALSE(wanted$weight)) "weight")) {
    wanted[[name]] <- find_columns(wanted[[name]], headings, name)
  }
  if (length(wanted$from) > 1L) {
    abort_argument("from", "one column", wanted$from)
  }
  wanted
}

# `wanted`, with its columns numbered among those that are `left`.
renumber_columns <- function(wanted, left) {
  for (name in names(Filter(is.numeric, wanted[column_arguments]))) {
    wanted[[name]] <- match(wanted[[name]], left)
  }
  if (anyNA(unlist(wanted[column_arguments]))) {
    abort(
      "The columns of `layer` and `within` can have no other part.",
      class = "column"
    )
  }
  wanted
}

# Headings that name people ----
# The people that headings such as "Q2_17" or "Friends - Ann" stand for.

# How headings join a question and a person: REDCap's labels, Google Forms,
# Qualtrics and SurveyMonkey, REDCap's names, a question, Kobo, a number, and
# any other suffix.
item_patterns <- c(
  "^(.*)\\(choice=(.*)\\)$", "^(.*)\\[(.*)\\]$", "^(.*) - (.*)$",
  "^(.*?)___(.*)$", "^(.*[?:])[-: /]*(.+)$", "^(.*)/(.*)$",
  "^(.*?\\D)(\\d+)$", "^(.*?)[_.](.*)$", "^(.*?) (.*)$"
)

# The `stem` and the `item` of each heading, or NA.
split_headings <- function(headings, patterns = item_patterns) {
  stem <- item <- rep(NA_character_, length(headings))
  for (pattern in paste0("(?s)", patterns)) {
    at <- which(is.na(stem) & grepl(pattern, headings, perl = TRUE))
    stem[at] <- sub(pattern, "\\1", headings[at], perl = TRUE)
    item[at] <- trim_spaces(sub(pattern, "\\2", headings[at], perl = TRUE))
  }
  list(stem = replace(stem, !nzchar(item), NA), item = item)
}

# The ways in which `columns` could stand for people. Each is a list of columns
# `to` and their `people`. In the one that is `open`, other columns are among
# them.
question_readings <- function(headings, labels, columns, given) {
  by_stem <- function(text, patterns = item_patterns) {
    parts <- split_headings(text[columns], patterns)
    stem <- if (given && !anyNA(parts$stem)) "" else parts$stem
    lapply(unname(split(seq_along(columns), stem)), function(at) {
      list(to = columns[at], people = parts$item[at])
    })
  }
  whole <- function(text) {
    list(list(to = columns, people = text[columns], open = !given))
  }
  readings <- c(by_stem(labels), whole(labels), whole(headings))
  if (!are_default_headings(headings)) {
    readings <- c(readings, by_stem(headings), by_stem(headings, "^(.*) (.*)$"))
  }
  Filter(function(reading) {
    sum(!is.na(reading$people)) > 1L &&
      (!given || length(reading$to) == length(columns))
  }, readings)
}

# The id that each of `people` stands for, or NA. Programs change the letter
# case, spaces and leading zeros of headings, and R puts an X before a number.
match_people <- function(people, ids) {
  loose <- function(text) {
    text <- tolower(gsub("[^\\p{L}\\p{N}]", "", text, perl = TRUE))
    sub("^x?0*(?=[0-9])", "", text, perl = TRUE)
  }
  found <- match(people, ids)
  spare <- replace(loose(ids), found, NA)
  spare[spare %in% c("", spare[duplicated(spare)])] <- NA
  found[is.na(found)] <- match(loose(people[is.na(found)]), spare, NA, NA)
  ids[found]
}
