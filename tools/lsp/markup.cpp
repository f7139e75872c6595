#include "tools/lsp/markup.hpp"

namespace polyc::lsp {
namespace {

std::string escaped(std::string_view text) {
    constexpr std::string_view anywhere = "\\`*_[]<>&|~";
    constexpr std::string_view at_line_start = "#-+=";
    std::string result;
    for (const char byte : text) {
        const bool starts_line = result.empty() || result.back() == '\n';
        if (anywhere.find(byte) != std::string_view::npos ||
            (starts_line && at_line_start.find(byte) != std::string_view::npos))
            result += '\\';
        result += byte;
    }
    return result;
}

/// Longer than any run of backquotes in the code, which therefore cannot end the block.
std::string fence_for(std::string_view code) {
    std::string fence = "```";
    while (code.find(fence) != std::string_view::npos)
        fence += fence;
    return fence;
}

} // namespace

std::string as_plain_text(const Hover& hover) {
    std::string text = fmt::format("{}\n\n{}", hover.code, hover.summary);
    if (!hover.type.empty())
        text += ": " + hover.type;
    return hover.comment.empty() ? text : text + "\n\n" + hover.comment;
}

std::string as_markdown(const Hover& hover, std::string_view language) {
    std::string text = fmt::format("{0}{1}\n{2}\n{0}\n\n{3}", fence_for(hover.code), language,
                                   hover.code, escaped(hover.summary));
    if (!hover.type.empty())
        text += fmt::format(": `{}`", hover.type);
    return hover.comment.empty() ? text : text + "\n\n" + escaped(hover.comment);
}

} // namespace polyc::lsp
