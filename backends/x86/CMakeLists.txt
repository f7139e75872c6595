polyc_library(x86 FOLDERS select allocate final print encode elf debug USES polyc::ir polyc::analysis)
