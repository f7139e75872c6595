polyc_library(generator USES polyc::compiler polyc::transpiler)
