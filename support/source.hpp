// The text of the files being compiled, and the way from a Position back to a line and column.
#pragma once

#include "support/decoding.hpp"
#include "support/position.hpp"

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace polyc {

/// Larger files are refused before they are decoded.
inline constexpr std::size_t max_source_bytes = 64 << 20;

class SourceFile {
public:
    SourceFile(std::string name, DecodedText decoded, Position start);

    const std::string& name() const { return name_; }
    /// UTF-8 with line feeds. A NUL follows it, which lexers use as their sentinel.
    std::string_view text() const { return decoded_.text; }
    Encoding encoding() const { return decoded_.encoding; }
    bool had_carriage_returns() const { return decoded_.had_carriage_returns; }

    /// `offset` may be text().size(), the end of the file.
    Position position_at(std::size_t offset) const {
        return {static_cast<std::uint32_t>(start_.offset + offset)};
    }
    std::size_t offset_of(Position position) const { return position.offset - start_.offset; }

    /// Lines and columns count from 1, and columns count characters.
    std::size_t line_of(Position position) const;
    std::size_t column_of(Position position) const;
    std::size_t line_count() const { return line_starts_.size(); }
    /// Without its line feed.
    std::string_view line(std::size_t number) const;

private:
    std::string name_;
    DecodedText decoded_;
    Position start_;
    std::vector<std::uint32_t> line_starts_;
    /// Counts of characters at even steps, which keep columns cheap. Only if some line is long.
    std::vector<std::uint32_t> milestones_;
};

/// Owns the files of one run of the compiler.
class Sources {
public:
    /// Decodes `bytes`. The file stays where it is for as long as this object lives.
    const SourceFile& add(std::string name, std::string bytes);
    /// Null for the position that is nowhere.
    const SourceFile* file_of(Position position) const;
    /// `FILE:LINE:COLUMN`, or nothing for the position that is nowhere.
    std::string describe(Position position) const;

private:
    std::vector<std::unique_ptr<SourceFile>> files_;
    Position next_{1};
};

} // namespace polyc
