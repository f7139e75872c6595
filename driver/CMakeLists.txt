find_package(CLI11 REQUIRED)

file(GLOB tools CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/tools
  ${PROJECT_SOURCE_DIR}/tools/*/CMakeLists.txt)
list(TRANSFORM tools REPLACE "(.*)/CMakeLists.txt" "polyc::\\1")
list(REMOVE_ITEM tools polyc::playground) # It is a page, not a command.
polyc_library(driver USES polyc::compiler polyc::system ${tools})
target_link_libraries(polyc_driver PRIVATE $<BUILD_INTERFACE:CLI11::CLI11>)
target_compile_definitions(polyc_driver INTERFACE
  "$<INSTALL_INTERFACE:POLYC_RUNTIME_FOLDER=\"$<INSTALL_PREFIX>/lib/polyc\">")
# CLI11 is slow to optimise, but at -O0 it takes a fifth of the time of a short compilation.
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS POLYC_VERSION="${PROJECT_VERSION}"
  COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)

add_executable(polyc main/main.cpp)
target_compile_options(polyc PRIVATE ${POLYC_WARNINGS})
target_link_libraries(polyc PRIVATE polyc::driver polyc::languages)
add_dependencies(polyc rts)

# To load shared libraries takes longer than to compile a short program, so where the system has
# static ones, polyc uses those.
if(NOT POLYC_SANITIZE AND NOT DEFINED POLYC_STATIC)
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_LINK_OPTIONS -static)
  set(CMAKE_REQUIRED_QUIET ON)
  check_cxx_source_compiles("#include \"${PROJECT_SOURCE_DIR}/cmake/fmt.cpp\"
    int main() { return fmt::format(\"{}\", 0.5).empty(); }" POLYC_STATIC)
endif()
if(POLYC_STATIC)
  set_target_properties(polyc PROPERTIES POLYC_STATIC ON)
  target_sources(polyc PRIVATE ${PROJECT_SOURCE_DIR}/cmake/fmt.cpp)
  target_link_options(polyc PRIVATE -static)
endif()

foreach(name gr8 mml)
  add_custom_command(TARGET polyc POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E create_symlink polyc $<TARGET_FILE_DIR:polyc>/${name} VERBATIM)
endforeach()
# Only polyc itself knows its lexers' vocabularies, from which the editors' syntax files are made.
add_custom_command(TARGET polyc POST_BUILD
  COMMAND polyc lsp --write-syntax ${PROJECT_BINARY_DIR}/editors VERBATIM)
