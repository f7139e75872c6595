polyc_library(gr8 USES polyc::ist)
