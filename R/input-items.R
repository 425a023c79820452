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
