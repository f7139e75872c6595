// The requests about one document, as the protocol writes them and their answers in JSON.
#pragma once

#include "tools/lsp/document.hpp"

#include <nlohmann/json.hpp>

namespace polyc::lsp {

using Json = nlohmann::json;

/// The forms of answer that the client has said it can read.
struct Abilities {
    Units units = Units::Utf16;
    bool reads_markdown = false;
    bool nests_symbols = false;
    bool reads_label_offsets = false;
};

/// A document, and how to write about it.
struct Subject {
    const std::string& uri;
    const Document& document;
    const Abilities& client;
};

/// Throws a `Json::exception` for wrong parameters, and a `Failure` if it refuses.
using Handler = Json (*)(const Subject& subject, const Json& parameters);

/// Null for a method that the server does not have.
Handler find_handler(std::string_view method);
/// The server's capabilities, as far as they concern these requests.
Json request_capabilities();

Json diagnostics_of(const Subject& subject);
Span read_span(const Json& range);

} // namespace polyc::lsp
