#include "support/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace polyc {

SourceFile::SourceFile(std::string name, DecodedText decoded, Position start)
    : name_(std::move(name)), decoded_(std::move(decoded)), start_(start), line_starts_{0} {
    const std::string_view all = text();
    for (auto at = all.find('\n'); at != std::string_view::npos; at = all.find('\n', at + 1))
        line_starts_.push_back(at + 1);
}

std::size_t SourceFile::line_of(Position position) const {
    return std::upper_bound(line_starts_.begin(), line_starts_.end(), offset_of(position)) -
           line_starts_.begin();
}

std::size_t SourceFile::column_of(Position position) const {
    const std::size_t start = line_starts_[line_of(position) - 1];
    return 1 + count_characters(text().substr(start, offset_of(position) - start));
}

std::string_view SourceFile::line(std::size_t number) const {
    const std::size_t start = line_starts_[number - 1];
    const std::size_t end = number < line_count() ? line_starts_[number] - 1 : text().size();
    return text().substr(start, end - start);
}

const SourceFile& Sources::add(std::string name, std::string bytes) {
    DecodedText decoded = decode_text(std::move(bytes));
    const std::size_t span = decoded.text.size() + 1; // The end of a file is a position too.
    if (span > UINT32_MAX - next_.offset)
        throw std::length_error("the source files together are over 4 GiB");
    files_.push_back(std::make_unique<SourceFile>(std::move(name), std::move(decoded), next_));
    next_.offset += span;
    return *files_.back();
}

const SourceFile* Sources::file_of(Position position) const {
    const auto after = std::partition_point(files_.begin(), files_.end(), [&](const auto& file) {
        return file->position_at(0) <= position;
    });
    return after == files_.begin() ? nullptr : std::prev(after)->get();
}

std::string Sources::describe(Position position) const {
    const SourceFile* file = file_of(position);
    if (file == nullptr)
        return {};
    return fmt::format("{}:{}:{}", file->name(), file->line_of(position),
                       file->column_of(position));
}

} // namespace polyc
