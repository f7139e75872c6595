polyc_library(stack USES polyc::ir polyc::support)
