#include "support/quotation.hpp"

#include "support/path.hpp"
#include "support/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace polyc {
namespace {

bool is_printable_ascii(char byte) {
    return byte >= ' ' && byte <= '~';
}

std::string without_special_characters(std::string_view text) {
    const bool is_utf8 = is_valid_utf8(text);
    std::string shown;
    for (const unsigned char byte : text) {
        if (byte < ' ' || byte == 0x7F)
            shown += ' ';
        else
            shown += byte > 0x7F && !is_utf8 ? '?' : static_cast<char>(byte);
    }
    // JavaScript, in which one of the real VMs is written, takes these two for line ends.
    for (const std::string_view separator : {"\u2028", "\u2029"}) {
        for (std::size_t at = 0; (at = shown.find(separator, at)) != std::string::npos;)
            shown.replace(at, separator.size(), 1, ' ');
    }
    return shown;
}

void append_comment_text(std::string& comment, std::string_view text) {
    const auto append_trimmed = [&](std::string_view plain) {
        comment += plain.substr(0, plain.find_last_not_of(' ') + 1);
    };
    const std::string_view start = start_of(text, max_comment_bytes);
    if (std::ranges::all_of(start, [](char byte) { return is_printable_ascii(byte); }))
        append_trimmed(start);
    else
        append_trimmed(without_special_characters(start));
    if (start.size() < text.size())
        comment += "...";
}

} // namespace

std::string comment_text(std::string_view text) {
    std::string comment;
    append_comment_text(comment, text);
    return comment;
}

bool LineQuoter::find_line(Position position) {
    const SourceFile* file = sources_.file_of(position);
    if (file == nullptr)
        return false;
    if (file != file_) {
        file_ = file;
        quotation_ = comment_text(file_name_of(file->name())) + ':';
        name_size_ = quotation_.size();
    }
    line_number_ = file->line_of(position);
    const std::string_view line = file->line(line_number_);
    const std::size_t offset = line.data() - file->text().data();
    start_ = file->position_at(offset);
    end_ = file->position_at(offset + line.size());
    return true;
}

std::string_view LineQuoter::quotation() {
    std::string_view line = file_->line(line_number_);
    while (!line.empty() && (line[0] == ' ' || line[0] == '\t'))
        line.remove_prefix(1);
    quotation_.resize(name_size_);
    const fmt::format_int number(line_number_);
    quotation_.append(number.data(), number.size());
    (quotation_ += ':') += ' ';
    append_comment_text(quotation_, line);
    return quotation_;
}

} // namespace polyc
