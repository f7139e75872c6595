# Embeds the pages' HTML, CSS and JavaScript in polyc. This folder's CMakeLists.txt includes this
# file, and the build then runs it as a script to write the C++ that holds them.

if(CMAKE_SCRIPT_MODE_FILE)
  set(rows "")
  foreach(asset IN LISTS ASSETS)
    cmake_path(GET asset FILENAME name)
    file(READ ${asset} text)
    # The scripts are modules, for the playground's bundler and the type checker. A page of polyc
    # puts them one after another in a single scope, where they need no imports or exports.
    if(name MATCHES "\\.js$")
      string(REGEX REPLACE "\nimport [^;]*;" "" text "${text}")
      string(REPLACE "\nexport " "\n" text "${text}")
    endif()
    string(APPEND rows "    if (name == \"${name}\")\n        return R\"asset(${text})asset\";\n")
  endforeach()
  file(WRITE ${OUTPUT} "#include \"tools/views/assets.hpp\"\n\n"
    "std::string_view polyc::views::asset(std::string_view name) {\n${rows}    return {};\n}\n")
  return()
endif()

file(GLOB assets CONFIGURE_DEPENDS assets/* explain/assets/* compare/assets/*)
add_custom_command(
  OUTPUT assets.cpp
  COMMAND ${CMAKE_COMMAND} "-DASSETS=${assets}" -DOUTPUT=assets.cpp -P ${CMAKE_CURRENT_LIST_FILE}
  DEPENDS ${assets} ${CMAKE_CURRENT_LIST_FILE}
  VERBATIM)
target_sources(polyc_views PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
