# A compiler for Pico, built against an installed polyc. docs/new-language.md walks through it.
cmake_minimum_required(VERSION 3.25)
project(pico LANGUAGES CXX)

find_package(polyc REQUIRED)
find_program(RE2C re2c REQUIRED)

add_custom_command(
  OUTPUT lexer.cpp
  COMMAND ${RE2C} -W -o lexer.cpp ${PROJECT_SOURCE_DIR}/lexer.re
  DEPENDS lexer.re
  VERBATIM)
add_executable(pico main.cpp grammar.cpp checker.cpp ${PROJECT_BINARY_DIR}/lexer.cpp)
target_include_directories(pico PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(pico PRIVATE polyc::driver polyc::frontend polyc::languages)

enable_testing()
add_test(NAME programs COMMAND pico test ${PROJECT_SOURCE_DIR}/programs)
