polyc_library(views FOLDERS explain compare USES polyc::compiler polyc::system polyc::transpiler)
polyc_use_json(views page.cpp explain/explain.cpp compare/compare.cpp)
include(assets.cmake)
