#include "backends/vm/writer.hpp"

#include "backends/vm/survey.hpp"
#include "support/path.hpp"
#include "support/source.hpp"
#include "support/wording.hpp"

#include <fmt/core.h>

#include <cmath>

namespace polyc::stack {
namespace {

/// Text that cannot end its comment or change how the file is decoded.
std::string tamed(std::string_view text) {
    const std::string_view start = start_of(text, 100);
    const bool is_valid = is_valid_utf8(start);
    std::string shown;
    for (const unsigned char byte : start)
        shown += byte < ' ' || byte == 0x7F ? ' ' : byte > 0x7F && !is_valid ? '?' : char(byte);
    // JavaScript takes these two for line ends.
    for (const std::string_view separator : {"\u2028", "\u2029"}) {
        for (std::size_t at = 0; (at = shown.find(separator, at)) != std::string::npos;)
            shown.replace(at, separator.size(), " ");
    }
    shown.erase(shown.find_last_not_of(' ') + 1);
    return start.size() < text.size() ? shown + "..." : shown;
}

} // namespace

void Writer::emit(std::string_view mnemonic, std::string_view operand, std::string_view note) {
    if (listing_.marks.empty() || listing_.marks.back().position != position_) {
        listing_.mark(position_);
        name_source_line();
    }
    std::string& text = listing_.text;
    const std::size_t start = text.size();
    text += '\t';
    text += mnemonic;
    if (!operand.empty())
        (text += ' ') += operand;
    if (!note.empty()) {
        text.resize(std::max(text.size(), start + 14), ' ');
        (text += " // ") += tamed(note);
    }
    text += '\n';
    ++listing_.instruction_count;
}

void Writer::name_source_line() {
    const SourceFile* file = sources_.file_of(position_);
    const std::size_t number = file == nullptr ? 0 : file->line_of(position_);
    if (file == nullptr || (file == named_file_ && number == named_line_))
        return;
    std::string_view line = file->line(number);
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    listing_.text +=
        fmt::format("// {}:{}: {}\n", tamed(file_name_of(file->name())), number, tamed(line));
    named_file_ = file;
    named_line_ = number;
}

/// Of the escapes, portable text needs only `\n`.
void Writer::emit_string(std::string_view mnemonic, std::string_view bytes) {
    const bool is_valid = is_valid_utf8(bytes);
    std::string quoted = "\"";
    for (const unsigned char byte : bytes) {
        if (byte == '\n')
            quoted += "\\n";
        else if (byte == '"' || byte == '\\')
            quoted += {'\\', static_cast<char>(byte)};
        else if ((byte < ' ' && byte != '\t') || byte == 0x7F || (byte > 0x7F && !is_valid))
            quoted += fmt::format("\\x{:02X}", byte);
        else
            quoted += static_cast<char>(byte);
    }
    emit(mnemonic, quoted + '"');
}

void Writer::push_real(double number, std::string_view note) {
    if (!std::isfinite(number)) {
        push_real(std::isnan(number) ? 0 : std::copysign(1.0, number));
        push_real(0);
        return emit("fdiv", "", note);
    }
    const std::string digits = fmt::format("{}", number);
    emit("pushf", digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits, note);
}

void Writer::push_zeros(std::int64_t count, std::string_view note) {
    if (count > 0)
        emit(count == 1 ? "pushi" : "pushn", count == 1 ? 0 : count, note);
}

void Writer::print(std::string_view bytes) {
    while (!bytes.empty()) {
        // An escape is two bytes of the text, and the limit may be read as being on those.
        std::size_t size = 0;
        for (std::size_t written = 0; size < bytes.size(); ++size) {
            written += bytes[size] == '\n' ? 2 : 1;
            if (written > max_string_bytes)
                break;
        }
        const std::string_view piece = start_of(bytes, size);
        emit_string("pushs", piece);
        emit("writes");
        bytes.remove_prefix(piece.size());
    }
}

void Writer::define(std::string_view label) {
    listing_.mark({});
    (listing_.text += label) += ":\n";
}

void Writer::comment(std::string_view text) {
    listing_.mark({});
    listing_.text += "// " + tamed(text) + '\n';
}

void Writer::blank_line() {
    listing_.mark({});
    listing_.text += '\n';
    named_file_ = nullptr;
}

} // namespace polyc::stack
