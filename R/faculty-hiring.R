# The hiring networks of the paper, from a folder, the cache or their site.

#' Faculty hiring networks
#'
#' Who hired whose doctoral graduates, among North American departments of
#' business, computer science or history. An employer nominates the institution
#' that granted a professor's doctorate, and a tie's weight is the number of
#' such professors. Self-hires are kept. "All others", which pools the
#' institutions outside the sample, is dropped.
#'
#' The data's licence (CC BY-NC) keeps them out of the package. The two files of
#' a field are read from `dir` if it is given. Otherwise they are read from the
#' folder that the environment variable `NSBM_DATA_DIR` names, or its subfolder
#' `faculty-hiring`, and failing that from a cache in
#' `tools::R_user_dir("nsbm", "cache")`, which is filled from
#' <https://aaronclauset.github.io/facultyhiring/>. Set
#' `options(nsbm.hiring_url = )` to use a mirror. Files are checked against
#' their MD5 sums wherever they come from.
#'
#' @param field `"business"`, `"computer_science"` or `"history"`.
#' @param dir A folder that holds the files, such as `Business_edgelist.txt` and
#'   `Business_vertexlist.txt`.
#' @return A `nominations` (see [as_nominations()]) whose `nodes` has the
#'   columns `name`, `responded` and:
#'   * `pi_rank`: the position in the authors' prestige ranking;
#'   * `pi`: the prestige score behind it, lower for more prestigious;
#'   * `us_news`: the rank by U.S. News & World Report, or `NA`;
#'   * `nrc`: the rank by the National Research Council, or `NA`;
#'   * `region`.
#' @source A. Clauset, S. Arbesman and D. B. Larremore (2015). Systematic
#'   inequality and hierarchy in faculty hiring networks. *Science Advances*
#'   1(1), e1400005.
#' @examplesIf nzchar(Sys.getenv("NSBM_DATA_DIR"))
#' hiring <- faculty_hiring("business")
#' trim_nominations(hiring, min_degree = 4, max_weight = 2)
#' @export
faculty_hiring <- function(field = "business", dir = NULL) {
  files <- locate_hiring(hiring_checksums[[hiring_field(field)]], dir)
  read <- function(file, columns) {
    utils::read.delim(
      file,
      col.names = columns, quote = "", na.strings = ".", strip.white = TRUE
    )
  }
  hires <- read(files[[1L]], c("doctorate", "employer", "rank", "gender"))
  schools <- read(
    files[[2L]], c("pi_rank", "pi", "us_news", "nrc", "region", "name")
  )
  schools <- schools[schools$name != "All others", ]
  ranks <- c("us_news", "nrc")
  schools[ranks] <- lapply(schools[ranks], as.integer)
  n <- nrow(schools)
  inside <- hires$doctorate <= n & hires$employer <= n
  x <- as_nominations(Matrix::sparseMatrix(
    hires$employer[inside], hires$doctorate[inside],
    x = 1, dims = c(n, n), dimnames = list(schools$name, schools$name)
  ))
  x$nodes <- list2DF(c(x$nodes, schools[names(schools) != "name"]))
  set_aside(x, count_of(sum(!inside), "hire"), " from \"All others\"")
}

hiring_site <- "https://aaronclauset.github.io/facultyhiring/"

hiring_checksums <- list(
  business = c(
    Business_edgelist.txt = "50ca95de748e8acbbafab0bd11e08d53",
    Business_vertexlist.txt = "c8d6c6c93551ccbe9edd74703f3deb5f"
  ),
  computer_science = c(
    ComputerScience_edgelist.txt = "4f4000a4e6392aaee1d00feb77ff5c7c",
    ComputerScience_vertexlist.txt = "4bed3ab80cc7bad1310eba4a57f21423"
  ),
  history = c(
    History_edgelist.txt = "dfd18e2645381f5d604209fa4d8a7889",
    History_vertexlist.txt = "19097983b4d53ad369760ed86fedff83"
  )
)

# Also takes "Computer Science" and the files' own "ComputerScience".
hiring_field <- function(field) {
  fields <- names(hiring_checksums)
  letters_of <- function(text) tolower(replace_bytes(text, "[^A-Za-z]", ""))
  known <- if (is.character(field)) match(letters_of(field), letters_of(fields))
  if (length(known) == 1L && !is.na(known)) field <- fields[[known]]
  check_choice(field, fields)
}

# The paths of the verified files that `checksums` names.
locate_hiring <- function(checksums, dir) {
  if (!is.null(dir) && !is_string(dir)) {
    abort_argument("dir", "the path of a folder", dir)
  }
  root <- if (is.null(dir)) Sys.getenv("NSBM_DATA_DIR") else dir
  for (folder in if (nzchar(root)) c(root, file.path(root, "faculty-hiring"))) {
    files <- file.path(folder, names(checksums))
    if (all(file.exists(files))) {
      return(verify_hiring(files, checksums))
    }
  }
  if (!is.null(dir)) {
    abort(
      "`dir` (", quoted(dir), ") does not hold ", quoted(names(checksums)),
      ". Get them from ", hiring_site, ".",
      class = "file"
    )
  }
  mapply(cached_hiring, names(checksums), checksums)
}

has_checksum <- function(files, checksums) {
  found <- unname(suppressWarnings(tools::md5sum(files)))
  !is.na(found) & found == checksums
}

verify_hiring <- function(files, checksums) {
  intact <- has_checksum(files, checksums)
  if (!all(intact)) {
    abort(
      "The checksum of ", quoted(files[!intact]), " is not that of the ",
      "published data. Get a fresh copy from ", hiring_site, ".",
      class = "checksum"
    )
  }
  files
}

hiring_mirror <- function() {
  site <- getOption("nsbm.hiring_url", hiring_site)
  if (!is_string(site) || !grepl("^[a-z]+://", site)) {
    abort_argument("options(nsbm.hiring_url)", "one URL", site)
  }
  sub("/*$", "/", site)
}

# A download gets its final name only once it is whole and verified.
cached_hiring <- function(name, checksum) {
  cache <- file.path(tools::R_user_dir("nsbm", "cache"), "faculty-hiring")
  file <- file.path(cache, name)
  if (has_checksum(file, checksum)) {
    return(file)
  }
  url <- paste0(hiring_mirror(), name)
  fail <- function(problem, class) {
    abort(
      "Could not download ", url, ": ", problem, ". Get the field's ",
      "edgelist and vertexlist files from ", hiring_site, " and pass their ",
      "folder as `dir`.",
      class = class
    )
  }
  dir.create(cache, showWarnings = FALSE, recursive = TRUE)
  partial <- tempfile("partial-", cache)
  on.exit(unlink(partial))
  inform("Downloading ", name, " (CC BY-NC) to ", cache, ".")
  problem <- tryCatch(
    utils::download.file(url, partial, quiet = TRUE, mode = "wb"),
    warning = conditionMessage, error = conditionMessage
  )
  if (is.character(problem)) {
    fail(paste0("you may be offline (", problem, ")"), "download")
  }
  if (!has_checksum(partial, checksum)) {
    fail("its checksum is not that of the published data", "checksum")
  }
  if (!suppressWarnings(file.rename(partial, file))) {
    fail("it cannot be written to the cache", "download")
  }
  file
}
