#include "tools/suites/command_template.hpp"

#include <algorithm>

namespace polyc::suites {
namespace {

constexpr std::string_view source_mark = "{source}";
constexpr std::string_view output_mark = "{output}";

/// Closes the open quote before the word and opens it again after, so that the word's own quoting
/// counts. `quote` is '\0' if none is open.
std::string outside(char quote, const std::string& word) {
    return quote == '\0' ? word : quote + word + quote;
}

} // namespace

std::string fill_in(std::string_view command, const Placeholders& words) {
    std::string filled;
    char quote = '\0';
    while (!command.empty()) {
        std::size_t length = command[0] == '\\' && quote != '\'' ? 2 : 1;
        if (command.starts_with(source_mark)) {
            filled += outside(quote, quote == '\0' ? words.source : words.source_within_quotes);
            length = source_mark.size();
        } else if (command.starts_with(output_mark)) {
            filled += outside(quote, words.output);
            length = output_mark.size();
        } else if (const std::size_t plain = command.find_first_of("{\\'\""); plain > 0) {
            length = plain;
            filled += command.substr(0, length);
        } else {
            if (command[0] == quote)
                quote = '\0';
            else if (quote == '\0' && (command[0] == '\'' || command[0] == '"'))
                quote = command[0];
            filled += command.substr(0, length);
        }
        command.remove_prefix(std::min(length, command.size()));
    }
    return filled;
}

Marks marks_in(std::string_view command) {
    // A placeholder is there if the choice of its word makes a difference.
    const std::string bare = fill_in(command, {"", "", ""});
    return {.source = fill_in(command, {"x", "x", ""}) != bare,
            .source_within_quotes = fill_in(command, {"", "x", ""}) != bare,
            .output = fill_in(command, {"", "", "x"}) != bare};
}

std::string as_operand(const std::string& path) {
    return path.starts_with('-') ? "./" + path : path;
}

} // namespace polyc::suites
