# Which argument applies to which input, and the thresholds of the guesses that
# plan_frame() and find_top() make. Any other share is a half or a third.

guessing <- list(
  # The rows that show a column's kind, a roster question, and who is in it.
  glance = 1000L, question = 5000L, sample = 2e4,
  # A survey has one row a respondent, but for this share of slips.
  slips = 0.05,
  # Shares of a column's cells. Nominees need only be respondents in `some`,
  # since many may not have answered.
  hardly = 0.1, few = 0.2, some = 0.3, most = 0.6, nearly_all = 0.8, full = 0.9,
  all = 0.99,
  # As self_misfit() measures it. It leaves room for a few who tick themselves.
  misfit = 0.2,
  # Chance is ruled out by so many ids in common, or senders who give ranks.
  shared = 5, ranked = 4,
  # The standard errors by which one column must lead another as the sender.
  lead = 2
)

input_forms <- c(
  list = "an edge list or a survey", roster = "a roster question",
  grid = "a matrix", matrix = "a matrix", half = "half a matrix",
  graph = "a graph", unweighted = "ties without weights",
  nominations = "a network that was read before", text = "a text file",
  workbook = "a workbook", graph_file = "a file of a graph",
  statistical = "a file of Stata, SPSS or SAS", saved = "a file of R's"
)

# A `grid` is a matrix in a table. `nodes` and `ignore` apply to every form.
argument_forms <- list(
  from = c("list", "roster", "grid"), to = c("list", "roster"),
  weight = c("list", "graph"), layout = c("list", "roster", "grid"),
  layer = c("list", "roster", "grid", "graph"), within = c("list", "roster"),
  values = c("list", "roster", "grid", "matrix", "half", "graph"),
  directed = c("list", "roster", "grid", "matrix", "graph", "nominations"),
  rank = c("list", "graph"),
  split = "list", header = c("text", "workbook"), skip = c("text", "workbook"),
  dec = c("text", "workbook"), comment = c("text", "workbook"), sep = "text",
  encoding = c("text", "graph_file", "statistical"), sheet = "workbook"
)

# Refuses the first of the `given` arguments that does not apply to `form`. Some
# values ask for nothing that any form could not do.
check_applies <- function(given, form) {
  own <- c(matrix = "matrix", half = "matrix", graph = "edges")[form]
  idle <- list(
    weight = FALSE, split = FALSE, directed = FALSE, comment = "#",
    layout = c("auto", own)
  )
  given <- given[lengths(given) > 0L]
  for (name in intersect(names(argument_forms), names(given))) {
    is_idle <- any(vapply(idle[[name]], identical, NA, given[[name]]))
    if (!is_idle && !form %in% argument_forms[[name]]) {
      problem <- paste0("`", name, "` does not apply to ", input_forms[[form]])
      abort(problem, ". Leave it out.", class = "argument")
    }
  }
}
