test_that("a first column that holds no people is passed over", {
  use_seed(1)
  for (name in list(pupils, as.character(101:130), as.character(1:30))) {
    A <- named_network(name)
    edges <- edges_of(A)[1:2]
    rows <- seq_len(nrow(edges))
    leads <- list(
      rows + 1000, 1.7e9 + 20 * rows, sprintf("2024/01/02 10:%04d", rows), 77
    )
    for (lead in leads) {
      for (headings in list(c("id", "wer", "wen"), c("V1", "V2", "V3"))) {
        frame <- stats::setNames(cbind(lead, edges), headings)
        expect_network(unwarned(as_nominations(frame)), A)
      }
    }
  }
})

test_that("a survey finds its respondents behind a timestamp", {
  use_seed(2)
  A <- named_network(pupils)
  survey <- cbind(when = sprintf("10:%02d", 1:10), survey_of(A))
  names(survey)[-1] <- paste("Question", LETTERS)[seq_along(survey[-1])]
  x <- unwarned(as_nominations(survey))
  expect_network(x, A)
  expect_named(x$nodes, c("name", "responded", "when"))
})

test_that("a guess that is changed in spite of some evidence is pointed out", {
  use_seed(3)
  A <- named_network(as.character(1:30))
  frame <- cbind(id = seq_len(sum(A)), stats::setNames(edges_of(A), 1:3)[1:2])
  names(frame)[2:3] <- c("pupil", "friend")
  expect_doubt(x <- as_nominations(frame), "column", "`from`")
  expect_network(x, A)
})

test_that("headings come in pairs, and ids go with ids", {
  x <- unwarned(read_lines(c("respondent,i,j", "a,a,b", "a,c,a", "b,b,c")))
  expect_ties(x, "a>b", "c>a", "b>c")
  x <- unwarned(read_lines(c(
    "ego_name,ego_id,alter_id,alter_name", "Al,1,2,Bo", "Bo,2,1,Al", "Bo,2,3,Cy"
  )))
  expect_ties(x, "1>2", "2>1", "2>3")
  expect_identical(find_heading(c("sqid", "AID"), "from"), 2L)
})

test_that("the classes of both ends are not taken for the ends", {
  use_seed(4)
  A <- named_network(as.character(1:40))
  edges <- edges_of(A)[1:2]
  rooms <- lapply(edges, function(id) LETTERS[as.integer(id) %% 6 + 1])
  frame <- unname(cbind(1.4e9 + seq_len(nrow(edges)), edges, rooms))
  expect_network(unwarned(as_nominations(frame)), A)
})

test_that("senders who are not the nominees get a warning, whoever chose", {
  edges <- data.frame(from = 1:6, to = letters[1:6])
  expect_doubt(as_nominations(edges), "column", "`from` and `to`")
  expect_doubt(as_nominations(edges, 1, 2), "column")
})

test_that("a matrix that has lost a row is no edge list", {
  use_seed(5)
  cells <- matrix(sample(0:9, 29 * 30, TRUE), 29)
  expect_refusal(as_nominations(as.data.frame(cells[1:20, ])), "ambiguous")
})

test_that("the sender stands first, also among numbered or equal headings", {
  use_seed(6)
  A <- named_network(pupils)
  edges <- cbind(layer = 1, edges_of(A)[1:2])
  names(edges) <- c("layerID", "nodeID", "nodeID")
  expect_network(unwarned(as_nominations(edges)), A)
  survey <- cbind(sprintf("10:%02d", 1:10), survey_of(A))
  names(survey) <- c("StartDate", paste0("Q", seq_along(survey[-1])))
  expect_network(unwarned(as_nominations(survey)), A)
})

test_that("the ties tell the sender from a form's running number", {
  use_seed(21)
  A <- named_network(as.character(1:24), density = 0.06)
  A <- sign(A + t(A))
  survey <- survey_of(A)[sample(24), ]
  form <- cbind(ID = 1:24, "Your number" = survey$id, survey[-1])
  expect_message(x <- as_nominations(form), "\"Your number\" names")
  expect_network(x, A)
  # The running number is the id here, and the other column a seat.
  form <- cbind(ID = 1:24, Seat = sample(24), survey_of(A)[-1])
  expect_network(expect_silent(as_nominations(form)), A)
  edges <- edges_of(A)
  kobo <- data.frame(
    friend = edges$to, "_index" = seq_len(nrow(edges)),
    "_parent_index" = edges$from, check.names = FALSE
  )
  expect_network(without_remarks(as_nominations(kobo, weight = FALSE)), A)
  few <- data.frame(
    ID = 1:4, me = c(2, 1, 4, 3), f1 = c(3, 4, 1, 2), f2 = c(4, 3, NA, NA)
  )
  expect_doubt(as_nominations(few), "column", "`from`")
  expect_silent(as_nominations(few, from = "ID"))
})

test_that("a running number over several classes is no sender", {
  use_seed(22)
  A <- named_network(as.character(1:12), density = 0.1)
  survey <- survey_of(sign(A + t(A)))
  form <- cbind(ID = 1:24, class = rep(1:2, each = 12), me = 1:12, survey[-1])
  x <- without_remarks(as_nominations(form, within = "class"))
  expect_equal(x$nodes$name, paste0(form$class, ":", form$me))
})
