test_that("nominees in one cell are split where the parts are known people", {
  use_seed(1)
  for (name in list(pupils, as.character(1:12))) {
    A <- named_network(name)
    A[2, ] <- 0
    for (mark in c(", ", ";", " | ", if (name[1] == "1") " ")) {
      cells <- apply(
        A > 0, 1, function(named) paste(name[named], collapse = mark)
      )
      times <- sprintf("2024/01/02 10:%02d", seq_along(name))
      lines <- csv_lines(
        c("Timestamp", "Your name", "Who?"), cbind(times, name, cells)
      )
      x <- unwarned(read_lines(lines))
      expect_network(x, A, mark)
      expect_identical(x$nodes$Timestamp, times)
    }
  }
})

test_that("the other columns of such a survey are attributes", {
  x <- unwarned(read_lines(c("name,pals,score", "a,b;c,3", "b,a,4", "c,NA,5")))
  expect_ties(x, "a>b", "a>c", "b>a")
  expect_identical(x$nodes$score, 3:5)
})

test_that("names that hold a separator stay whole", {
  name <- c("Lee, Ann", "Ray, Jo", "Lee, Jo")
  survey <- data.frame(
    name, friend = c("Ray, Jo; Lee, Jo", "Lee, Ann", "Li, Bo")
  )
  x <- unwarned(as_nominations(survey))
  expect_identical(x$nodes$name, c(name, "Li, Bo"))
  edges <- data.frame(from = c("Ann", "Lee"), to = c("Ann Lee", "Ann"))
  expect_ties(expect_silent(as_nominations(edges)), "Ann>Ann Lee", "Lee>Ann")
})

test_that("`split` says how, or that cells are whole", {
  edges <- data.frame(from = c("a", "a"), to = c("x+y+", "z"), weight = 2:3)
  expect_ties(as_nominations(edges, split = "+"), "a>x:2", "a>y:2", "a>z:3")
  lines <- c("name,friends", "a,b;c", "b,a;c", "c,a;b")
  expect_identical(sum(unwarned(read_lines(lines))$adjacency), 6)
  expect_length(without_remarks(read_lines(lines, split = FALSE))$nodes$name, 6)
  expect_refusal(as_nominations(edges, split = ""), "argument")
})

test_that("codes stay whole, and spare separators are no blank nominees", {
  edges <- data.frame(from = c("a", "b"), to = c("b/c//", "n/a"), weight = 2)
  x <- unwarned(as_nominations(edges, split = "/", ignore = "n/a"))
  expect_ties(x, "a>b:2", "a>c:2")
})

test_that("names that hold the separator, and lists in brackets, stay people", {
  people <- c("Ash, Pia", "Bay, Quin", "Cox, Rex")
  for (separator in c(", ", "; ")) {
    named <- c(paste(people[2:3], collapse = separator), people[1], "Dee, Sol")
    x <- unwarned(as_nominations(data.frame(name = people, friends = named)))
    to <- c(people[c(2, 3, 1)], "Dee, Sol")
    expect_ties(x, paste0(people[c(1, 1:3)], ">", to))
  }
  lists <- list(
    c("[2, 3]", "[1]", "[]"), c("['2', '3']", "['1']", ""),
    c("[\"2\",\"3\"]", "[ \"1\" ]", "[]")
  )
  for (friends in lists) {
    x <- unwarned(as_nominations(data.frame(id = 1:3, friends = friends)))
    expect_ties(x, "1>2", "1>3", "2>1")
  }
  own <- data.frame(from = c("[a]", "[b]"), to = c("[b]", "[a]"))
  expect_ties(as_nominations(own), "[a]>[b]", "[b]>[a]")
})
