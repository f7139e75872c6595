polyc_library(interpreter USES polyc::ir polyc::text)
