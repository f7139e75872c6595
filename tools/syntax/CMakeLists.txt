polyc_library(syntax USES polyc::compiler polyc::frontend polyc::system)
polyc_use_json(syntax vscode.cpp)
