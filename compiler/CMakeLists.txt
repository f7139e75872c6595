polyc_library(compiler
  USES polyc::languages polyc::ir_text polyc::passes polyc::interpreter polyc::x86 polyc::stack
       polyc::vm)
polyc_use_json(compiler json_diagnostic.cpp)
