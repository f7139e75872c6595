// A listing taken apart into its lines.
#pragma once

#include "support/listing.hpp"

#include <string_view>

namespace polyc {

struct Row {
    std::string_view text; ///< Without its line feed.
    Position position;
};

/// The rows point into the listing's text.
std::vector<Row> rows_of(const Listing& listing);

} // namespace polyc
