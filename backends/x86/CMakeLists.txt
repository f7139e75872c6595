polyc_library(x86 FOLDERS select allocate final print USES polyc::ir polyc::analysis)
