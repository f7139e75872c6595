polyc_library(ir USES polyc::support)
