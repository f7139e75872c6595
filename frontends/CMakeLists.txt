# g++ joins the two registers of a `Node` into a vector through memory, which stalls every call.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)

add_subdirectory(common)
add_subdirectory(ist)

set(languages gr8 mml cedilha lpis grace)
foreach(language IN LISTS languages)
  add_subdirectory(${language})
endforeach()
list(TRANSFORM languages PREPEND polyc::)
polyc_library(languages USES polyc::frontend ${languages})
