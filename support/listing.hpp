// Generated text that remembers which part of the source each line came from.
#pragma once

#include "support/position.hpp"

#include <string>
#include <vector>

namespace polyc {

struct Listing {
    /// The text from `offset` up to the next mark came from `position`, which may be nowhere.
    struct Mark {
        std::size_t offset;
        Position position;
    };

    std::string text;
    std::vector<Mark> marks;
    /// The number of lines that are instructions, rather than labels, data or comments.
    std::size_t instruction_count = 0;

    /// Call at the start of a line: what is appended next came from `position`.
    void mark(Position position) {
        if (marks.empty() || marks.back().position != position)
            marks.push_back({text.size(), position});
    }
};

} // namespace polyc
