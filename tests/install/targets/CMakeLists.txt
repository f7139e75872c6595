# Every CMake target that has been released can still be linked.
cmake_minimum_required(VERSION 3.25)
project(targets LANGUAGES CXX)

find_package(polyc 0.1 REQUIRED)
set(released
  analysis cedilha compiler driver frontend gr8 grace interpreter ir ir_text ist languages lpis mml
  passes stack support text vm x86)
list(TRANSFORM released PREPEND polyc::)
file(WRITE ${PROJECT_BINARY_DIR}/main.cpp "int main() {}\n")
add_executable(targets ${PROJECT_BINARY_DIR}/main.cpp)
target_link_libraries(targets PRIVATE ${released})
