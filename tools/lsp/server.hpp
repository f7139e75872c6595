// A server for the Language Server Protocol 3.17. It reads the checked tree, and so serves every
// language that builds one. docs/editors.md says what it can do.
//
// A message passes through channel.cpp (framing), server.cpp (the session and its documents) and
// requests.cpp (JSON to and from the compiler's terms) to one of the functions of features.hpp.
#pragma once

#include "compiler/compilation.hpp"

namespace polyc::lsp {

struct Settings {
    const LanguageList& languages;
    /// For a file whose language neither the editor nor its extension gives. It may be null.
    const Language* language = nullptr;
    CompileOptions compile = {};
};

/// Serves one client until it says `exit` or its input ends. Returns whether it had asked for a
/// shutdown first. Call it on a large stack, as the compiler needs one.
bool serve(const Settings& settings, InputStream& input, OutputStream& output);

} // namespace polyc::lsp
