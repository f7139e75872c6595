polyc_library(ist USES polyc::frontend)
