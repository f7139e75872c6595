polyc_library(vm USES polyc::support polyc::text)
target_compile_options(polyc_vm PRIVATE -ffp-contract=off)

# Left to itself, GCC merges the jumps that end the operations into one, which predicts badly.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set_source_files_properties(executor.cpp PROPERTIES
    COMPILE_FLAGS "--param=max-goto-duplication-insns=64")
endif()
