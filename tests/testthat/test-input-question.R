test_that("each program's export of a roster question is read unaided", {
  use_seed(1)
  A <- named_network(pupils)
  n <- length(pupils)
  times <- sprintf("2024-03-01 10:%02d:00", seq_len(n))
  own <- ifelse(A > 0, rep(pupils, each = n), "")
  exports <- list(
    qualtrics = function(marks) {
      rbind(
        c("StartDate", "Progress", "Q1", paste0("Q2_", seq_len(n))),
        c("Start Date", "Progress", "Your name", paste("Friends? -", pupils)),
        sprintf("{\"ImportId\":\"QID%d\"}", seq_len(n + 3)),
        cbind(times, 100, pupils, marks)
      )
    },
    two_headers = function(marks) {
      rbind(
        c("name", paste0("Q2_", seq_len(n))), c("", pupils),
        cbind(pupils, marks)
      )
    },
    survey_monkey = function(marks) {
      rbind(
        c(
          "Respondent ID", "Start Date", "Who are you?", "Friends?",
          rep("", n - 1)
        ),
        c("", "", "Open-Ended Response", pupils),
        cbind(11800 + seq_len(n), times, pupils, marks)
      )
    },
    redcap = function(marks) {
      rbind(
        c(
          "Record ID", "Name", sprintf("Friends (choice=%s)", pupils),
          "Complete?"
        ),
        cbind(seq_len(n), pupils, marks, "Complete")
      )
    },
    google = function(marks) {
      rbind(
        c("Timestamp", "Name", sprintf("Friends [%s]", pupils)),
        cbind(times, pupils, marks)
      )
    },
    by_hand = function(marks) {
      rbind(c("pupil", "sex", pupils), cbind(pupils, c("f", "m"), marks))
    }
  )
  answers <- list(
    marks_of(A), marks_of(A, "Yes"), marks_of(A, "Yes", "No"), marks_of(A, "x"),
    marks_of(A, "1", "0"), ifelse(A > 0, "Checked", "Unchecked"), own
  )
  for (program in names(exports)) {
    for (k in seq_along(answers)) {
      if (program == "by_hand" && k == 7) next
      cells <- exports[[program]](answers[[k]])
      data <- nrow(cells) - n + sample(n)
      lines <- csv_lines(cells[c(seq_len(nrow(cells) - n), data), ])
      x <- unwarned(read_lines(lines))
      expect_network(x, A, paste(program, k))
      expect_null(x$unobserved)
    }
  }
})

test_that("numbered columns are matched to ids, not to rows", {
  use_seed(2)
  A <- named_network(as.character(1:12))
  for (stem in c("Q1_", "friends___", "friend", "")) {
    for (no in c("", "0")) {
      rows <- sample(12)
      cells <- cbind(1:12, rows, 10, marks_of(A, "1", no)[rows, ])
      lines <- csv_lines(c("record_id", "me", "age", paste0(stem, 1:12)), cells)
      expect_network(without_remarks(read_lines(lines)), A, paste(stem, no))
      frame <- utils::read.csv(text = lines)
      expect_network(without_remarks(as_nominations(frame)), A, paste(stem, no))
    }
  }
})

test_that("two columns that could be the respondents get a warning", {
  lines <- c("row,me,Q_1,Q_2,Q_3", "1,2,0,0,1", "2,1,0,0,1", "3,3,1,1,0")
  expect_doubt(read_lines(lines), "column", "\"me\".*\"row\"")
  expect_silent(read_lines(lines, from = "me"))
})

test_that("ratings and ranks are weights, and words need `values`", {
  use_seed(3)
  A <- named_network(as.character(1:8), 1:3)
  lines <- function(marks) {
    csv_lines(c("id", paste0("Q_", 1:8)), cbind(1:8, marks))
  }
  expect_network(unwarned(read_lines(lines(marks_of(A, A)))), A)
  expect_network(
    unwarned(read_lines(lines(marks_of(A, A)), weight = FALSE)), sign(A)
  )
  ranks <- t(apply(sign(A), 1, cumsum)) * sign(A)
  expect_doubt(x <- read_lines(lines(marks_of(A, ranks))), "weights", "ranks")
  expect_network(x, ranks)
  words <- c(Never = 0, Rarely = 1, Often = 2, Daily = 3)
  worded <- lines(marks_of(A, names(words)[A + 1], "never"))
  expect_refusal(read_lines(worded), "weights", "`values`")
  expect_network(unwarned(read_lines(worded, values = words)), A)
  coded <- lines(marks_of(A, "1", "2"))
  expect_doubt(read_lines(coded), "weights", "`values`")
  expect_network(unwarned(read_lines(coded, values = c("2" = 0))), sign(A))
})

test_that("a column without a row, or a row without answers, did not respond", {
  x <- unwarned(read_lines(c(
    "id,Q_1,Q_2,Q_3,Q_4,Q_5", "1,,Yes,No,No,No", "2,Yes,,,Yes,No", "3,,,,,",
    "4,No,Yes,Yes,,No"
  )))
  expect_ties(x, "1>2", "2>1", "2>4", "4>2", "4>3")
  expect_identical(x$nodes$responded, c(TRUE, TRUE, FALSE, TRUE, FALSE))
  expect_identical(Matrix::which(x$unobserved > 0), 12L)
})

test_that("columns that name nobody follow `nodes`, and are no nominees", {
  lines <- c("name,Q_1,Q_2,Q_3", "Cy,Yes,Yes,", "Al,,Yes,Yes", "Bo,Yes,,")
  expect_refusal(read_lines(lines), "ambiguous", "roster")
  expect_refusal(read_lines(lines, layout = "roster"), "ambiguous", "`nodes`")
  x <- unwarned(
    read_lines(lines, layout = "roster", nodes = c("Al", "Bo", "Cy"))
  )
  expect_ties(x, "Cy>Al", "Cy>Bo", "Al>Bo", "Al>Cy", "Bo>Al")
  file <- text_file(c("name", "Al", "Bo", "Cy"))
  y <- unwarned(read_lines(lines, layout = "roster", nodes = file))
  expect_identical(y, x)
})

test_that("two questions need `to`, and slots come before a question", {
  use_seed(4)
  A <- named_network(as.character(1:6))
  B <- named_network(as.character(1:6))
  frame <- data.frame(id = 1:6, like = unname(A), help = unname(B))
  expect_refusal(as_nominations(frame), "ambiguous", "`to`")
  expect_network(unwarned(as_nominations(frame, to = 8:13)), B)
  both <- cbind(survey_of(B), frame[2:7])
  expect_network(unwarned(as_nominations(both, to = 2:(ncol(both) - 6))), B)
  A <- named_network(pupils)
  B <- named_network(pupils)
  expect_network(unwarned(as_nominations(cbind(survey_of(B), A))), B)
})

test_that("a small survey of slots is never taken for a roster question", {
  use_seed(5)
  for (case in 1:150) {
    A <- named_network(as.character(seq_len(sample(3:7, 1))), density = 0.5)
    # Where everyone names everyone, a warning is due.
    if (all(A[row(A) != col(A)] > 0)) next
    survey <- survey_of(A)
    if (case %% 2) survey[is.na(survey)] <- "0"
    expect_network(unwarned(as_nominations(survey, ignore = 0)), A)
  }
})

test_that("a matrix made by hand may have totals, notes, marks and gaps", {
  use_seed(6)
  A <- named_network(pupils)
  for (yes in c("1", "x", "\u2713")) {
    cells <- cbind(pupils, marks_of(A, yes, if (yes == "1") "0" else ""))
    cells[cbind(1:10, 2:11)] <- "-"
    whole <- rbind(
      c("name", pupils, "Total", "Notes"),
      cbind(cells, rowSums(A), c("new, in May", rep("", 9))),
      c("Received", colSums(A), sum(A), "")
    )
    x <- unwarned(read_lines(csv_lines(whole)))
    expect_network(x, A)
    expect_network(unwarned(read_lines(csv_lines(whole[, 13:1]))), A)
    expect_match(toString(x$set_aside), "\"Received\".*\"Total\"")
    expect_network(unwarned(read_lines(csv_lines(whole[1:11, 1:11]))), A)
    x <- unwarned(read_lines(csv_lines(whole[c(1, 3:5, 7:10), ])))
    expect_network(x, A * c(0, 1, 1, 1, 0, 1, 1, 1, 1, 0))
    expect_setequal(x$nodes$name[!x$nodes$responded], pupils[c(1, 5, 10)])
  }
  expect_network(unwarned(as_nominations(stats::addmargins(A))), A)
  expect_network(unwarned(as_nominations(A[-3, ])), A * (1:10 != 3))
  B <- named_network(c("Al", "Bo", "Cy", "Sum"))
  expect_network(as_nominations(B), B)
})

test_that("a person may follow the question after a slash or a space", {
  use_seed(31)
  for (name in list(pupils, pupils[2:9])) {
    A <- named_network(name)
    stems <- c("friends/", "group/friends/", "Friends ")
    for (stem in c(stems, if (length(name) == 8) "Best friends ")) {
      frame <- data.frame(me = name, age = 12, unname(A))
      names(frame)[-(1:2)] <- paste0(stem, name)
      expect_network(unwarned(as_nominations(frame)), A, stem)
    }
  }
})
