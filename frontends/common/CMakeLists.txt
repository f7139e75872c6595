polyc_library(frontend FOLDERS ../checked ../lowering ../warnings
  USES polyc::ir polyc::support Boost::boost)
