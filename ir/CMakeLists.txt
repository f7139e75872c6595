polyc_library(ir USES polyc::support)
add_subdirectory(text)
