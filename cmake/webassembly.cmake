# Under Emscripten, which scripts/playground uses, this stands in for the packages that CMake would
# find. The system's libraries are no use there, but their headers are all that polyc needs.

# The system's whole include folder would hide Emscripten's C library, so links pick out three.
set(headers ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${headers})
foreach(library fmt boost nlohmann)
  find_path(${library}_parent ${library} PATHS /usr/include /usr/local/include
            NO_CMAKE_FIND_ROOT_PATH NO_DEFAULT_PATH REQUIRED)
  file(CREATE_LINK ${${library}_parent}/${library} ${headers}/${library} SYMBOLIC)
endforeach()
include_directories(SYSTEM ${headers})
add_compile_definitions(BOOST_NO_CXX98_FUNCTION_BASE)

# With FMT_HEADER_ONLY every file would compile the whole of fmt again.
add_library(fmt STATIC ${CMAKE_CURRENT_LIST_DIR}/fmt.cpp)
add_library(fmt::fmt ALIAS fmt)

# A page has no threads, files or processes.
foreach(target Boost::boost nlohmann_json::nlohmann_json Threads::Threads polyc::system)
  add_library(${target} INTERFACE IMPORTED GLOBAL)
endforeach()

# Without longjmp, the compiler's runtime that Emscripten ships will do, and need not be built.
set(CMAKE_CXX_FLAGS_RELEASE "-Os -fwasm-exceptions -sSUPPORT_LONGJMP=0")
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
# The native builds judge the warnings, with compilers whose versions we know.
set(POLYC_WARNINGS -w)
