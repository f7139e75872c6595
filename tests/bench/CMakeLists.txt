# The benchmark's kernels at their small sizes, as a suite of links.
file(GLOB kernels CONFIGURE_DEPENDS *.gr8 *.mml *.ced *.lpis *.grc *.small.* large/*
     arrays/*.gr8 arrays/*.mml arrays/*.ced arrays/*.lpis arrays/*.grc arrays/*.small.*)
file(REMOVE_RECURSE ${CMAKE_CURRENT_BINARY_DIR}/kernels)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/kernels)
foreach(file IN LISTS kernels)
  cmake_path(GET file FILENAME name)
  string(REPLACE ".small." "." name ${name})
  file(CREATE_LINK ${file} ${CMAKE_CURRENT_BINARY_DIR}/kernels/${name} SYMBOLIC)
endforeach()
if(NOT POLYC_SANITIZE)
  add_test(NAME kernels COMMAND polyc test --verify ${suite_flags} kernels)
endif()
