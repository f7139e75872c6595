// The rows of a listing, in the compact form that a page reads.
#pragma once

#include "compiler/rows.hpp"
#include "support/source.hpp"

#include <span>

namespace polyc::views {

/// 0 for the position that is nowhere.
std::size_t line_of(Position position, const Sources& sources);

struct PackedRows {
    std::string text;
    /// Three numbers for each run of rows from one place: its length, source line and position.
    std::string origins;

    bool operator<(const PackedRows& other) const {
        return text != other.text ? text < other.text : origins < other.origins;
    }
};

PackedRows pack(std::span<const Row> rows, const Sources& sources);

} // namespace polyc::views
