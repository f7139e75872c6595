find_package(Catch2 2 REQUIRED)

add_library(catch_main OBJECT unit/main.cpp)
target_compile_options(catch_main PRIVATE -O0)
target_link_libraries(catch_main PUBLIC Catch2::Catch2)

get_property(libraries GLOBAL PROPERTY POLYC_LIBRARIES)
file(GLOB unit_sources CONFIGURE_DEPENDS unit/*_test.cpp)
add_executable(unit_tests ${unit_sources})
# The tests' own code does little, and Catch2 is slow to optimise.
target_compile_options(unit_tests PRIVATE ${POLYC_WARNINGS} -O0)
target_compile_definitions(unit_tests PRIVATE
  POLYC_SOURCE_DIR="${PROJECT_SOURCE_DIR}" POLYC_BINARY="$<TARGET_FILE:polyc>"
  $<$<BOOL:${POLYC_SANITIZE}>:POLYC_SANITIZE>)
target_link_libraries(unit_tests PRIVATE ${libraries} polyc::playground catch_main)
# polyc with shared libraries, for the test that replaces some of their functions.
add_executable(polyc-shared ../driver/main/main.cpp)
target_link_libraries(polyc-shared PRIVATE polyc::driver polyc::languages)
add_dependencies(unit_tests polyc polyc-shared)
add_test(NAME unit COMMAND unit_tests)

# The time limit is only there to end a hang. Sanitized code is slow, so it gets fewer settings.
set(suite_flags --timeout 120)
if(POLYC_SANITIZE)
  list(APPEND suite_flags --levels 2)
endif()
add_test(NAME programs COMMAND polyc test --verify ${suite_flags} ${CMAKE_CURRENT_SOURCE_DIR}/programs)
if(NOT POLYC_SANITIZE)
  add_test(NAME programs-yasm COMMAND polyc test --assembler yasm --backends x86,x86-64 --levels 0,2
           ${suite_flags} ${CMAKE_CURRENT_SOURCE_DIR}/programs ${PROJECT_SOURCE_DIR}/examples)
endif()
add_test(NAME examples COMMAND polyc test --verify ${suite_flags} ${PROJECT_SOURCE_DIR}/examples)

file(GLOB parts CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(part IN LISTS parts)
  cmake_path(GET part PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
