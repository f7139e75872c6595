polyc_library(ir_text USES polyc::ir)
