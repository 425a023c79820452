test_that("quoted cells may hold anything", {
  name <- c("Lee, Ann", "Bo \"B\" Li", "two\n# lines", "a;b", "back\\", "NA")
  use_seed(1)
  A <- named_network(name)
  file <- withr::local_tempfile()
  for (sep in c(",", ";", "\t", " ")) {
    utils::write.table(edges_of(A), file, sep = sep, qmethod = "double")
    expect_network(without_remarks(read_nominations(file)), A)
  }
})

test_that("a quote that is not closed loses no rows", {
  lines <- c("from,to", "a,b", "\"b,c", "c,a")
  expect_refusal(read_lines(lines), "file", "row 3")
  expect_identical(read_lines(c("from,to", "5\" Al,b"))$nodes$name[1], "5\" Al")
})

test_that("a late row that is wider than all before it is kept", {
  lines <- c("id,f1,f2,f3", paste0(1:3000, ",", 2:3001))
  lines[1500] <- "1499,1,2,3"
  expect_identical(sum(read_lines(lines)$adjacency), 3002)
  lines[1500] <- "1499,1,2,3,4"
  expect_refusal(read_lines(lines), "file", "Row 1,500 has more cells")
})

test_that("separators are told from the same marks inside cells", {
  first <- function(...) ties_of(read_lines(c(...)))[1, 2]
  expect_identical(first("1 2 0,5", "2 3 1,5", "3 1 2", "1 3 2,5"), 0.5)
  expect_identical(first("A A;B B;0,5", "B B;A A;1,5"), 0.5)
  expect_identical(first("A A,B B,2", "B B,A A,1"), 2)
  expect_identical(first("  1    2\t 7 ", " 2   1 3"), 7)
  expect_identical(first("sep=;", "from;to;n", "a;b;2"), 2)
  expect_identical(first("```csv", "from,to,n", "a,b,2", "```"), 2)
  expect_identical(sum(read_lines(c("a:b", "b:c"), sep = ":")$adjacency), 2)
})

test_that("the last row is kept however the file ends", {
  for (end in c("", "\n", "\n\n\n", "\r\n \r\n", "\n,\n")) {
    file <- bytes_file(charToRaw(paste0("1,2\n\n2,3\n3,4", end)))
    expect_identical(sum(read_nominations(file)$adjacency), 3)
  }
})

test_that("a file too ragged to hold is refused at once", {
  lines <- c(strrep(",", 1e5), rep("1,2", 1e4))
  expect_refusal(read_lines(lines), "limit")
})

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
