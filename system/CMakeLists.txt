polyc_library(system USES polyc::support)
