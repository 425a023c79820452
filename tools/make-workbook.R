# Writes the workbooks that the tests read: Rscript tools/make-workbook.R
# It runs from the package's folder, and needs the package openxlsx.

book <- openxlsx::createWorkbook(creator = "nsbm")
for (sheet in c("Ties", "Survey", "Blank")) openxlsx::addWorksheet(book, sheet)

# A title, an offset table, and ids stored both as text and as numbers.
ties <- data.frame(
  From = c("007", "7", "007"), To = c(NA, "007", "7"), Weight = c(0.1, 2, 3)
)
openxlsx::writeData(book, "Ties", "Who helps whom")
openxlsx::writeData(book, "Ties", ties, startCol = 2, startRow = 3)
openxlsx::writeData(book, "Ties", 100000, startCol = 3, startRow = 4)

openxlsx::writeData(book, "Survey", data.frame(
  id = 1:2, born = as.Date(c("2015-03-01", "2015-04-01")),
  paid = c(TRUE, FALSE), friend1 = 2:1, friend2 = NA
))

file <- file.path("tests", "testthat", "fixtures", "nominations.xlsx")
openxlsx::saveWorkbook(book, file, overwrite = TRUE)

# A workbook whose first sheet is marked as a chart, which openxlsx cannot do.
folder <- tempfile()
book <- openxlsx::createWorkbook(creator = "nsbm")
for (sheet in c("Chart", "Ties")) openxlsx::addWorksheet(book, sheet)
openxlsx::writeData(book, "Ties", data.frame(from = "a", to = c("b", "c")))
openxlsx::saveWorkbook(book, draft <- tempfile(fileext = ".xlsx"))
utils::unzip(draft, exdir = folder)
links <- file.path(folder, "xl", "_rels", "workbook.xml.rels")
text <- readLines(links, warn = FALSE)
writeLines(sub("/worksheet\"", "/chartsheet\"", text, fixed = TRUE), links)
chart <- file.path(normalizePath(dirname(file)), "chart.xlsx")
zip::zip(chart, list.files(folder), root = folder, include_directories = FALSE)

# A workbook with a failed formula where a nominee should be.
book <- openxlsx::createWorkbook(creator = "nsbm")
openxlsx::addWorksheet(book, "Ties")
ties <- data.frame(from = c("a", "b"), to = c("b", NA))
openxlsx::writeData(book, "Ties", ties, keepNA = TRUE)
openxlsx::saveWorkbook(book, file.path(dirname(file), "error.xlsx"), TRUE)
