# Sourced for `core_tests`, the pattern of the tests that reach the C++ core.
core_tests='^(cluster-rows|copy-names|core|estimate-.*|model-.*|search.*'
core_tests+='|fit-properties|joint-fit|panel-fit|ranks|circles|effects|gof'
core_tests+='|homophily|input-slots|likelihood|moments|sample-ties'
core_tests+='|sparse-algebra|spectral|svd)$'
