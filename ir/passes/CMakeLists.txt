polyc_library(passes USES polyc::analysis)
