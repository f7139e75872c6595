// Shows a diagnostic as text for a terminal.
#include "support/rendering.hpp"

#include "support/diagnostics.hpp"
#include "support/source.hpp"

#include <algorithm>

namespace polyc {
namespace {

constexpr std::string_view bold = "1";
constexpr std::string_view red = "1;31";
constexpr std::string_view green = "1;32";
constexpr std::string_view magenta = "1;35";
constexpr std::string_view cyan = "1;36";

/// How many bytes of a line are shown on either side of the caret.
constexpr std::size_t excerpt_reach = 120;

std::string paint(std::string_view text, std::string_view style, bool colour) {
    return colour ? fmt::format("\x1B[{}m{}\x1B[0m", style, text) : std::string(text);
}

/// Keeps a file's control characters from acting on the terminal.
std::string printable(std::string_view text) {
    std::string shown(text);
    std::replace_if(
        shown.begin(), shown.end(),
        [](unsigned char byte) { return (byte < ' ' && byte != '\t') || byte == 0x7F; }, '?');
    return shown;
}

std::string heading(Position position, const Sources& sources, bool colour) {
    return paint((position ? printable(sources.describe(position)) : "polyc") + ":", bold, colour);
}

/// The line at `position`, with a caret there and a wavy line under the rest of `range`.
std::string underlined(Position position, SourceRange range, const Sources& sources, bool colour) {
    const SourceFile* file = sources.file_of(position);
    if (file == nullptr)
        return {};
    const std::string_view line = file->line(file->line_of(position));
    const std::size_t caret = file->text().data() + file->offset_of(position) - line.data();
    std::size_t first = caret - std::min(caret, excerpt_reach);
    std::size_t last = std::min(line.size(), caret + excerpt_reach);
    while (first < caret && !starts_character(line[first]))
        ++first;
    while (last < line.size() && !starts_character(line[last]))
        ++last;

    const std::string_view cut = first > 0 ? "..." : "";
    const auto is_marked = [&](std::size_t at) {
        return range.contains({static_cast<std::uint32_t>(position.offset + at - caret)});
    };
    std::string indent(cut.size(), ' ');
    std::string marks;
    for (std::size_t at = first; at <= caret || (at < last && is_marked(at)); ++at) {
        if (at < last && !starts_character(line[at]))
            continue;
        // Repeating the tabs lines the marks up whatever their width.
        const bool is_tab = at < last && line[at] == '\t';
        if (at == caret)
            marks += '^';
        else if (is_marked(at) && (!marks.empty() || !(is_tab || line[at] == ' ')))
            marks += is_tab ? '\t' : '~';
        else
            indent += is_tab ? '\t' : ' ';
    }
    return fmt::format("{}{}{}\n{}{}\n", cut, printable(line.substr(first, last - first)),
                       last < line.size() ? "..." : "", indent, paint(marks, green, colour));
}

} // namespace

std::string_view name_of(Severity severity) {
    return severity == Severity::Error ? "error" : "warning";
}

std::string render(const Diagnostic& diagnostic, const Sources& sources, bool colour) {
    const std::string_view style = diagnostic.severity == Severity::Error ? red : magenta;
    std::string text =
        fmt::format("{} {}: {} [{}]\n{}", heading(diagnostic.position, sources, colour),
                    paint(name_of(diagnostic.severity), style, colour),
                    printable(diagnostic.message), name_of(diagnostic.code),
                    underlined(diagnostic.position, diagnostic.range, sources, colour));
    if (!diagnostic.hint.empty())
        text += fmt::format("{}: {}\n", paint("hint", green, colour), printable(diagnostic.hint));
    for (const Note& note : diagnostic.notes)
        text += render_note("note", note.position, note.message, sources, colour);
    return text;
}

std::string render_note(std::string_view label, Position position, std::string_view message,
                        const Sources& sources, bool colour) {
    return fmt::format("{} {}: {}\n{}", heading(position, sources, colour),
                       paint(label, cyan, colour), printable(message),
                       excerpt(position, sources, colour));
}

std::string excerpt(Position position, const Sources& sources, bool colour) {
    return underlined(position, {}, sources, colour);
}

} // namespace polyc
