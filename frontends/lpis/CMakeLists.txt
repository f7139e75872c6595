polyc_library(lpis USES polyc::frontend)
