#include "tools/views/packed_rows.hpp"

#include <fmt/format.h>

namespace polyc::views {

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
        const std::size_t offset = position.offset;
        if (at + 1 == rows.size() || rows[at + 1].position != position) {
            for (const std::size_t number : {run, line_of(position, sources), offset})
                packed.origins.append(fmt::format_int(number).c_str()).push_back(' ');
            run = 0;
        }
    }
    return packed;
}

} // namespace polyc::views
