polyc_library(generator USES polyc::compiler)
