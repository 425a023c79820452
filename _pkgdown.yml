template:
  bootstrap: 5

reference:
  - title: Get data in
    contents:
      - read_nominations
      - as_nominations
      - print.nominations
      - plot.nominations
      - subset.nominations
      - trim_nominations
      - faculty_hiring
  - title: Find communities
    contents:
      - right_sc
      - select_k
      - plot.nsbm_clusters
      - plot.nsbm_selection
  - title: Fit the model
    contents:
      - nsbm
      - nsbm_fit
      - summary.nsbm_fit
      - connection_strength
      - confint.nsbm_fit
      - predict.nsbm_fit
      - residuals.nsbm_fit
      - update.nsbm_fit
      - nsbm_gof
      - print.nsbm_gof
  - title: Several relations
    contents:
      - as_relations
      - subset.nsbm_relations
      - nsbm_joint
      - plot.nsbm_joint
  - title: Several waves
    contents:
      - as_waves
      - subset.nsbm_waves
      - nsbm_panel
      - plot.nsbm_panel
  - title: Circles of friends
    contents:
      - find_circles
      - tidy.nsbm_circles
      - plot.nsbm_circles
  - title: Ask questions
    contents:
      - compare_labels
      - nomination_effects
      - tidy.nsbm_effects
  - title: Report
    contents:
      - as_communities
      - plot.nsbm_fit
      - tidy.nsbm_fit
      - tidy.nsbm_clusters
  - title: Simulate
    contents:
      - nsbm_simulate
      - nomination_simulate
      - simulate.nsbm_fit
  - title: Compare methods
    contents:
      - baseline_fit
      - cluster_accuracy
      - relative_error
      - nsbm_study
      - plot.nsbm_study
  - title: Options and limits
    contents:
      - nsbm-package

articles:
  - title: Use
    navbar: ~
    contents:
      - reading
      - classrooms
      - school
      - relations
      - questions
  - title: Evidence
    navbar: Evidence
    contents:
      - methods
      - accuracy
      - performance
      - business-schools
      - simulation-study
      - compared-with-sna
