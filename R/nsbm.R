#' Find the communities of a survey
#'
#' The call to start with. It fits the nomination stochastic block model by
#' likelihood, with a popularity for each node, to the names that are fresh.
#' Real friends also return each other's names, and name their friends' friends.
#' A model that ignores that takes every circle of friends for a community, and
#' is far too sure of it.
#'
#' Only a fresh name, one that copies no other tie, tells of the communities. So
#' each tie counts by its chance of being fresh. `B`, theta, lambda and the
#' rates still describe all ties, and their intervals are wider. Where hardly
#' any name is copied, the fit is close to that of [nsbm_fit()] with
#' `method = "likelihood"` and `degree_corrected = TRUE`.
#'
#' After the same [set.seed()], the same names and ties give the same fit, in
#' whatever order the nodes are listed.
#'
#' `vignette("nsbm")` is the place to start. `vignette("methods")` has the
#' model, and `vignette("accuracy")` how well it does.
#' For the package's limits on size and its options, such as the number of
#' threads, see [nsbm-package].
#'
#' @section The number of communities:
#' Without `K`, [select_k()] chooses it by the evidence. `K = 1` means that none
#' could be shown beyond friends of friends and popularity; [find_circles()]
#' still finds the circles. Small networks often support several numbers about
#' equally, and `print()` then names them.
#'
#' A `K` that you give is weighed against smaller numbers. If the ties show
#' fewer communities, the fit warns (class `nsbm_warning_empty`). The labels are
#' then its best guess at `K`, and some communities may be empty. A node has
#' even chances of the communities that the ties cannot tell apart, and the
#' intervals of `B` between those hold 1.
#'
#' @section Labels that are known for some:
#' The fit checks on the known nodes whether your labels are what divides the
#' ties. As far as they are not, the others' probabilities fall towards the
#' labels' shares, and the intervals of `B` widen to what the ties among the
#' known nodes allow. A group without a known member gets even chances. With few
#' known labels, two communities could be swapped, and `$membership` shows that
#' too. All this takes the known nodes as typical of the rest.
#'
#' @section Homophily:
#' `homophily = ~ sex + race` multiplies the chance of a name by a ratio for
#' each term. Each is net of the others, of popularity and of the communities,
#' and the communities are those that lie beyond the attributes. `K = 1` gives
#' homophily alone. The ratios describe all names; since some are copies,
#' people's own choices are more selective.
#' * **A factor**, text or logical gives the ratio for the same category. With
#'   three or more, each also has its own, shrunk towards that. `sex:race` means
#'   the same in both. Write `factor(race)` if numbers stand for categories.
#' * **A number** gives the ratio for a unit of absolute difference. It is
#'   rounded to at most 64 values, or to fewer if there are several numbers.
#' * **A missing value**, or blank text, keeps its node in the fit. The search
#'   for communities infers it from the node's ties. In the ratios that you see,
#'   its pairs get the mean over the values that others have.
#' * **An attribute that coincides with the communities** cannot be told from
#'   `B`. It gets `NA`, and a warning of class `nsbm_warning_identification`.
#'
#' Each sender's ratios are scaled to average 1, so theta, the rates and the
#' strengths are net of homophily. Pooled classes each have their own ratios in
#' `$fits`, and the fit reports those that suit all at once. Read them with
#' `print()`, `tidy(fit, "homophily")` or `plot(fit, "homophily")`, and see
#' `vignette("school")`.
#'
#' @section Relations, ranks and waves:
#' Give it the result of [as_relations()] to fit several questions together:
#' see [nsbm_joint]. In a network that was read with `rank`, each rank follows
#' `B` to a power of its own, so first choices may keep to a community that
#' later ones ignore. Where over half of all pairs are ranked, only the earlier
#' half are ties. For a repeated survey, give it the result of [as_waves()]: see
#' [nsbm_panel]. `vignette("relations")` shows all three.
#'
#' @section Classrooms:
#' In a single class no test can tell a group from friends of friends. So the
#' smaller the network, the less a shared friend is held against a tie, and
#' below about 70 nodes `print()` says that friends of friends alone could have
#' made the groups.
#'
#' A network that was read with `within` pools classes, or schools, between
#' which no tie is possible. Each is fitted by itself, exactly as it would be
#' alone after the same [set.seed()], and in parallel under a [future::plan()].
#' `K` is then the number in each class. The result is one fit, also of class
#' `nsbm_pooled`, whose `$K` counts all communities. They are named as in
#' `"7b:2"`. Its `B`, `rates` and `membership` are sparse matrices, with 0
#' across classes; `as.matrix()` makes ordinary ones. It also has:
#' * `classes`: a row for each class, with its `K` and, if that was chosen, the
#'   `plausible` numbers.
#' * `fits`: the fit of each class that has a tie.
#'
#' Given `labels` that span the classes, such as sex, have one `B` for all of
#' them, and a fit like that of one network. A name is still set against those
#' in the sender's class alone. Labels that each lie in one class are fitted
#' class by class, and listed in the classes' order. See
#' `vignette("classrooms")`.
#'
#' @section Kinds of network:
#' * **Weighted.** Returns and shared friends are judged by who names whom. A
#'   tie's weight then scales what it counts for, as in [nsbm_fit()].
#' * **Undirected.** Every tie is seen from both ends, so nearly half the names
#'   are reported as returns, and each pair counts once.
#' * **Capped.** The labels take each node's number of names as given, so a cap
#'   needs no correction. [simulate()][simulate.nsbm_fit] never exceeds it.
#' * **Non-respondents** are placed by who names them. The names that they would
#'   have returned, or led others to, are unseen, so both shares come out lower.
#' * **Unseen people** did not answer and were named by nobody, in any relation
#'   or wave. The fit is exactly as without them, and lists them in `$unseen`.
#'   They keep their rows, with the label `NA`, and no tie is expected to go to
#'   them.
#' * **Isolates** answered, but have no tie. They have the communities' shares
#'   as probabilities, and are taken as average members of the largest in lambda
#'   and popularity. `B` is as without them.
#' * **Hubs** name most nodes or are named by most, with over ten times the mean
#'   number of names. Their ties say nothing about the communities, and they are
#'   labelled like isolates. A lesser hub that belongs nowhere may get a
#'   community to itself.
#' * **Dense.** From about ten fresh names a node, most ties lie in triangles,
#'   and the share of friends of friends comes out far too low. If over half of
#'   all pairs are tied it is reported as 0.
#'
#' @inheritParams nsbm_fit
#' @param K The number of communities, at most 1,000. By default it is chosen.
#' @param labels Known communities: numbers, a factor, text, a result that holds
#'   `$labels`, or the name of a node attribute. Values with node names are
#'   matched by name. Nodes that those lack, such as newcomers since an earlier
#'   fit, are placed by their ties, as are those whose label is `NA` or blank.
#'   Communities keep your names, in the order of the factor's levels or else
#'   sorted, so that the `B` of two fits can be subtracted. Levels that no node
#'   has are dropped.
#' @param ... `starts`, `max_sweeps` and `tolerance`, which [nsbm_fit()]
#'   describes; or `degree_corrected = FALSE` or `dependence = FALSE`.
#' @return An `nsbm_fit`, with the fields that [nsbm_fit()] lists. Those to read
#'   first are:
#'   * `K`, `labels`, and `membership`, the probability of each label.
#'   * `mechanisms`: the shares of names that are `returned` and that go to
#'     friends of friends (`closure`), beyond what the communities and
#'     popularity explain. They are estimates, and the second runs low. Of the
#'     two ties of a mutual pair only the later can be a return.
#'   * `homophily`: if asked for, two data frames. `terms` has each term's log
#'     ratio as `estimate`, its `std.error`, its `status`, the nodes whose value
#'     is `missing`, and for a number its `spread` (standard deviation) and mean
#'     `rounding`. `categories` has the categories' own log ratios.
#'   * `ranks`: if the names have any, a row for each `rank`, with its `ties`,
#'     the share `inside` the communities, and its power as `estimate`, with a
#'     `std.error` and a 95% interval. All names together have the power 1.
#'   * `selection`: if `K` was chosen, the result of [select_k()].
#'
#'   For several relations, an [nsbm_joint], and for waves an [nsbm_panel].
#' @seealso [summary.nsbm_fit()], [plot.nsbm_fit()] and [tidy.nsbm_fit()] to
#'   read the fit; [compare_labels()] for what the communities are;
#'   [nomination_effects()], not `$lambda` or `$theta`, for who names
#'   differently; [nsbm_gof()] to check it; [as_communities()] to hand it over.
#' @examples
#' set.seed(1)
#' x <- nomination_simulate(
#'   n = 300, beta = 0.05, avg_degree = 7, returned = 0.3, closure = 0.3
#' )
#' fit <- nsbm(x)
#' fit
#' cluster_accuracy(fit, x)
#'
#' # The year of the first fifty is unknown.
#' year <- factor(x$labels, labels = c("first", "second", "third"))
#' x$nodes$year <- replace(year, 1:50, NA)
#' head(nsbm(x, labels = "year")$membership)
#'
#' # Here sex plays no part, so the ratio is near 1.
#' x$nodes$sex <- sample(c("girl", "boy"), 300, replace = TRUE)
#' tidy(nsbm(x, K = 3, homophily = ~sex), "homophily")
#' @export
nsbm <- function(x, K = NULL, labels = NULL, ..., homophily = NULL) {
  model <- survey_model(list(...), homophily)
  x <- networks_to_fit(x, model$method)
  with_call(fit_model(x, K, labels, model), match.call())
}
