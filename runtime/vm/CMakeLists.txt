polyc_library(vm USES polyc::support polyc::text)
target_compile_options(polyc_vm PRIVATE -ffp-contract=off)
