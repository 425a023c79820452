# Codes such as 99 or "none", which surveys put where there is no answer.

check_ignore <- function(ignore) {
  ignore <- if (!is.null(ignore)) as_ids(ignore, "`ignore`")
  as.character(ignore[!is.na(ignore)])
}

# 77, 88, 99, 997, 998, 9999, 77777777 and their like.
code_pattern <- "^(7{2,}|8{2,}|9{2,}[678]?)$"

code_words <- c(
  "n/a", "#n/a", "nan", "null", "none", "nobody", "no one", "missing",
  "refused", "unknown", "dk", "don't know", ".", "-", "--", "?"
)

warn_of_codes <- function(codes, taken_as) {
  if (length(codes)) {
    warn(
      "Found what looks like a code for a missing answer: ", quoted(codes),
      ". Unless a code is listed in `ignore`, it is taken as ", taken_as, ".",
      class = "code"
    )
  }
}

is_code_number <- function(values) {
  values == round(values) & grepl(code_pattern, sprintf("%.0f", values))
}

# A weight of 99 is suspect only if it stands far above all ordinary weights.
warn_of_weight_codes <- function(weights, largest) {
  if (is_code_number(largest)) {
    values <- unique(weights[!is.na(weights)])
    coded <- is_code_number(values)
    ordinary <- max(values[!coded], 0)
    codes <- sort(values[coded & values > 3 * ordinary])
    warn_of_codes(sprintf("%.0f", codes), "a weight")
  }
}

# Those of `ids` that look like codes. `known` marks the ids of people who
# answered or are on the roster. Person 99 among 1 to 120 is no suspect.
suspect_ids <- function(ids, known, zero_is_code) {
  unknown <- ids[!known]
  pattern <- paste0(code_pattern, "|^-[0-9]+$", if (zero_is_code) "|^0$")
  coded <- unknown[grepl(pattern, unknown)]
  if (length(coded)) {
    others <- text_numbers(ids[!ids %in% coded])
    others <- sort(others)
    value <- as.numeric(coded)
    below <- findInterval(value, others) + 1L
    gap_below <- value - c(-Inf, others)[below]
    gap_above <- c(others, Inf)[below] - value
    coded <- coded[gap_below > 1 & gap_below + gap_above > 20]
  }
  c(coded, unknown[tolower(unknown) %in% code_words])
}

# Nominees who neither answered nor are on the roster may be no people at all.
warn_of_strangers <- function(ids, known, survey) {
  warn_of_codes(suspect_ids(ids, known, zero_is_code = survey), "a person")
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
  overlong("[,;|].*", "Give several nominees a column or a row each.")
  overlong("[.]0+$", "Ids are text, so write them all without decimals.")
  overlong(" # .*", "Give comments lines of their own.")
}
