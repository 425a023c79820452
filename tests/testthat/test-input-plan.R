# Each form of input, as a function of further arguments.
form_readers <- function() {
  A <- matrix(c(0, 2, 0, 0, 0, 2, 2, 0, 0), 3, dimnames = rep(list(1:3), 2))
  edges <- edges_of(A)
  graph <- c("*Vertices 2", "*Arcs", "1 2 2")
  saved <- function(write) {
    write(edges, file <- tempfile())
    function(...) read_nominations(file, ...)
  }
  of <- function(x) function(...) as_nominations(x, ...)
  lines <- function(text) function(...) read_lines(text, ...)
  list(
    list = of(edges), matrix = of(methods::as(A, "CsparseMatrix")),
    grid = function(..., within = NULL) {
      grid <- data.frame(id = 1:3, A, check.names = FALSE)
      grid$class <- within
      as_nominations(grid, ..., within = if (length(within)) "class")
    },
    roster = of(data.frame(id = 1:3, Q = A)),
    half = lines(c("DL n=2 format=lowerhalf", "data:", "0", "2 0")),
    graph = lines(graph), nominations = of(as_nominations(A)),
    unweighted = lines(c("DL n=2 format=nodelist1", "data:", "1 2")),
    text = lines(lines_of(edges)), graph_file = lines(graph),
    workbook = function(...) workbook(...), saved = saved(saveRDS),
    statistical = saved(haven::write_dta)
  )
}

# An x marks where an argument applies.
network_arguments <- utils::read.table(header = TRUE, text = "
              from to weight layout layer within values directed split rank
  list           x  x      x      x     x      x      x        x     x    x
  roster         x  x      -      x     x      x      x        x     -    -
  grid           x  -      -      x     x      -      x        x     -    -
  matrix         -  -      -      -     -      -      x        x     -    -
  half           -  -      -      -     -      -      x        -     -    -
  graph          -  -      x      -     x      -      x        x     -    x
  nominations    -  -      -      -     -      -      -        x     -    -
")
file_arguments <- utils::read.table(header = TRUE, text = "
              header skip dec comment sep encoding sheet
  text             x    x   x       x   x        x     -
  workbook         x    x   x       x   -        -     x
  graph_file       -    -   -       -   -        x     -
  statistical      -    -   -       -   -        x     -
  saved            -    -   -       -   -        -     -
")

# The error of reading `form` with the arguments `given`, or else the class.
said_of <- function(read, form, given) {
  # These would else make another form of the same table.
  if (form %in% c("grid", "roster") && is.null(given$layout)) {
    given$layout <- c(grid = "matrix", roster = "roster")[[form]]
  }
  if (form == "roster" && !is.null(given$weight)) given$weight <- 2
  tryCatch(
    class(without_remarks(do.call(read, given))),
    nsbm_error = conditionMessage
  )
}

test_that("each argument is refused by just the forms it does not apply to", {
  skip_if_not_installed("haven")
  readers <- form_readers()
  values <- list(
    from = 1, to = 2:3, weight = 1, layout = "survey", layer = c(wave = 1),
    within = 1, values = c("2" = 1), directed = TRUE, split = ";", rank = 3,
    header = FALSE, skip = 0, dec = ".", comment = "%", sep = ",",
    encoding = "UTF-8", sheet = 1
  )
  for (table in list(network_arguments, file_arguments)) {
    for (form in rownames(table)) {
      for (name in names(table)) {
        said <- said_of(readers[[form]], form, values[name])
        expect_equal(
          grepl(paste0("`", name, "` does not apply"), said),
          table[form, name] == "-",
          label = paste(form, name, said)
        )
      }
    }
  }
  expect_refusal(readers$unweighted(values = c("2" = 1)), "argument", "weights")
  expect_setequal(names(values), names(argument_forms))
  expect_setequal(names(readers), names(input_forms))
})

test_that("a value that asks for nothing is taken by every form", {
  skip_if_not_installed("haven")
  readers <- form_readers()
  for (read in readers[names(readers) != "workbook"]) {
    x <- without_remarks(read(weight = FALSE, split = FALSE, directed = FALSE))
    expect_true(is_undirected(x$adjacency))
  }
  expect_identical(readers$matrix(layout = "matrix"), readers$matrix())
  roster <- text_file(c("id,name", "1,Zo\u00eb", "2,b", "3,c"), "\n", "latin1")
  x <- readers$saved(nodes = roster, encoding = "latin1")
  expect_true("Zo\u00eb" %in% unlist(x$nodes))
})
