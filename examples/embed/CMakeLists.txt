# A program that has the compiler inside it, built against an installed polyc. See docs/library.md.
cmake_minimum_required(VERSION 3.25)
project(embed LANGUAGES CXX)

find_package(polyc REQUIRED)
add_executable(embed main.cpp)
target_link_libraries(embed PRIVATE polyc::compiler)
