// What the compiler made, as the JSON that the pages' scripts read. assets/rows.js has the types.
#pragma once

#include "tools/views/artefacts.hpp"
#include "tools/views/packed_rows.hpp"

#include <nlohmann/json_fwd.hpp>

namespace polyc::views {

using Json = nlohmann::ordered_json;

/// How a page reads a language: "source" if it has a front-end, or else "ir" or "vm".
std::string_view form_of(const Language& language, const LanguageList& languages);

/// The file's name, language, form, text, tokens and diagnostics.
Json source_json(const Unit& unit, const Compilation& compilation);
/// For each item: kind, text, line, bytes before it in the line, depth.
Json outline_json(std::span<const OutlineItem> items, const Sources& sources);
Json rows_json(const PackedRows& rows);
Json listing_json(const Listing& listing, const Sources& sources);
/// The assembly or VM code of a build. Null if the build failed.
Json code_json(const std::optional<Build>& build, const Sources& sources);
/// For each mnemonic of the VM: its form, its meaning, and what it does to the stack.
Json vm_help_json();

/// Bytes that are not UTF-8 become U+FFFD. `indent` is -1 for a single line.
std::string dump(const Json& json, int indent);

} // namespace polyc::views
