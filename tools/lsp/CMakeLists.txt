polyc_library(lsp USES polyc::compiler polyc::frontend polyc::system)
# Every keystroke is a message, so here nlohmann-json is optimised.
target_link_libraries(polyc_lsp PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
polyc_native_only(channel.cpp document.cpp markup.cpp requests.cpp server.cpp text.cpp)
