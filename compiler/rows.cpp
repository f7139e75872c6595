#include "compiler/rows.hpp"

#include <algorithm>

namespace polyc {

std::vector<Row> rows_of(const Listing& listing) {
    std::vector<Row> rows;
    const std::string_view text = listing.text;
    auto mark = listing.marks.begin();
    Position position;
    for (std::size_t start = 0; start < text.size();) {
        for (; mark != listing.marks.end() && mark->offset <= start; ++mark)
            position = mark->position;
        const std::size_t end = std::min(text.find('\n', start), text.size());
        rows.push_back({text.substr(start, end - start), end > start ? position : Position()});
        start = end + 1;
    }
    return rows;
}

} // namespace polyc
