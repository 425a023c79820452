# Which attributes the communities follow, for summary().

attribute_options <- list(
  # Numbers with more values than this are measurements, and are cut into bands.
  most_groups = 20L,
  # An index below this shows in no figure, however many nodes there are.
  least_index = 0.05,
  shown = 3L
)

# A row for each attribute that divides the nodes, the closest first. A pooled
# fit has the mean over its classes.
followed_attributes <- function(fit) {
  fits <- if (inherits(fit, "nsbm_pooled")) fit$fits else list(fit)
  names <- if (fit$K > 1L) attribute_names(fit$network$nodes) else character()
  index <- vapply(names, USE.NAMES = FALSE, function(name) {
    mean(vapply(fits, attribute_index, 1, name), na.rm = TRUE)
  }, 1)
  closest <- order(-index, na.last = NA)
  data.frame(attribute = names[closest], adjusted_rand = index[closest])
}

attribute_index <- function(fit, name) {
  groups <- attribute_groups(fit$network$nodes[[name]], fit$K)
  known <- !is.na(groups)
  found <- max(0L, groups[known])
  # Names, and other values that few nodes share, are no grouping.
  if (found < 2L || found > sum(known) / 2) {
    return(NA_real_)
  }
  adjusted_rand(unname(fit$labels)[known], groups[known])
}

# Codes from 1, and NA where there is no value.
attribute_groups <- function(values, K) {
  if (!is.atomic(values) || NCOL(values) > 1L) {
    return(NA_integer_)
  }
  values <- in_bands(values, K)
  match(values, unique(values[!is_missing_label(values)]))
}

# A measurement as a factor of up to `count` bands of about equal size. Others
# are unchanged.
in_bands <- function(values, count) {
  measured <- is.numeric(values) || inherits(values, c("Date", "POSIXct"))
  distinct <- if (measured) sort(unique(as.double(values)))
  if (length(distinct) <= max(count, attribute_options$most_groups)) {
    return(values)
  }
  place <- match(as.double(values), distinct)
  # Equal values go by their middle rank, so that a value which most nodes
  # share, such as no absences, does not take the rest into its band.
  sizes <- tabulate(place)
  band <- ceiling(count * (cumsum(sizes) - sizes / 2) / sum(sizes))
  ends <- function(last) {
    values[match(which(!duplicated(band, fromLast = last)), place)]
  }
  titles <- band_titles(ends(FALSE), ends(TRUE))
  stats::setNames(factor(band[place], unique(band), titles), names(values))
}

# "150 to 162", with as many digits as keep the bands apart.
band_titles <- function(low, high) {
  for (digits in 3:15) {
    text <- lapply(list(low, high), function(ends) {
      if (!is.numeric(ends)) {
        return(format(ends))
      }
      formatC(as.double(ends), digits = digits, format = "fg", width = 1)
    })
    if (!any(text[[1L]][-1L] == text[[2L]][-length(high)])) break
  }
  ranges <- paste(text[[1L]], "to", text[[2L]])
  make.unique(ifelse(text[[1L]] == text[[2L]], text[[1L]], ranges))
}

describe_followed <- function(followed) {
  if (nrow(followed) == 0L) {
    return(character())
  }
  close <- followed[followed$adjusted_rand >= attribute_options$least_index, ]
  if (nrow(close) == 0L) {
    return(paste(
      "By the adjusted Rand index, the communities follow none of the nodes'",
      "attributes. Many small ones may still lie inside an attribute's groups,",
      "which compare_labels() shows."
    ))
  }
  close <- utils::head(close, attribute_options$shown)
  each <- paste0(
    encodeString(close$attribute, quote = "\""),
    sprintf(" (%.2f)", close$adjusted_rand)
  )
  paste0(
    "By the adjusted Rand index, the communities follow most closely ",
    paste(each, collapse = ", then "), ". compare_labels() has the tables."
  )
}
