# What answers mean: from cells of any type to weights.

# Survey programs and people with spreadsheets write these for a tie or none.
tick_words <- c(
  stats::setNames(rep(1, 12L), c(
    "yes", "y", "x", "checked", "selected", "on", "ja", "oui", "si", "\u2713",
    "\u2714", "\u221a"
  )),
  no = 0, n = 0, unchecked = 0, "not selected" = 0, off = 0, nein = 0, non = 0
)

# "1.0" is the answer "1", and "YES" is "Yes". A blank is "na".
answer_key <- function(text) {
  numbers <- text_numbers(text)
  key <- ifelse(is.na(numbers), tolower(text), sprintf("%.17g", numbers + 0))
  replace(as.character(key), is.na(text), "na")
}

# Adds the ticks to `values` if all other answers are blank or zero. Beside
# ratings, an "x" could as well be a missing answer.
with_ticks <- function(wanted, columns) {
  text <- unlist(lapply(Filter(is_worded, columns), function(cells) {
    as.character(unique(cells))
  }))
  given <- c("na", answer_key(names(wanted$values)))
  answers <- setdiff(answer_key(distinct_ids(text)), given)
  meanings <- c(tick_words, "0" = 0, "-" = 0)
  rated <- function(x) is.numeric(x) && any(x != 0, na.rm = TRUE)
  wanted$ticked <- any(answers %in% names(tick_words)) &&
    all(answers %in% names(meanings)) && !any(vapply(columns, rated, NA))
  if (wanted$ticked) wanted$values <- c(wanted$values, meanings[answers])
  wanted
}

# SPSS and Stata store 1 and 2, and label them "Yes" and "No".
labelled_answers <- function(cells, wanted) {
  labels <- attr(cells, "labels", exact = TRUE)
  if (is.null(names(labels)) || !is.atomic(cells)) {
    return(cells)
  }
  codes <- as.character(as.vector(unclass(cells)))
  text <- names(labels)[match(codes, as.character(unclass(labels)))]
  given <- answer_key(names(wanted$values))
  meant <- answer_key(text) %in% c(names(tick_words), given) & !is.na(text) &
    !answer_key(codes) %in% given & !declared_missing(cells)
  codes <- replace(ifelse(meant, text, codes), declared_missing(cells), NA)
  if (any(meant)) codes else cells
}

# Blanks and declared missing values become NA. `place(k)` says where cell k
# stands.
as_weights <- function(cells, wanted, place) {
  # bit64 stores its integers in the bits of doubles.
  if (inherits(cells, "integer64")) cells <- as.character(cells)
  missing <- declared_missing(cells)
  weights <- if (is.numeric(cells) || is.logical(cells)) {
    recode_numbers(as.double(unclass(cells)), wanted$values)
  } else if (is_worded(cells)) {
    text_weights(replace(as.character(cells), missing, NA), wanted, place)
  } else {
    abort(
      "Weights must be numbers, but ", place(1L), " holds ",
      describe(cells[1L]), ".",
      class = "weights"
    )
  }
  if (any(missing)) weights[missing] <- NA
  weights
}

recode_numbers <- function(numbers, values) {
  if (length(values)) {
    codes <- text_numbers(names(values))
    numeric <- !is.na(codes) | answer_key(names(values)) == "na"
    at <- match(numbers, codes[numeric])
    numbers[!is.na(at)] <- values[numeric][at[!is.na(at)]]
  }
  numbers
}

text_weights <- function(cells, wanted, place) {
  distinct <- unique(cells)
  text <- as_ids(distinct, "`x`")
  numbers <- text_numbers(text)
  flag <- match(toupper(text), c("FALSE", "TRUE")) - 1
  numbers[!is.na(flag)] <- flag[!is.na(flag)]
  bad <- is.na(numbers) & !text %in% c(NA, "NA")
  if (length(wanted$values)) {
    at <- match(answer_key(text), answer_key(names(wanted$values)))
    numbers[!is.na(at)] <- wanted$values[at[!is.na(at)]]
    bad <- bad & is.na(at)
  }
  if (any(bad)) {
    abort(
      "Weights must be numbers, but ", place(match(distinct[bad][1L], cells)),
      " holds ", quoted(text[bad][[1L]]), ". Say in `values` what each answer ",
      "means: 1 if it marks a tie, 0 for none, NA if it is missing.",
      class = "weights"
    )
  }
  numbers[match(cells, distinct)]
}

# `values`, and the codes in `ignore` as missing answers. One table serves both,
# so that a weight which `values` gives is never taken for a code.
answer_meanings <- function(wanted) {
  codes <- wanted$ignore[!answer_key(wanted$ignore) %in% c("0", "na")]
  c(wanted$values, stats::setNames(rep(NA_real_, length(codes)), codes))
}

# The `weights` in `columns`, one after another, and whether they were `ticked`.
# `place(k, column)` names a cell.
column_weights <- function(columns, wanted, place) {
  if (any(lengths(columns) != vapply(columns, NROW, 0))) {
    abort("Each cell must hold one answer, not several.", class = "weights")
  }
  wanted$values <- answer_meanings(wanted)
  columns <- lapply(columns, labelled_answers, wanted)
  wanted <- with_ticks(wanted, columns)
  weights <- unlist(lapply(seq_along(columns), function(j) {
    as_weights(columns[[j]], wanted, function(k) place(k, names(columns)[[j]]))
  }))
  list(weights = weights, ticked = wanted$ticked)
}

# A matrix of the weights in `columns`, which have a row for each sender. `self`
# holds the positions of the cells in which senders meet themselves.
grid_weights <- function(columns, self, wanted, place) {
  # A matrix typed by hand often has its whole diagonal struck out.
  rows <- split(self[, 1L], factor(self[, 2L], seq_along(columns)))
  marks <- unlist(Map(function(x, at) as.character(x)[at], columns, rows))
  struck <- all(marks %in% c("-", "--", ".", "x", "X", "\\"))
  if (struck) columns <- Map(replace, columns, rows, NA)
  read <- column_weights(columns, wanted, place)
  structure(matrix(read$weights, ncol = length(columns)), ticked = read$ticked)
}

# Who types no zeros means a blank as no tie. `blank` marks those of `cells`.
fill_blanks <- function(cells, blank, wanted) {
  explained <- "na" %in% answer_key(names(wanted$values))
  if (any(blank) && !explained && !any(cells == 0, na.rm = TRUE)) {
    inform(
      "No answer says \"no tie\", so blank cells were taken as none. If they ",
      "are missing answers, set `values = c(\"NA\" = NA)`.",
      class = "layout"
    )
    cells[blank] <- 0
  }
  cells
}

# Codes ----
# Codes such as 99 or "none", which surveys put where there is no answer.

# 77, 88, 99, 997, 9999, 55555555, 99959995 and their like.
code_pattern <- "^(5{3,}|6{3,}|7{2,}|8{2,}|9{2,}[5-8]?|9{2,}[5-8]9{2,}[5-8])$"

# The codes in `ignore` that are no people. One that stands among the `weights`
# is meant for those, if someone of that id names others.
ignored_ids <- function(wanted, senders, weights) {
  coded <- if (length(wanted$ignore)) unlist(lapply(weights, distinct_ids))
  people <- if (any(wanted$ignore %in% coded)) distinct_ids(senders)
  setdiff(wanted$ignore, intersect(coded, people))
}

# Stata and SPSS store an id as a code with a label, and each of the `columns`
# may have its own codes. Labels are then the ids. Where few nominees have one,
# those codes mean no answer, unless they are senders. NULL if there are none.
labelled_ids <- function(columns) {
  codes <- lapply(columns, attr, "labels", exact = TRUE)
  if (!length(unlist(lapply(codes, names)))) {
    return(NULL)
  }
  ids <- lapply(columns, function(cells) {
    as_ids(if (is.factor(cells)) cells else c(unclass(cells)), "An id column")
  })
  labels <- Map(code_labels, columns, ids)
  each <- match(setdiff(unlist(ids[-1L]), NA), unlist(ids[-1L]))
  few <- mean(is.na(unlist(labels[-1L])[each])) >= 0.5
  nobody <- Map(function(cells, id, label) {
    declared_missing(cells) | tolower(label) %in% code_words |
      (few & !is.na(label) & !id %in% ids[[1L]]) %in% TRUE
  }, columns, ids, labels)
  # Two people may share a name, which is then no sign of other codes.
  clash <- function(id, label) {
    own <- data.table::fcoalesce(labels[[1L]], ids[[1L]])
    (label %in% own & !paste(id, label) %in% paste(ids[[1L]], own)) |
      (label != labels[[1L]][match(id, ids[[1L]])]) %in% TRUE
  }
  if (any(unlist(Map(clash, ids, labels)))) {
    ids <- Map(data.table::fcoalesce, labels, ids)
  }
  Map(function(id, none) structure(id, na_values = id[none]), ids, nobody)
}

warn_of_codes <- function(codes, taken_as, argument = "`ignore`") {
  if (length(codes)) {
    warn(
      "Found what looks like a code for a missing answer: ", quoted(codes),
      ". Unless a code is listed in ", argument, ", it is taken as ", taken_as,
      ".",
      class = "code"
    )
  }
}

is_code_number <- function(values) {
  values == round(values) & grepl(code_pattern, sprintf("%.0f", values))
}

# A weight of 99 is suspect only if it stands far above all ordinary weights.
# `codes` are suspect already, and what the user has put in `values` is meant.
warn_of_weight_codes <- function(weights, largest, wanted, codes = NULL) {
  if (is_code_number(largest) || largest %in% 9:11) {
    found <- setdiff(unique(weights), NA)
    coded <- is_code_number(found)
    large <- found[coded & found > 3 * max(found[!coded], 0)]
    codes <- c(codes, large, siena_codes(weights, setdiff(found, large)))
  }
  codes <- sprintf("%.0f", sort(setdiff(as.double(codes), wanted$values)))
  warn_of_codes(codes, "a weight", "`values` or `ignore`")
}

# Whatever its size, a number that fills whole rows, and hardly stands
# elsewhere, marks those who did not answer. Such matrices are small.
warn_of_matrix_codes <- function(A, largest, wanted) {
  n <- nrow(A)
  fills <- n %in% 5:5000 && largest %in% 3:999 && {
    times <- tabulate(A@i[which(A@x == largest)] + 1L, n)
    full <- times >= n - 1L
    sum(times[full]) > sum(times[!full]) && mean(full) < 0.5
  }
  warn_of_weight_codes(A@x, largest, wanted, if (fills) largest)
}

# Siena's files hold 9 for a missing answer, and 10 and 11 for pairs that cannot
# and must be tied. Counts, unlike these, thin out towards their largest.
siena_codes <- function(weights, found) {
  codes <- found[found > 6]
  ordinary <- max(found[found <= 6], 0)
  if (ordinary == 0 || !length(codes) || !all(codes %in% 8:11) ||
    any(found != round(found))) {
    return(NULL)
  }
  times <- function(values) sum(weights %in% values)
  if (ordinary <= 2 || times(codes) > min(times(ordinary) + 1, 4)) codes
}

# Those of `ids` that look like codes. `known` marks the ids of people who
# answered or are on the roster. Person 99 among 1 to 120 is no suspect.
suspect_ids <- function(ids, known, zero_is_code) {
  unknown <- ids[!known]
  pattern <- paste0(code_pattern, "|^-[0-9]+$", if (zero_is_code) "|^0$")
  coded <- unknown[grepl(pattern, unknown)]
  if (length(coded)) {
    others <- sort(text_numbers(ids[!ids %in% coded]))
    value <- as.numeric(coded)
    below <- findInterval(value, others) + 1L
    # 995 to 999 may all be people who follow person 994.
    steps <- findInterval(value, sort(value)) -
      findInterval(c(-Inf, others)[below], sort(value))
    gap_below <- value - c(-Inf, others)[below]
    gap_above <- c(others, Inf)[below] - value
    coded <- coded[gap_below > steps & gap_below + gap_above > 20]
  }
  c(coded, unknown[tolower(unknown) %in% code_words])
}

# Nominees who neither answered nor are on the roster may be no people at all.
# `repeated` marks those whom one respondent named several times.
warn_of_strangers <- function(ids, known, survey, repeated) {
  suspects <- suspect_ids(ids, known, zero_is_code = survey)
  warn_of_codes(union(suspects, ids[repeated & !known]), "a person")
  # A cell that goes on past a known id was hardly meant as one id.
  overlong <- function(ending, advice) {
    cells <- grep(ending, ids[!known], value = TRUE, perl = TRUE)
    cells <- cells[trim_spaces(sub(ending, "", cells)) %in% ids[known]]
    if (length(cells)) {
      warn(
        "Cells such as ", quoted(cells[[1L]]), " are each taken as one id. ",
        advice,
        class = "ids"
      )
    }
  }
  overlong("([,;|&]| and ).*", "If they hold several nominees, set `split`.")
  overlong("[.]0+$", "Ids are text, so write them all without decimals.")
  overlong(" # .*", "Give comments lines of their own.")
}
