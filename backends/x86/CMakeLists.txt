polyc_library(x86 FOLDERS select allocate print USES polyc::ir polyc::analysis)
