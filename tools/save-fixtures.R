# Stores a result of each class in tests/testthat/fixtures, with what it says
# today, for test-format-version.R: Rscript tools/save-fixtures.R

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "setup.R"))
install_nsbm(suggests = TRUE)
library(nsbm)

set.seed(1)
simulated <- nsbm_simulate(40, K = 2, lambda_spread = 0.5, avg_degree = 12)
answers <- as.matrix(simulated$adjacency)
answers[1L, ] <- NA
answers[2L, 3:4] <- NA
network <- as_nominations(
  answers,
  nodes = data.frame(name = rownames(answers), year = rep(9:10, 20))
)
friends <- nomination_simulate(
  40, 2, 0.03,
  avg_degree = 5, returned = 0.3, closure = 0.3
)
friends$nodes$year <- network$nodes$year
fits <- list(
  moments = nsbm_fit(network, 2, method = "moments"),
  corrected = nsbm_fit(network, 2, NULL, "moments", degree_corrected = TRUE),
  likelihood = nsbm_fit(network, 2, method = "likelihood"),
  dependent = nsbm(friends),
  partly_known = nsbm(friends, labels = replace(friends$labels, 1:10, NA))
)
results <- c(fits, list(
  network = network, simulated = simulated,
  survey = nomination_simulate(40, K = 2, avg_degree = 12, max_names = 5),
  clusters = right_sc(network, 2), selection = select_k(network, 4, "model"),
  summary = summary(fits$moments), gof = nsbm_gof(fits$moments, nsim = 20),
  dependent_selection = fits$dependent$selection,
  dependent_summary = summary(fits$dependent),
  dependent_gof = nsbm_gof(fits$dependent, nsim = 20),
  effects = nomination_effects(fits$dependent, ~year),
  comparison = compare_labels(fits$dependent, "year"),
  baseline = baseline_fit(network, 2, "scbm"),
  bbnam = baseline_fit(network, 2, "bbnam"),
  study = nsbm_study(
    list(n = 40, K = 2, avg_degree = 6, beta = c(0.1, 0.3)), "sbm", 2
  )
))
pupils <- read.csv(system.file("extdata", "year-group.csv", package = "nsbm"))
waves <- as_waves(pupils, to = list(friend = 6:11, dislike = 12:13))
ranked <- as_nominations(
  pupils,
  to = 6:11, layer = c(wave = "autumn"), rank = TRUE
)
classes <- as_nominations(
  merge(as.data.frame(friends), data.frame(class = c("7a", "7b"))),
  from = "from", to = "to", within = "class"
)
twice <- merge(pupils, data.frame(school = c("north", "south")))
schools <- as_waves(twice, to = 6:11, within = "school")
surveys <- list(
  alike = nsbm(ranked, homophily = ~sex), pooled = nsbm(classes),
  joint = nsbm(waves$autumn), panel = nsbm(waves),
  pooled_panel = nsbm(schools), spanning = nsbm(schools$autumn, labels = "sex")
)
results <- c(results, surveys, list(
  ranked = ranked, relations = waves$autumn, waves = waves,
  circles = find_circles(fits$dependent),
  by_wave = compare_labels(surveys$panel, "sex"),
  joint_summary = summary(surveys$joint), panel_summary = summary(surveys$panel)
))
said <- list(
  surveys = lapply(results[c(names(surveys), "circles")], function(result) {
    list(tidy = tidy(result), augment = augment(result))
  }),
  homophily = tidy(surveys$alike, "homophily"),
  means = lapply(fits, predict, from = "5", to = c("6", "40")),
  strength = lapply(fits, connection_strength),
  intervals = confint(fits$likelihood, "B"),
  dependent_intervals = confint(fits$dependent, "B"),
  tables = lapply(results[c("effects", "comparison", "dependent_gof")], tidy)
)

file <- file.path(
  project_root(), "tests", "testthat", "fixtures",
  paste0("format-", network$format_version, "-", packageVersion("nsbm"), ".rds")
)
if (file.exists(file)) stop("This release has its fixture already.")
saveRDS(list(results = results, said = said), file, compress = "xz")
