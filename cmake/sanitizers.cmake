# Builds for finding faults, with clang.
option(POLYC_SANITIZE "Build with AddressSanitizer, UBSan and checked containers" OFF)
option(POLYC_FUZZ "With POLYC_SANITIZE, add the coverage that guides libFuzzer" OFF)
if(POLYC_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only")
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
# Apart from the tests' build, since it makes both compiling and running much slower.
if(POLYC_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
