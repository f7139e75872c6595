#include "support/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace polyc {
namespace {

constexpr std::size_t milestone_bytes = 512;

} // namespace

SourceFile::SourceFile(std::string name, DecodedText decoded, Position start)
    : name_(std::move(name)), decoded_(std::move(decoded)), start_(start), line_starts_{0} {
    const std::string_view all = text();
    for (auto at = all.find('\n'); at != std::string_view::npos; at = all.find('\n', at + 1))
        line_starts_.push_back(at + 1);

    bool has_long_line = false;
    for (std::size_t number = 1; number <= line_count(); ++number)
        has_long_line |= line(number).size() > milestone_bytes;
    for (std::size_t at = 0, count = 0; has_long_line && at <= all.size(); at += milestone_bytes) {
        milestones_.push_back(count);
        count += count_characters(all.substr(at, milestone_bytes));
    }
}

std::size_t SourceFile::line_of(Position position) const {
    return std::upper_bound(line_starts_.begin(), line_starts_.end(), offset_of(position)) -
           line_starts_.begin();
}

std::size_t SourceFile::column_of(Position position) const {
    const std::size_t start = line_starts_[line_of(position) - 1];
    const std::size_t end = offset_of(position);
    if (end - start <= milestone_bytes)
        return 1 + count_characters(text().substr(start, end - start));
    const auto characters_before = [&](std::size_t offset) {
        const std::size_t rest = offset % milestone_bytes;
        return milestones_[offset / milestone_bytes] +
               count_characters(text().substr(offset - rest, rest));
    };
    return 1 + characters_before(end) - characters_before(start);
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
