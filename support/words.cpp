#include "support/words.hpp"

#include <algorithm>
#include <cctype>

namespace polyc {
namespace {

bool is_plain(unsigned char byte) {
    return std::isalnum(byte) != 0 || std::string_view("+,-./:@_").find(byte) != std::string::npos;
}

std::string quote(const std::string& word) {
    if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain))
        return word;
    std::string quoted = "'";
    for (const char byte : word)
        quoted += byte == '\'' ? "'\\''" : std::string_view(&byte, 1);
    return quoted + '\'';
}

} // namespace

std::vector<std::string> split_words(std::string_view text) {
    std::vector<std::string> words;
    bool in_word = false;
    char open_quote = '\0';
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char byte = text[at];
        if (open_quote == '\0' && std::isspace(static_cast<unsigned char>(byte)) != 0) {
            in_word = false;
            continue;
        }
        if (!in_word)
            words.emplace_back();
        in_word = true;

        const char next = at + 1 < text.size() ? text[at + 1] : '\0';
        const bool escapes =
            open_quote == '\0' || (open_quote == '"' && (next == '"' || next == '\\'));
        if (byte == '\\' && next != '\0' && escapes)
            words.back() += text[++at];
        else if (open_quote == '\0' && (byte == '\'' || byte == '"'))
            open_quote = byte;
        else if (byte == open_quote)
            open_quote = '\0';
        else
            words.back() += byte;
    }
    return words;
}

std::string quote_words(std::span<const std::string> words) {
    std::string line;
    for (const std::string& word : words)
        line += (line.empty() ? "" : " ") + quote(word);
    return line;
}

} // namespace polyc
