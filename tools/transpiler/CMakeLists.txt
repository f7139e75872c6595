polyc_library(transpiler FOLDERS analysis rewrites writers USES polyc::compiler)
