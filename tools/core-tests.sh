# Sourced for `core_tests`, the pattern of the tests that reach the C++ core.
core_tests='^(embedding|core|estimate-.*|model-.*|search.*'
core_tests+='|fit-properties|joint-fit|panel-fit|ranks|circles|effects|gof'
core_tests+='|homophily|likelihood|moments|sample-ties'
core_tests+='|sparse|spectral)$'
