# The likelihood method with dependence as an engine. engine.R says what each
# element is for.

dependent_engine <- function() {
  own <- list(
    fit = function(...) fit_likelihood(..., dependence = TRUE),
    valid_fields = valid_dependent_fields,
    describe = describe_dependent, cautions = dependent_cautions,
    sampler = survey_sampler,
    statistics = function(fit, nsim) {
      drawn_statistics(fit, nsim, survey_sampler(fit))
    },
    conditional_means = conditional_means,
    misfit_advice = c(spread = "", reciprocity = "", transitivity = "")
  )
  utils::modifyList(likelihood_engine(), own)
}

valid_dependent_fields <- function(fit) {
  shares <- fit[["mechanisms"]]
  c(
    valid_likelihood_fields(fit),
    mechanisms = is.double(shares) && !anyNA(shares) &&
      identical(setdiff(names(shares), "kept"), c("returned", "closure"))
  )
}

describe_mechanisms <- function(mechanisms) {
  shares <- nearest_percent(mechanisms)
  is_later <- isTRUE(mechanisms["kept"] > 0)
  c(
    if (is_later) {
      paste("About", shares[[3L]], "of the names are kept from the wave before")
    },
    paste(
      "About", shares[[1L]], "of the", if (is_later) "new names" else "names",
      "are returns, and", shares[[2L]], "go to friends of friends"
    )
  )
}

describe_dependent <- function(fit) {
  c(
    describe_mechanisms(fit$mechanisms),
    if (!is.null(fit$selection)) "K was chosen by the evidence",
    if (fit$K > 1L) describe_likelihood(fit)
  )
}

dependent_cautions <- function(fit) {
  plausible <- fit$selection$plausible
  c(
    if (fit$K == 1L && !is.null(fit$selection)) {
      paste(
        "No communities could be shown beyond",
        if (!is.null(fit[["homophily"]])) "homophily,",
        "friends of friends and popularity, which does not prove that there",
        "are none. find_circles() finds the circles of friends."
      )
    },
    if (is_closure_possible(fit)) closure_note,
    plausible_note(plausible),
    likelihood_cautions(fit)
  )
}

closure_note <-
  "With so few ties, friends of friends alone could have made these groups."

# Whether communities were sought among ties that kept much of their face value,
# or have no evidence once closure is allowed for.
is_closure_possible <- function(fit) {
  small <- 2 * dependence_options$small_size[["search"]]
  has_searched_labels(fit) &&
    (sum(!fit$no_evidence) < small || fit$evidence <= 0)
}
