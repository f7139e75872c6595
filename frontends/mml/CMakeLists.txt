polyc_library(mml USES polyc::ist)
