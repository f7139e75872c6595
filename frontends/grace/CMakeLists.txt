polyc_library(grace USES polyc::frontend)
