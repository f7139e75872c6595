polyc_library(cedilha USES polyc::frontend)
