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

waves <- data.frame(
  wave = c(1, 1, 2, 2), from = c("a", "b", "a", "c"),
  to = c("b", "c", "b", "a"),
  relation = c("help", "like", "like", "like")
)

test_that("`layer` picks rows by a column's value", {
  for (layer in list(c(wave = 2), list(Wave = "2"), 2, c("wave", "2"))) {
    expect_ties(
      expect_silent(as_nominations(waves, layer = layer)), "a>b", "c>a"
    )
  }
  x <- read_lines(
    lines_of(waves), from = 2, to = 3, layer = c(wave = 1, "like")
  )
  expect_ties(x, "b>c")
  x <- as_nominations(waves, layer = list(wave = 1:2, relation = "like"))
  expect_ties(x, "b>c", "a>b", "c>a")
  expect_refusal(
    as_nominations(waves, layer = c(wave = 3)), "argument", "\"2\""
  )
  expect_refusal(as_nominations(waves, layer = c(year = 1)), "column")
  expect_refusal(as_nominations(waves, layer = "hate"), "column")
  expect_refusal(as_nominations(waves, from = 1, layer = 1), "column")
  expect_refusal(as_nominations(waves, layer = NA), "argument")
  expect_refusal(as_nominations(diag(2), layer = 1), "argument")
})

test_that("`layer` picks the ties of a graph, and one network of a stack", {
  skip_if_not_installed("igraph")
  graph <- igraph::graph_from_data_frame(waves[c(2, 3, 1)])
  expect_ties(as_nominations(graph, layer = c(wave = 2)), "a>b", "c>a")
  expect_doubt(as_nominations(graph), "layer")
  stack <- list(one = diag(3), two = 2 * diag(3))
  for (x in list(stack, simplify2array(stack), aperm(simplify2array(stack)))) {
    expect_identical(sum(as_nominations(x, layer = "two")$adjacency), 6)
    expect_identical(sum(as_nominations(x, layer = 1)$adjacency), 3)
  }
})

test_that("a graph's `weight` is numbered before `layer` takes its attribute", {
  skip_if_not_installed("igraph")
  ties <- cbind(waves[c(2, 3, 1)], hours = 2:5, weight = 0:3)
  graph <- igraph::graph_from_data_frame(ties)
  x <- as_nominations(graph, weight = 2, layer = c(wave = 2))
  expect_ties(x, "a>b:4", "c>a:5")
  expect_identical(as_nominations(graph, layer = c(wave = 2, "hours")), x)
  expect_refusal(as_nominations(graph, weight = 1, layer = 2), "column")
  expect_refusal(as_nominations(graph, weight = 2, layer = "hours"), "argument")
  expect_doubt(as_nominations(graph, weight = FALSE, layer = 1), "weights")
})

test_that("dislikes and waves are not pooled without a word", {
  ends <- data.frame(from = c("a", "b", "c"), to = c("b", "c", "a"))
  signs <- list(
    valence = c("+", "-", "+"), feeling = c("Like", "Dislike", "Like"),
    s = c(1, -1, 1)
  )
  for (name in names(signs)) {
    frame <- cbind(ends, weight = 1, signs[name])
    expect_doubt(as_nominations(frame), "layer", "`layer`")
  }
  signed <- cbind(ends, sign = signs$s)
  expect_refusal(without_remarks(as_nominations(signed)), "weights", "`values`")
  liked <- unwarned(as_nominations(signed, values = c("-1" = 0)))
  expect_ties(liked, "a>b", "c>a")
  survey <- data.frame(id = 1:5, a = c(2:5, 1), b = c(3:5, 1:2))
  slots <- function(...) stats::setNames(survey, c("id", ...))
  two <- function(...) as_nominations(slots(...), layout = "survey")
  expect_doubt(two("liked most", "liked least"), "layer", "`to`")
  expect_doubt(two("friend_wave1", "friend_wave2"), "layer", "`to`")
  expect_doubt(two("pal_t1", "pal_t2"), "layer", "`to`")
  for (same in list(c("dislike1", "dislike2"), c("w1_pal1", "w1_pal2"))) {
    expect_equal(sum(unwarned(two(same))$adjacency), 10)
  }
  expect_silent(as_nominations(slots("most", "least"), to = 2:3))
})

test_that("every network of a nested list can be reached", {
  one <- function(k) diag(k)[c(2:k, 1), ]
  size <- function(...) nrow(as_nominations(...)$nodes)
  nested <- list(pals = list(autumn = one(2), spring = one(3)), other = one(4))
  expect_equal(size(nested, layer = c("pals", "spring")), 3)
  expect_equal(size(nested, layer = c(1, 1)), 2)
  expect_equal(size(nested, layer = 2), 4)
  expect_equal(size(nested[1], layer = 1), 2)
  expect_equal(size(list(nested), layer = c(1, 2)), 3)
  expect_equal(size(nested[1], layer = "spring"), 3)
  expect_refusal(size(nested, layer = "spring"), "stack", "c\\(1, 2\\)")
})

test_that("an array is cut where its dimensions are not the people", {
  ties <- data.frame(
    from = c(1, 2, 3, 1, 3), to = c(2, 3, 1, 3, 2), wave = c(1, 1, 3, 2, 2)
  )
  for (x in list(table(ties), table(ties[c(3, 1, 2)]), unclass(table(ties)))) {
    expect_ties(unwarned(as_nominations(x, layer = 2)), "1>3", "3>2")
    expect_ties(as_nominations(x, layer = c(wave = 2)), "1>3", "3>2")
  }
  cube <- array(table(ties), rep(3, 3), list(1:3, 1:3, c("a", "b", "c")))
  expect_ties(unwarned(as_nominations(cube, layer = "b")), "1>3", "3>2")
  expect_doubt(as_nominations(unname(cube), layer = 2), "layer", "x\\[, , 1")
})
