find_package(Threads REQUIRED)

polyc_library(system USES polyc::support Threads::Threads)
