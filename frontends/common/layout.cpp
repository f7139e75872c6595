#include "frontends/common/layout.hpp"

#include "frontends/common/patterns.hpp"
#include "support/wording.hpp"

#include <algorithm>

namespace polyc::frontend {
namespace {

/// The words that go on with a construct, though they are indented no further than its first line.
constexpr std::string_view continuers = "{ } begin end endif endwhile fi done else elif elsif "
                                        "senao until case default catch except finally";

} // namespace

SourceRange range_of_line(const SourceFile& file, std::size_t number) {
    const std::string_view line = file.line(number);
    const std::size_t start = line.data() - file.text().data();
    return {file.position_at(start), file.position_at(start + line.size())};
}

bool opens_foreign_block(const Tokens& tokens, const Token* near, std::size_t line) {
    const Token* last = near;
    while (last != tokens.list.data() &&
           (last->is_layout() || tokens.file.line_of(last->position) > line))
        --last;
    while (last->kind != TokenKind::End && !last[1].is_layout() && last[1].kind != TokenKind::End &&
           !tokens.begins_line(last + 1))
        ++last;
    const std::string word = lower_case(tokens.text(*last));
    const bool is_foreign = last->is_stray() || last->kind == TokenKind::Name;
    return word == ":" || (is_foreign && is_among(word, "{ begin then do entao faca"));
}

std::size_t end_of_construct(const SourceFile& file, std::size_t first) {
    const std::size_t indentation = indentation_of(file.line(first));
    std::size_t last = first;
    for (std::size_t number = first + 1; number <= file.line_count(); ++number) {
        std::string_view line = file.line(number);
        const std::size_t width = indentation_of(line);
        line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
        if (line.empty())
            continue;
        const std::string word = lower_case(line.substr(0, line.find_first_of(" :;.(", 1)));
        if (width < indentation || (width == indentation && !is_among(word, continuers)))
            break;
        last = number;
    }
    return last;
}

std::size_t indentation_of(std::string_view line) {
    std::size_t width = 0;
    for (const char byte : line.substr(0, line.find_first_not_of(" \t")))
        width += byte == '\t' ? 8 - width % 8 : 1;
    return width;
}

} // namespace polyc::frontend
