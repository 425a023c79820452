# An empty cache, to be filled from the folder `site`. Returns a function that
# lists the cache.
local_mirror <- function(site, frame = parent.frame()) {
  site <- normalizePath(site, "/", mustWork = FALSE)
  cache <- withr::local_tempdir(.local_envir = frame)
  withr::local_envvar(
    NSBM_DATA_DIR = NA, R_USER_CACHE_DIR = cache, .local_envir = frame
  )
  withr::local_options(
    nsbm.hiring_url = paste0("file://", site), .local_envir = frame
  )
  function() list.files(cache, recursive = TRUE, full.names = TRUE)
}

write_forgeries <- function(folder) {
  for (name in names(hiring_checksums$business)) {
    writeLines("1\t1\tAsst\tM", file.path(folder, name))
  }
  folder
}

test_that("the business schools are as published", {
  x <- faculty_hiring("business", real_data("faculty-hiring"))
  expect_identical(c(nrow(x$nodes), sum(x$adjacency)), c(112, 7856))
  expect_false("All others" %in% x$nodes$name)
  expect_identical(x$nodes[2, c("name", "pi_rank", "us_news")], data.frame(
    name = "MIT", pi_rank = 2L, us_news = 3L, row.names = 2L
  ))
  trimmed <- business_schools()$adjacency
  expect_identical(
    c(nrow(trimmed), length(trimmed@x), sum(trimmed)), c(87, 2696, 4061)
  )
})

test_that("in every field, employers nominate the granting school", {
  root <- real_data()
  local_mirror(tempfile())
  withr::local_envvar(NSBM_DATA_DIR = root)
  for (field in c("Business", "ComputerScience", "History")) {
    hires <- utils::read.table(
      real_data("faculty-hiring", paste0(field, "_edgelist.txt"))
    )
    x <- faculty_hiring(field)
    schools <- seq_len(nrow(x$nodes))
    counts <- table(factor(hires$V2, schools), factor(hires$V1, schools))
    expect_equal(ties_of(x), unclass(counts), ignore_attr = TRUE)
  }
})

test_that("the cache is filled once, and again if it is damaged", {
  site <- real_data("faculty-hiring")
  cached <- local_mirror(site)
  x <- without_remarks(faculty_hiring())
  expect_identical(x, faculty_hiring(dir = site))
  expect_setequal(basename(cached()), names(hiring_checksums$business))
  expect_silent(faculty_hiring())
  writeLines("damaged", cached()[1])
  expect_message(again <- faculty_hiring(), "Downloading")
  expect_identical(again, x)
})

test_that("a failed download says where the files are, and leaves nothing", {
  cached <- local_mirror(tempfile())
  expect_refusal(
    without_remarks(faculty_hiring()), "download", "offline.*aaronclauset"
  )
  expect_length(cached(), 0)
})

test_that("files that are not the published ones are refused", {
  folder <- write_forgeries(withr::local_tempdir())
  cached <- local_mirror(folder)
  expect_refusal(faculty_hiring(dir = folder), "checksum")
  expect_refusal(without_remarks(faculty_hiring()), "checksum")
  expect_length(cached(), 0)
})

test_that("bad arguments are refused", {
  local_mirror(tempfile())
  expect_refusal(faculty_hiring("law"), "argument", "history")
  expect_refusal(faculty_hiring(dir = 1), "argument")
  expect_refusal(faculty_hiring(dir = tempfile()), "file", "Business_edgelist")
  for (site in list(NA, "no scheme", character())) {
    withr::local_options(nsbm.hiring_url = site)
    expect_refusal(hiring_mirror(), "argument", "nsbm.hiring_url")
  }
})
