test_that("a sheet reads as the same table in text would", {
  x <- workbook(sheet = "ties")
  text <- read_lines(c("from,to,n", "007,100000,0.1", "7,007,2", "007,7,3"))
  expect_identical(x[c("adjacency", "nodes")], text[c("adjacency", "nodes")])
  expect_identical(x$set_aside, "1 title row (row 1)")
})

test_that("cells of every type become attributes", {
  x <- workbook(sheet = 2)
  expect_identical(x$nodes$born, c("2015-03-01", "2015-04-01"))
  expect_identical(x$nodes$paid, c(TRUE, FALSE))
})

test_that("several tables need `sheet`", {
  expect_refusal(workbook(), "ambiguous", "\"Ties\" or \"Survey\".*`sheet`")
  expect_refusal(workbook(sheet = "other"), "argument", "\"Survey\"")
  expect_refusal(workbook(sheet = "Blank"), "empty")
})

test_that("a damaged workbook is refused", {
  skip_if_not_installed("readxl")
  bytes <- readBin(test_path("fixtures", "nominations.xlsx"), raw(), 2000)
  expect_refusal(read_nominations(bytes_file(bytes)), "file", "Excel")
})

test_that("a sheet that holds only a chart is passed over", {
  skip_if_not_installed("readxl")
  x <- read_nominations(test_path("fixtures", "chart.xlsx"))
  expect_ties(x, "a>b", "a>c")
  expect_identical(x$set_aside, "sheet \"Chart\"")
})

test_that("a failed formula is not a blank without a word", {
  skip_if_not_installed("readxl")
  file <- test_path("fixtures", "error.xlsx")
  expect_doubt(read_nominations(file), "blank", "\"#N/A\" in cell B3")
})
