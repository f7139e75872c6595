polyc_library(x86 FOLDERS select allocate final print encode elf USES polyc::ir polyc::analysis)
