// A listing taken apart into its lines.
#pragma once

#include "support/listing.hpp"

#include <span>
#include <string_view>

namespace polyc {
class Sources;
}

namespace polyc::driver {

struct Row {
    std::string_view text; ///< Without its line feed.
    Position position;
};

/// The rows point into the listing's text.
std::vector<Row> rows_of(const Listing& listing);

/// 0 for the position that is nowhere.
std::size_t line_of(Position position, const Sources& sources);

/// Some rows as a page takes them.
struct PackedRows {
    std::string text;
    /// Three numbers for each run of rows from one place: its length, source line and position.
    std::string origins;

    bool operator<(const PackedRows& other) const {
        return text != other.text ? text < other.text : origins < other.origins;
    }
};

PackedRows pack(std::span<const Row> rows, const Sources& sources);

} // namespace polyc::driver
