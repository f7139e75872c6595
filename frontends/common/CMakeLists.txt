polyc_library(frontend USES polyc::ir polyc::support Boost::boost)
