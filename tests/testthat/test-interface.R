# What programs may rely on. Entries are added here, and never changed.

pinned_functions <- alist(
  as_nominations(
    x, from = NULL, to = NULL, weight = NULL, nodes = NULL, ignore = NULL,
    layout = c("auto", "edges", "survey", "matrix", "roster"), layer = NULL,
    within = NULL, split = NULL, values = NULL, directed = NULL, rank = NULL
  ),
  as_relations(x, by = NULL, ..., negative = NULL),
  as_waves(x, by = NULL, ..., relation = NULL, negative = NULL),
  read_nominations(
    file, ..., header = NULL, skip = NULL, sep = NULL, dec = NULL,
    comment = "#", encoding = NULL, sheet = NULL
  ),
  trim_nominations(x, min_degree = 0, max_weight = Inf),
  faculty_hiring(field = "business", dir = NULL),
  right_sc(x, K, spherical = FALSE, solver = NULL),
  right_smst(x, K, solver = NULL),
  left_sc(x, K, spherical = FALSE, solver = NULL),
  symmetric_sc(x, K, spherical = FALSE, solver = NULL),
  select_k(
    x, max_k = NULL, method = c("model", "rank", "likelihood"),
    degree_corrected = FALSE, holdout = 0.1, splits = 3, repeats = NULL,
    stability = c("mode", "mean"), dependence = FALSE, homophily = NULL
  ),
  nsbm(x, K = NULL, labels = NULL, ..., homophily = NULL),
  nsbm_fit(
    x, K = NULL, labels = NULL, method = c("moments", "likelihood"),
    degree_corrected = FALSE, ..., dependence = FALSE, homophily = NULL
  ),
  connection_strength(fit),
  nomination_effects(fit, formula, data = NULL, by = NULL),
  compare_labels(fit, other),
  as_communities(fit),
  find_circles(x),
  nsbm_gof(fit, nsim = 100, level = 0.95),
  nsbm_simulate(
    n = 1200, K = 3, beta = 0.2, lambda_spread = 1.5, avg_degree = 50,
    family = c("bernoulli", "poisson"), B = NULL, labels = NULL, theta = NULL,
    lambda = NULL, popularity = NULL, self_ties = FALSE, returned = 0,
    closure = 0
  ),
  nomination_simulate(
    n = 1200, K = 3, beta = 0.2, lambda_spread = 0, avg_degree = 50,
    family = c("bernoulli", "poisson"), B = NULL, labels = NULL, nominate = 1,
    lambda = NULL, respondents = 1, max_names = Inf,
    prefer = c("random", "own", "others"), self_ties = FALSE, returned = 0,
    closure = 0
  ),
  baseline_fit(x, K, model = c("sbm", "dcsbm", "scbm", "bbnam"), ...),
  cluster_accuracy(labels, truth),
  relative_error(fit, truth),
  nsbm_study(
    settings = list(), methods = c("moments", "likelihood", "sbm", "dcsbm"),
    replications = 10, generator = nsbm_simulate
  )
)

pinned_methods <- alist(
  augment.nsbm_baseline(x, data = NULL, by = NULL, ...),
  augment.nsbm_clusters(x, data = NULL, by = NULL, ...),
  augment.nsbm_fit(x, data = NULL, by = NULL, ...),
  coef.nsbm_fit(object, ...),
  confint.nsbm_fit(
    object, parm = c("B", "strength", "theta", "lambda"), level = 0.95, ...
  ),
  fitted.nsbm_baseline(object, ...),
  fitted.nsbm_fit(object, ...),
  glance.nominations(x, ...),
  glance.nsbm_baseline(x, ...),
  glance.nsbm_clusters(x, ...),
  glance.nsbm_fit(x, ...),
  glance.nsbm_gof(x, ...),
  glance.nsbm_selection(x, ...),
  logLik.nsbm_fit(object, ...),
  plot.nsbm_clusters(
    x, type = c("embedding", "values"), main = NULL, names = NULL, col = NULL,
    cex = 1, vectors = NULL, ...
  ),
  plot.nsbm_fit(
    x, type = c("network", "adjacency", "strength", "nodes"), main = NULL,
    names = NULL, col = NULL, cex = 1, layout = NULL, level = 0.95, ...,
    by = NULL
  ),
  plot.nsbm_gof(x, ...),
  plot.nsbm_selection(x, ...),
  plot.nsbm_study(
    x, measure = c("accuracy", "relative_error"), along = NULL, ...
  ),
  predict.nsbm_fit(
    object, from = NULL, to = NULL, by = NULL, newdata = NULL, ...,
    type = c("conditional", "marginal")
  ),
  print.nsbm_fit(x, digits = 3, ...),
  print.nsbm_gof(x, digits = 3, ...),
  print.summary.nsbm_fit(x, digits = 3, ...),
  simulate.nsbm_fit(object, nsim = 1, seed = NULL, ...),
  summary.nsbm_fit(object, ...),
  tidy.nominations(x, ...),
  tidy.nsbm_baseline(x, ...),
  tidy.nsbm_clusters(x, ...),
  tidy.nsbm_fit(
    x, parm = "B", conf.int = x$method == "likelihood", conf.level = 0.95, ...
  ),
  tidy.nsbm_gof(x, ...),
  tidy.nsbm_selection(x, ...),
  as.data.frame.nominations(x, row.names = NULL, optional = FALSE, ...),
  as.igraph.nominations(x, ..., dislikes = NULL),
  as.network.nominations(x, ..., dislikes = NULL),
  as_tbl_graph.nominations(x, ..., dislikes = NULL),
  glance.nsbm_comparison(x, ...),
  nobs.nsbm_fit(object, ...),
  plot.nominations(
    x, type = c("network", "adjacency"), main = NULL, names = NULL, col = NULL,
    cex = 1, layout = NULL, by = NULL, ...
  ),
  plot.nsbm_effects(x, level = 0.95, main = NULL, cex = 1, ...),
  print.nsbm_effects(x, digits = 3, level = 0.95, ...),
  residuals.nsbm_fit(object, type = c("response", "pearson"), ...),
  split.nominations(x, f, drop = FALSE, ...),
  subset.nominations(x, subset, ...),
  tidy.nsbm_comparison(x, ...),
  tidy.nsbm_effects(
    x, conf.int = TRUE, conf.level = 0.95, exponentiate = FALSE, ...
  ),
  update.nsbm_fit(object, ...),
  vcov.nsbm_effects(object, ...),
  augment.nsbm_circles(x, data = NULL, by = NULL, ...),
  glance.nsbm_circles(x, ...),
  plot.nsbm_circles(
    x, main = NULL, names = NULL, col = NULL, cex = 1, layout = NULL, ...
  ),
  tidy.nsbm_circles(x, ...),
  plot.nsbm_relations(
    x, main = NULL, names = NULL, col = NULL, cex = 1, layout = NULL, by = NULL,
    ...
  )
)

# The functions that take what users pass through `...`.
pinned_options <- alist(
  moment_options(
    ..., smoothing = c("floor", "add_one"), floor = NULL,
    support = c("any", "all"), lambda_min = -Inf
  ),
  likelihood_options(..., max_sweeps = 200, tolerance = 1e-3, starts = NULL),
  fit_bbnam(
    x, K, ..., reporting_rate = 0.5, draws = 30, burn_in = 20, max_gb = 4
  )
)

called <- function(calls) vapply(calls, function(call) deparse(call[[1]]), "")

test_that("the exports are the pinned ones, and the methods are registered", {
  expect_setequal(
    getNamespaceExports("nsbm"),
    c(called(pinned_functions), "tidy", "glance", "augment")
  )
  registered <- getNamespaceInfo("nsbm", "S3methods")[, 3]
  expect_equal(setdiff(called(pinned_methods), registered), character())
})

test_that("relations, waves and their fits have the methods of a network", {
  methods <- getNamespaceInfo("nsbm", "S3methods")
  verbs <- function(class) sort(methods[methods[, 2] == class, 1])
  for (class in c("nsbm_joint", "nsbm_panel")) {
    expect_equal(verbs(class), setdiff(verbs("nsbm_fit"), "mean_factors"))
  }
  for (class in c("nsbm_relations", "nsbm_waves")) {
    expect_equal(setdiff(verbs("nominations"), verbs(class)), "mean_factors")
  }
})

test_that("arguments keep their names, order and defaults", {
  for (call in c(pinned_functions, pinned_methods, pinned_options)) {
    arguments <- formals(get(deparse(call[[1]]), asNamespace("nsbm")))
    required <- vapply(arguments, deparse1, "") == ""
    arguments[required] <- lapply(names(arguments)[required], as.name)
    names(arguments)[required] <- ""
    expect_equal(deparse1(as.call(c(call[[1]], arguments))), deparse1(call))
  }
})

expect_fields <- function(result, class, fields) {
  testthat::expect_s3_class(result, class)
  fields <- scan(text = fields, what = "", quiet = TRUE)
  testthat::expect_equal(setdiff(fields, names(result)), character())
}

test_that("networks keep their fields", {
  expect_fields(as_nominations(cbind("a", "b")), "nominations", "reading")
  x <- clear_network()
  truth <- "adjacency nodes unobserved set_aside labels B theta lambda rates"
  expect_fields(x, "nominations", c(truth, "popularity format_version"))
  expect_s4_class(x$adjacency, "dgCMatrix")
  expect_fields(x$nodes, "data.frame", "name responded")
  expect_fields(
    with_seed(1, nomination_simulate(40, avg_degree = 5)),
    "nominations", c(truth, "reporting true_network")
  )
  expect_fields(tidy(x), "data.frame", "from to weight")
  expect_fields(
    glance(x), "data.frame",
    "nodes respondents ties self_ties unobserved weight"
  )
})

test_that("fits keep their fields", {
  x <- clear_network()
  shared <- "labels B theta lambda rates popularity no_evidence K communities
    method degree_corrected family network format_version"
  moments <- quiet_fit(x, 2)
  fit <- quiet_fit(x, 2, method = "likelihood")
  expect_fields(
    moments, "nsbm_fit", c(shared, "lambda_identified floored options")
  )
  expect_fields(
    fit, "nsbm_fit", c(
      shared, "membership converged sweeps log_likelihood",
      "evidence weight_power search"
    )
  )
  expect_fields(
    summary(moments), "summary.nsbm_fit",
    "description communities B strength dispersion notes attributes"
  )
  expect_fields(
    with_seed(1, nsbm_gof(fit, nsim = 10)), "nsbm_gof",
    "statistics simulated block_totals verdict level"
  )
  expect_fields(
    tidy(fit), "data.frame",
    "term parameter from to estimate conf.low conf.high"
  )
  expect_fields(
    glance(fit), "data.frame",
    "method degree_corrected family K nodes respondents ties logLik df AIC BIC
    nobs converged returned closure"
  )
  expect_fields(
    augment(fit), "data.frame",
    "name responded .cluster .probability .theta .lambda .sent .received
    .no_evidence"
  )
})

test_that("fits with dependence keep their fields", {
  fit <- with_seed(1, nsbm(clear_network()))
  expect_fields(fit, "nsbm_fit", "membership dependence mechanisms selection")
  expect_named(fit$mechanisms, c("returned", "closure"))
  expect_fields(fit$selection, "nsbm_selection", "K loss dependence plausible")
})

test_that("effects and comparisons keep their fields", {
  fit <- quiet_fit(clear_network(), 2)
  odd <- seq_along(fit$labels) %% 2
  effects <- nomination_effects(fit, ~odd)
  expect_fields(
    effects, "nsbm_effects",
    "coefficients covariance formula terms nobs omitted notes format_version"
  )
  expect_fields(
    tidy(effects), "data.frame",
    "parameter term estimate std.error statistic p.value conf.low conf.high"
  )
  comparison <- compare_labels(fit, odd)
  expect_fields(
    comparison, "nsbm_comparison",
    "adjusted_rand table nobs omitted format_version"
  )
  expect_fields(tidy(comparison), "data.frame", "community group n")
  expect_fields(glance(comparison), "data.frame", "adjusted_rand nobs omitted")
})

test_that("clusters, choices, rivals and studies keep their fields", {
  use_seed(1)
  x <- clear_network()
  expect_fields(
    right_sc(x, 2), "nsbm_clusters",
    "labels embedding singular_values no_evidence K method spherical solver"
  )
  expect_fields(
    select_k(x, 4, repeats = 1), "nsbm_selection",
    "K loss votes method degree_corrected"
  )
  expect_fields(
    baseline_fit(x, 2, "scbm"), "nsbm_baseline",
    "labels rates popularity sender_labels K model"
  )
  expect_fields(
    nsbm_study(list(n = 60, avg_degree = 6), "sbm", 1), "nsbm_study",
    "n avg_degree replication method accuracy relative_error seconds error
    warning seed"
  )
  skip_if_not_installed("sna")
  expect_fields(
    baseline_fit(small_class(), 2, "bbnam", draws = 2, burn_in = 1),
    "nsbm_baseline",
    "labels left_labels symmetric_labels posterior mean error_rates priors"
  )
})

test_that("circles and pooled fits keep their fields", {
  use_seed(1)
  fit <- nsbm(pooled_survey())
  expect_fields(fit, "nsbm_pooled", "labels membership B rates K classes fits")
  expect_fields(fit$classes, "data.frame", "nodes respondents ties K plausible")
  circles <- find_circles(fit)
  expect_fields(circles, "nsbm_circles", "labels K roles community network")
  expect_fields(
    augment(circles), "data.frame",
    ".cluster .circle .role .mutual .sent .received"
  )
  expect_fields(
    tidy(circles), "data.frame", "cluster circle size ties mutual inside"
  )
  expect_fields(
    glance(circles), "data.frame",
    "nodes respondents ties circles inside member bridge fringe isolate"
  )
})

test_that("relations and joint fits keep their fields", {
  use_seed(1)
  x <- clear_relations()
  expect_fields(x$friend, "nominations", "ranks negative")
  expect_fields(tidy(x), "data.frame", "relation from to weight rank")
  fit <- nsbm(x)
  expect_fields(
    fit, "nsbm_joint",
    "K communities labels membership selection fits relations network"
  )
  interval <- "inside estimate std.error conf.low conf.high"
  expect_fields(
    fit$relations, "data.frame",
    c("relation ties direction share own_communities", interval)
  )
  expect_fields(fit$fits$friend$ranks, "data.frame", c("rank ties", interval))
  expect_fields(augment(find_circles(x)), "data.frame", ".dislikes")
})

test_that("fits with homophily keep their fields", {
  use_seed(1)
  x <- clear_network()
  x$nodes$team <- gl(3, 1, nrow(x$nodes))
  fit <- nsbm(x, 2, homophily = ~team)
  expect_fields(fit, "nsbm_fit", "homophily specification")
  expect_named(fit$homophily, c("terms", "categories"))
  expect_fields(
    fit$homophily$terms, "data.frame",
    "term estimate std.error status missing spread rounding"
  )
  expect_fields(
    tidy(fit, "homophily"), "data.frame",
    "term estimate std.error conf.low conf.high"
  )
})

test_that("waves and panels keep their fields", {
  use_seed(1)
  file <- system.file("extdata", "year-group.csv", package = "nsbm")
  x <- as_waves(file, to = 6:11)
  expect_fields(x, "nsbm_waves", "autumn spring")
  expect_fields(tidy(x), "data.frame", "wave from to weight")
  fit <- nsbm(x)
  expect_fields(
    fit, "nsbm_panel",
    "K communities selection labels membership moved steps flows transitions
    changes mechanisms fits no_evidence network"
  )
  expect_named(fit$mechanisms, c("returned", "closure", "kept"),
    ignore.order = TRUE
  )
  expect_fields(
    fit$steps, "data.frame", "stayed left joined estimate conf.low conf.high"
  )
  expect_fields(fit$changes, "data.frame", "term before after estimate p.value")
  expect_fields(
    augment(fit), "data.frame", "name wave .status .cluster .probability .moved"
  )
})
