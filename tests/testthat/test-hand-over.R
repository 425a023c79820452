# Weighted, with a non-respondent, two unobserved pairs and an isolate.
handed_fit <- function() {
  A <- small_class(c("Zo\u00eb", "NA")) * 1:30
  diag(A) <- 0
  A[30, ] <- A[, 30] <- 0
  A[3, ] <- NA
  A[5, 6:7] <- NA
  x <- as_nominations(A)
  x$nodes$sex <- factor(rep(c("m", "f"), 15))
  x$nodes$age <- c(NA, 1:29)
  list(A = A, fit = with_seed(1, nsbm(x, labels = rep(c("odd", "even"), 15))))
}

test_that("igraph gets every node, tie, weight, attribute and estimate", {
  skip_if_not_installed("igraph")
  given <- handed_fit()
  fit <- given$fit
  graph <- igraph::as.igraph(fit)
  expect_true(igraph::is_directed(graph))
  expect_equal(
    as.matrix(igraph::as_adjacency_matrix(graph, attr = "weight")),
    replace(given$A, is.na(given$A), 0)
  )
  nodes <- igraph::vertex_attr(graph)
  expect_identical(nodes$sex, rep(c("m", "f"), 15))
  expect_identical(nodes$age, c(NA, 1:29))
  expect_identical(nodes$community, unname(fit$labels))
  expect_identical(nodes$community_name, rep(c("odd", "even"), 15))
  expect_identical(nodes$lambda, unname(fit$lambda))
  expect_identical(nodes$probability, augment(fit)$.probability)
  back <- as_nominations(igraph::as.igraph(fit$network))
  expect_identical(back$adjacency, fit$network$adjacency)
  expect_identical(back$nodes$responded, fit$network$nodes$responded)
})

test_that("a `network` has missing ties wherever nobody answered", {
  skip_if_not_installed("network")
  given <- handed_fit()
  graph <- network::as.network(given$fit)
  wanted <- replace(given$A, cbind(3, 3), 0)
  expect_equal(network::as.sociomatrix(graph, "weight"), wanted)
  expect_equal(network::network.naedgecount(graph), 31)
  attribute <- function(name) network::get.vertex.attribute(graph, name)
  expect_identical(attribute("community"), unname(given$fit$labels))
  expect_identical(attribute("sex"), rep(c("m", "f"), 15))
  expect_identical(attribute("age"), c(NA, 1:29))
  kept <- c("adjacency", "unobserved")
  expect_identical(as_nominations(graph)[kept], given$fit$network[kept])

  absent <- as_nominations(
    Matrix::sparseMatrix(1, 2, x = 1, dims = c(3e3, 3e3))
  )
  absent$nodes$responded[-1] <- FALSE
  expect_refusal(network::as.network(absent), "limit", "missing ties")
})

test_that("the `network` is the one that the package itself would build", {
  skip_if_not_installed("network")
  from <- c(3L, 1L, 1L, 4L, 2L)
  to <- c(1L, 4L, 2L, 1L, 3L)
  ours <- with_edges(network::network.initialize(5), from, to, c(2, 5, 1))
  theirs <- network::add.edges(network::network.initialize(5), from, to)
  network::set.edge.attribute(theirs, "na", 1:5 > 3)
  network::set.edge.attribute(theirs, "weight", c(2, 5, 1, NA, NA))
  same_order <- function(graph) {
    graph <- unclass(graph)
    for (end in c("oel", "iel")) graph[[end]] <- lapply(graph[[end]], sort)
    graph
  }
  expect_equal(same_order(ours), same_order(theirs))
  edited <- lapply(list(ours, theirs), function(graph) {
    graph[1, 3] <- graph[5, 1] <- 1
    graph[1, 4] <- 0
    network::delete.vertices(graph, 2)
    network::as.sociomatrix(graph)
  })
  expect_identical(edited[[1]], edited[[2]])
})

test_that("tidygraph keeps factors", {
  skip_if_not_installed("tidygraph")
  fit <- handed_fit()$fit
  graph <- tidygraph::as_tbl_graph(fit)
  nodes <- as.data.frame(tidygraph::activate(graph, "nodes"))
  expect_identical(nodes[names(fit$network$nodes)], fit$network$nodes)
  expect_identical(nodes$community, unname(fit$labels))
  expect_identical(igraph::E(graph)$weight, fit$network$adjacency@x)
  expect_s3_class(tidygraph::as_tbl_graph(fit$network), "tbl_graph")
})

test_that("self-ties, no ties and attributes with taken names survive", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("network")
  for (A in list(matrix(2), rbind(c(3, 1), 0))) {
    x <- as_nominations(A)
    expect_identical(
      as_nominations(igraph::as.igraph(x))$adjacency, x$adjacency
    )
    expect_identical(
      as_nominations(network::as.network(x))$adjacency, x$adjacency
    )
  }
  lone <- subset(x, name == "2")
  expect_equal(igraph::vcount(igraph::as.igraph(lone)), 1)
  expect_equal(network::network.edgecount(network::as.network(lone)), 0)
  fit <- handed_fit()$fit
  fit$network$nodes$place <- matrix(1:60, 30)
  graph <- igraph::as.igraph(fit, directed = TRUE)
  expect_equal(c(igraph::V(graph)$place[[2]]), c(2, 32))
  expect_refusal(network::as.network(fit, directed = FALSE), "argument")
  fit$network$nodes$community <- "village"
  expect_message(graph <- igraph::as.igraph(fit), "community.1")
  expect_identical(igraph::V(graph)$community.1, rep("village", 30))
  expect_identical(igraph::V(graph)$community, unname(fit$labels))
})

test_that("as_communities() works with igraph's own functions", {
  skip_if_not_installed("igraph")
  fit <- handed_fit()$fit
  found <- as_communities(fit)
  expect_equal(c(igraph::membership(found)), fit$labels)
  A <- as.matrix(fit$network$adjacency) / sum(fit$network$adjacency)
  excess <- A - outer(rowSums(A), colSums(A))
  inside <- outer(fit$labels, fit$labels, "==")
  expect_equal(igraph::modularity(found), sum(excess[inside]))
  other <- rep(1:3, 10)
  expect_equal(
    igraph::compare(found, other, "adjusted.rand"),
    compare_labels(found, other)$adjusted_rand
  )
  expect_true("p9" %in% drawn_text(plot(found, igraph::as.igraph(fit))))
  expect_output(print(found), "nomination")
})

test_that("relations and their joint fit are handed over with every tie", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("network")
  use_seed(1)
  x <- clear_relations()
  fit <- quiet_nsbm(x, 2)
  graph <- igraph::as.igraph(fit, dislikes = TRUE)
  expect_equal(igraph::V(graph)$community, unname(fit$labels))
  in_order <- function(ties) {
    ties <- ties[order(ties$relation, ties$from, ties$to), names(tidy(x))]
    `rownames<-`(ties, NULL)
  }
  expect_equal(in_order(igraph::as_data_frame(graph)), in_order(tidy(x)))
  statnet <- network::as.network(fit, dislikes = TRUE)
  for (title in names(x)) {
    weights <- network::as.edgelist(statnet, attrname = title)
    weights <- Matrix::sparseMatrix(
      weights[, 1], weights[, 2],
      x = weights[, 3], dims = c(40, 40)
    )
    expect_equal(as.matrix(weights), dense_ties(x[[title]]))
  }
  expect_equal(
    igraph::modularity(as_communities(fit)),
    igraph::modularity(as_communities(fit$fits$friend))
  )
})

test_that("statnet misses only the pairs that no relation observed", {
  skip_if_not_installed("network")
  A <- B <- 1 - diag(4)
  A[1, 2:3] <- B[1, 2] <- A[4, ] <- B[4, 1] <- NA
  graph <- network::as.network(as_relations(list(a = A, b = B)))
  missing <- which(is.na(network::as.sociomatrix(graph)), arr.ind = TRUE)
  expect_equal(unname(missing), rbind(c(4, 1), c(1, 2)))
  expect_true(is.na(network::as.sociomatrix(graph, "a")[1, 3]))
})

# No name gives a sign away. One pair has both signs, and one pupil was absent.
signed_class <- function() {
  use_seed(1)
  side <- rep(1:2, 10)
  near <- plain_names(side, 0.05, 4) * 1:20
  far <- plain_names(side, 20, 2) * 20:1
  near[1, 2] <- far[1, 2] <- 3
  near[5, ] <- far[5, ] <- NA
  x <- as_relations(list(not_far = near, far = far), negative = "far")
  seen <- function(A) replace(A, is.na(A), 0)
  list(x = x, near = seen(near), far = seen(far))
}

hand_overs <- function() {
  for (package in c("igraph", "network", "tidygraph")) {
    testthat::skip_if_not_installed(package)
  }
  list(igraph::as.igraph, network::as.network, tidygraph::as_tbl_graph)
}

edge_values <- function(graph, name) {
  if (inherits(graph, "igraph")) {
    return(igraph::edge_attr(graph, name))
  }
  network::get.edge.attribute(graph, name, na.omit = TRUE)
}

test_that("dislikes are left out of a graph unless they are asked for", {
  given <- signed_class()
  counts <- c(sum(given$far > 0), sum(given$near > 0))
  for (x in list(given$x, quiet_nsbm(given$x, 2))) {
    for (hand_over in hand_overs()) {
      expect_message(graph <- hand_over(x), "far", "nsbm_message_negative")
      back <- as_nominations(graph)
      expect_equal(dense_ties(back) > 0, given$near > 0)
      expect_null(edge_values(graph, "sign"))
      expect_silent(hand_over(x, dislikes = FALSE))
      signs <- edge_values(hand_over(x, dislikes = TRUE), "sign")
      expect_equal(sort(signs), rep(c(-1, 1), counts))
    }
  }
  expect_refusal(igraph::as.igraph(given$x, dislikes = "far"), "argument")
})

test_that("a graph's signs are read back", {
  given <- signed_class()
  for (hand_over in hand_overs()) {
    graph <- hand_over(given$x, dislikes = TRUE)
    back <- expect_silent(as_relations(graph))
    expect_equal(unname(vapply(back, is_negative, NA)), c(FALSE, TRUE))
    expect_equal(dense_ties(back[[1]]) > 0, given$near > 0)
    expect_equal(dense_ties(back[[2]]) > 0, given$far > 0)
    by <- if (inherits(graph, "network")) names(given$x)
    kept <- c("adjacency", "nodes", "negative")
    expect_equal(
      lapply(as_relations(graph, by), `[`, kept), lapply(given$x, `[`, kept)
    )
    expect_refusal(as_nominations(graph), "negative", "as_relations")
    expect_true(as_nominations(graph, layer = c(sign = -1))$negative)
  }
  ring <- igraph::make_ring(3, directed = TRUE)
  igraph::E(ring)$sign <- c(1, -1, 1)
  expect_relations(
    as_relations(ring), "positive:1>2", "negative:2>3", "positive:3>1"
  )
})

test_that("dislikes alone come with their sign, and have no modularity", {
  given <- signed_class()
  fit <- quiet_nsbm(given$x, 2)$fits$far
  for (hand_over in hand_overs()) {
    for (x in list(given$x$far, given$x["far"], fit)) {
      graph <- hand_over(x)
      expect_equal(edge_values(graph, "sign"), rep(-1, sum(given$far > 0)))
      expect_true(as_nominations(graph)$negative)
      expect_true(as_relations(graph)$negative$negative)
      expect_refusal(hand_over(x, dislikes = FALSE), "no_ties")
    }
    expect_equal(dense_ties(as_nominations(hand_over(fit))), given$far)
  }
  expect_identical(igraph::modularity(as_communities(fit)), NA_real_)
  expect_refusal(find_circles(fit), "no_ties")
})
