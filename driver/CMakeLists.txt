find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

polyc_library(driver FOLDERS test generate views explain compare
  USES polyc::ir_text polyc::passes polyc::interpreter polyc::x86 polyc::stack polyc::vm
       polyc::system)
target_link_libraries(polyc_driver PRIVATE
  $<BUILD_INTERFACE:CLI11::CLI11> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_definitions(polyc_driver INTERFACE
  "$<INSTALL_INTERFACE:POLYC_RUNTIME_FOLDER=\"$<INSTALL_PREFIX>/lib/polyc\">")
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS POLYC_VERSION="${PROJECT_VERSION}")
# CLI11 and the JSON library are slow to optimise, and these files give them little to do.
set_source_files_properties(
  command_line.cpp json_diagnostic.cpp views/page.cpp explain/explain.cpp compare/compare.cpp
  PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
include(views/assets.cmake)

add_executable(polyc main/main.cpp)
target_compile_options(polyc PRIVATE ${POLYC_WARNINGS})
target_link_libraries(polyc PRIVATE polyc::driver polyc::languages)
add_dependencies(polyc rts)
foreach(name gr8 mml)
  add_custom_command(TARGET polyc POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E create_symlink polyc $<TARGET_FILE_DIR:polyc>/${name} VERBATIM)
endforeach()
