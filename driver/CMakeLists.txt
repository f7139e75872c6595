find_package(CLI11 REQUIRED)

file(GLOB tools CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/tools
  ${PROJECT_SOURCE_DIR}/tools/*/CMakeLists.txt)
list(TRANSFORM tools REPLACE "(.*)/CMakeLists.txt" "polyc::\\1")
list(REMOVE_ITEM tools polyc::playground) # It is a page, not a command.
polyc_library(driver USES polyc::compiler polyc::system ${tools})
target_link_libraries(polyc_driver PRIVATE $<BUILD_INTERFACE:CLI11::CLI11>)
target_compile_definitions(polyc_driver INTERFACE
  "$<INSTALL_INTERFACE:POLYC_RUNTIME_FOLDER=\"$<INSTALL_PREFIX>/lib/polyc\">")
# CLI11 is slow to optimise, and has little to do.
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS POLYC_VERSION="${PROJECT_VERSION}"
  COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

add_executable(polyc main/main.cpp)
target_compile_options(polyc PRIVATE ${POLYC_WARNINGS})
target_link_libraries(polyc PRIVATE polyc::driver polyc::languages)
add_dependencies(polyc rts)
foreach(name gr8 mml)
  add_custom_command(TARGET polyc POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E create_symlink polyc $<TARGET_FILE_DIR:polyc>/${name} VERBATIM)
endforeach()
# Only polyc itself knows its lexers' vocabularies, from which the editors' syntax files are made.
add_custom_command(TARGET polyc POST_BUILD
  COMMAND polyc lsp --write-syntax ${PROJECT_BINARY_DIR}/editors VERBATIM)
