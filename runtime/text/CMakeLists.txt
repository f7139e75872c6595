polyc_library(text)
target_compile_options(polyc_text PRIVATE -ffp-contract=off)
