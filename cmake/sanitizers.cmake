# -DPOLYC_SANITIZE=ON, with clang: AddressSanitizer, UBSan, checked containers, and the coverage
# that guides libFuzzer.
option(POLYC_SANITIZE "Build with sanitizers, for tests and fuzzing" OFF)
if(POLYC_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only")
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_compile_options(-fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
