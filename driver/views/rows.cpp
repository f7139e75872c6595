#include "driver/views/rows.hpp"

#include "support/source.hpp"

#include <fmt/core.h>

namespace polyc::driver {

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

std::size_t line_of(Position position, const Sources& sources) {
    const SourceFile* file = sources.file_of(position);
    return file != nullptr ? file->line_of(position) : 0;
}

PackedRows pack(std::span<const Row> rows, const Sources& sources) {
    PackedRows packed;
    std::size_t run = 0;
    for (std::size_t at = 0; at < rows.size(); ++at) {
        packed.text.append(rows[at].text).push_back('\n');
        ++run;
        const Position position = rows[at].position;
        if (at + 1 == rows.size() || rows[at + 1].position != position) {
            packed.origins +=
                fmt::format("{} {} {} ", run, line_of(position, sources), position.offset);
            run = 0;
        }
    }
    return packed;
}

} // namespace polyc::driver
