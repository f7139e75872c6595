polyc_library(views FOLDERS explain compare USES polyc::compiler polyc::system polyc::transpiler)
polyc_use_json(views data.cpp page.cpp explain/explain.cpp explain/explanation.cpp
               compare/compare.cpp)
polyc_native_only(page.cpp explain/explain.cpp compare/compare.cpp compare/measure.cpp
                  compare/table.cpp)
include(assets.cmake)
