# find_package(polyc): link polyc::compiler to use the compiler as a library. For a new language,
# link polyc::driver, polyc::frontend and, for the five built in, polyc::languages.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(Boost 1.74)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/polyc-targets.cmake)
