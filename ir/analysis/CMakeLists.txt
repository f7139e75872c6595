polyc_library(analysis USES polyc::ir)
