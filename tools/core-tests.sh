# Sourced for `core_tests`, the pattern of the tests that reach the C++ core.
core_tests='^(embedding|core|estimate-.*|model-.*|search.*|doubt.*|propagate'
core_tests+='|survey.*|weights.*|fit-properties|joint-fit|panel-fit|ranks'
core_tests+='|circles|effects|gof|homophily.*|likelihood|moments|sample-ties'
core_tests+='|sparse|spectral)$'
