polyc_library(reducer USES polyc::compiler polyc::system polyc::generator polyc::suites)
