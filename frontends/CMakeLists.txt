add_subdirectory(common)
add_subdirectory(ist)

set(languages gr8 mml cedilha lpis grace)
foreach(language IN LISTS languages)
  add_subdirectory(${language})
endforeach()
list(TRANSFORM languages PREPEND polyc::)
polyc_library(languages USES polyc::frontend ${languages})
