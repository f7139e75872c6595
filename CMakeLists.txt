cmake_minimum_required(VERSION 3.25)
project(polyc VERSION 0.1.0 DESCRIPTION "A compiler framework for five teaching languages" LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE -O2) # Assertions stay on: a stop is better than wrong code.
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(fmt REQUIRED)
find_package(Boost 1.74 REQUIRED)
include(cmake/libraries.cmake)
enable_testing()

foreach(folder support runtime/text runtime/native runtime/vm ir ir/analysis ir/passes ir/interpreter frontends backends/x86 backends/vm driver tests)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
add_subdirectory(packaging)
