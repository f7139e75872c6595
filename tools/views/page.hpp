// What the pages of `explain` and `compare` share. A page is fixed HTML, CSS and JavaScript, and
// one JSON object that holds all the user's text; the scripts only ever show that as text.
#pragma once

#include "tools/views/artefacts.hpp"
#include "tools/views/packed_rows.hpp"

#include <nlohmann/json_fwd.hpp>

namespace polyc::views {

using Json = nlohmann::ordered_json;

/// The file's name, language, text, tokens and diagnostics.
Json source_json(const Unit& unit, const Compilation& compilation);
/// For each item: kind, text, line, bytes before it in the line, depth.
Json outline_json(std::span<const OutlineItem> items, const Sources& sources);
Json rows_json(const PackedRows& rows);
Json listing_json(const Listing& listing, const Sources& sources);
/// The assembly or VM code of a build. Null if the build failed.
Json code_json(const std::optional<Build>& build, const Sources& sources);

/// Bytes that are not UTF-8 become U+FFFD. `indent` is -1 for a single line.
std::string dump(const Json& json, int indent);

/// Fills in page.html with the assets called `view`. `extra` is trusted markup.
std::string make_page(std::string_view view, std::string_view title, const Json& data,
                      std::string_view extra = {});

} // namespace polyc::views
