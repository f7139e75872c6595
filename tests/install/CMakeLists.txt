# Sanitized libraries link only into sanitized programs, and the plain build already tests this.
if(NOT POLYC_SANITIZE)
  add_test(NAME install
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR}
            -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER})
endif()
