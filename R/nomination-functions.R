# Who answers a simulated survey, and how likely they are to report each tie.

check_one_form <- function(nominate, lambda, spread_given) {
  if (!is.null(lambda) && spread_given) abort_both("lambda_spread", "lambda")
  if (is.function(nominate) && (!is.null(lambda) || spread_given)) {
    name <- if (spread_given) "lambda_spread" else "lambda"
    abort_both(name, "nominate = function")
  }
}

# Adds `reporting` (n x K) and, for the power form, `lambda`.
design_reporting <- function(truth, nominate, lambda, lambda_spread) {
  nodes <- names(truth$labels)
  means <- truth$B[truth$labels, , drop = FALSE]
  if (is.function(nominate)) {
    truth$reporting <- function_reporting(nominate, means, nodes)
    return(truth)
  }
  if (!is.numeric(nominate)) {
    abort_argument("nominate", "probabilities or a function", nominate)
  }
  nominate <- node_numbers(nominate, nodes, length(nodes), max = 1)
  truth$lambda <- design_lambda(truth, lambda, lambda_spread)
  truth$reporting <- nominate * relative_powers(unname(means), truth$lambda - 1)
  truth
}

# Each row of `means` to its own power, over the row's largest result. A mean
# of 0 has no ties to report, so it must not set the scale.
relative_powers <- function(means, power) {
  logs <- log(means)
  logs[means == 0] <- NA
  columns <- c(unname(split(logs, col(logs))), na.rm = TRUE)
  top <- ifelse(power < 0, do.call(pmin, columns), do.call(pmax, columns))
  powers <- exp((logs - top) * power)
  powers[means == 0] <- 1
  powers
}

function_reporting <- function(nominate, means, nodes) {
  parameters <- as.list(formals(args(nominate)))
  if (length(parameters) == 0L) {
    abort(
      "`nominate` must take the means of a node's ties as its first ",
      "argument, as function(p, i) does.",
      class = "argument"
    )
  }
  required <- vapply(parameters, is.name, NA) &
    !nzchar(as.character(parameters)) & names(parameters) != "..."
  takes_node <- isTRUE(required[2L])
  K <- ncol(means)
  rownames(means) <- NULL
  chances <- vapply(seq_along(nodes), function(i) {
    p <- means[i, ]
    found <- if (takes_node) nominate(p, i) else nominate(p)
    check_chances(found, p, nodes[i])
  }, numeric(K))
  matrix(chances, ncol = K, byrow = TRUE)
}

# What a function returns for a mean of 0, such as 0^-1, never meets a tie.
check_chances <- function(found, p, node) {
  usable <- is.numeric(found) || is.logical(found)
  if (usable && length(found) %in% c(1L, length(p))) {
    chances <- rep_len(as.double(found), length(p))
    invalid <- is.na(chances) | chances < 0 | chances > 1 + 1e-12
    if (!any(invalid & p > 0)) {
      chances[invalid | chances > 1] <- 1
      return(chances)
    }
    found <- chances[invalid & p > 0][1L]
  }
  abort(
    "`nominate` must return a probability from 0 to 1 for each of the ",
    count_of(length(p), "community", "communities"), ", or one for all, but ",
    "returned ", describe(found), " for node ", quoted(node), ".",
    class = "probability"
  )
}

design_respondents <- function(respondents, nodes) {
  n <- length(nodes)
  if (is.logical(respondents) && length(respondents) > 1L) {
    respondents <- align_to_nodes(respondents, nodes, n, "respondents")
    if (!anyNA(respondents)) {
      return(as.vector(respondents))
    }
  }
  if (!is_number(respondents) || respondents < 0 || respondents > 1) {
    wanted <- "a share from 0 to 1, or TRUE or FALSE for each node"
    abort_argument("respondents", wanted, respondents)
  }
  replace(logical(n), sample.int(n, round(respondents * n)), TRUE)
}
