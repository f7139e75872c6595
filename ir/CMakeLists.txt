polyc_library(ir FOLDERS text USES polyc::support)
