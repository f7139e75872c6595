// What the pages of `explain` and `compare` share. A page is fixed HTML, CSS and JavaScript, and
// one JSON object that holds all the user's text; the scripts only ever show that as text.
#pragma once

#include "driver/views/rows.hpp"
#include "driver/views/stages.hpp"

#include <nlohmann/json_fwd.hpp>

namespace polyc::driver {

using Json = nlohmann::ordered_json;

/// The file's name, language, text, tokens and diagnostics.
Json source_json(const Stages& stages, const std::string& path, const Compilation& compilation);
/// For each item: kind, text, line, bytes before it in the line, depth.
Json outline_json(std::span<const OutlineItem> items, const Sources& sources);
Json rows_json(const PackedRows& rows);
/// Null if there is none.
Json listing_json(const std::optional<Listing>& listing, const Sources& sources);

/// Bytes that are not UTF-8 become U+FFFD. `indent` is -1 for a single line.
std::string dump(const Json& json, int indent);

/// Fills in page.html with the assets called `view`. `extra` is trusted markup.
std::string make_page(std::string_view view, std::string_view title, const Json& data,
                      std::string_view extra = {});

} // namespace polyc::driver
