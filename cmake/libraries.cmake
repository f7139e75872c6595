# How every folder of polyc becomes a library.

find_program(RE2C re2c REQUIRED)

set(POLYC_WARNINGS -Wall -Wextra -Wshadow -Werror)
include(${CMAKE_CURRENT_LIST_DIR}/sanitizers.cmake)

# polyc_library(NAME [UNINSTALLED] [FOLDERS sub...] [USES library...])
#
# Makes polyc::NAME from the .cpp and .re files of the current folder and of FOLDERS. USES lists
# all that it may call, so an include against the layering fails to link. An UNINSTALLED
# library is no part of the program polyc or of its package.
function(polyc_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg UNINSTALLED "" "FOLDERS;USES")
  list(TRANSFORM arg_FOLDERS APPEND "/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS *.cpp ${arg_FOLDERS})
  file(GLOB lexers CONFIGURE_DEPENDS *.re)
  foreach(lexer IN LISTS lexers)
    cmake_path(GET lexer STEM stem)
    add_custom_command(
      OUTPUT ${stem}.cpp
      COMMAND ${RE2C} -W -Werror --no-debug-info --no-generation-date -o ${stem}.cpp ${lexer}
      DEPENDS ${lexer}
      VERBATIM)
    list(APPEND sources ${CMAKE_CURRENT_BINARY_DIR}/${stem}.cpp)
  endforeach()

  add_library(polyc_${name} STATIC ${sources})
  add_library(polyc::${name} ALIAS polyc_${name})
  set_target_properties(polyc_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(polyc_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_features(polyc_${name} PUBLIC cxx_std_20)
  target_compile_options(polyc_${name} PRIVATE ${POLYC_WARNINGS})
  target_link_libraries(polyc_${name} PUBLIC ${arg_USES})
  if(POLYC_SANITIZE)
    # Its build reads every header afresh, and so shows an include that is missing.
  elseif(name STREQUAL "support")
    target_precompile_headers(polyc_support PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp)
  elseif(arg_USES)
    target_precompile_headers(polyc_${name} REUSE_FROM polyc_support)
  endif()
  if(NOT arg_UNINSTALLED)
    set_property(GLOBAL APPEND PROPERTY POLYC_LIBRARIES polyc_${name})
  endif()
endfunction()

# polyc_use_json(NAME FILE...)
#
# Lets these files of polyc::NAME use nlohmann-json. It is slow to optimise and they give it little
# to do, so they are built at -O0, except for the playground, where size counts.
function(polyc_use_json name)
  target_link_libraries(polyc_${name} PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  if(NOT EMSCRIPTEN)
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
  endif()
endfunction()

# polyc_native_only(FILE...)
#
# Leaves these files of the current folder out of the playground, which has no use for them.
function(polyc_native_only)
  if(EMSCRIPTEN)
    set_source_files_properties(${ARGN} PROPERTIES HEADER_FILE_ONLY ON)
  endif()
endfunction()
