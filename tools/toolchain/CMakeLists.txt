polyc_library(toolchain USES polyc::compiler polyc::system)
