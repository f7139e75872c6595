polyc_library(suites USES polyc::compiler polyc::system polyc::toolchain polyc::transpiler)
