// The text of an open file, exactly as the editor has it, and the protocol's way of naming a place.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace polyc::lsp {

/// The units in which a client counts the columns of a line.
enum class Units : std::uint8_t { Utf16, Utf8, Utf32 };

/// Lines and columns count from 0.
struct Point {
    std::size_t line = 0;
    std::size_t column = 0;

    auto operator<=>(const Point&) const = default;
};

struct Span {
    Point start;
    Point end;
};

/// How many units a piece of UTF-8 takes.
std::size_t count_units(std::string_view text, Units units);

/// A line ends at LF, CR LF or CR. A point past the end of a line or of the text means that end.
class Text {
public:
    Text(std::string bytes, Units units);

    const std::string& bytes() const { return bytes_; }
    /// The same lines, each ended in a way that the compiler also takes for the end of a line.
    std::string without_lone_returns() const;
    void replace(Span span, std::string_view replacement);

    /// Converts a column in bytes to one in the client's units.
    Point to_units(Point in_bytes) const;
    Point to_bytes(Point in_units) const;

private:
    void find_lines();
    /// Without its line end.
    std::string_view line(std::size_t number) const;
    Point clamped(Point point) const;

    std::string bytes_;
    Units units_;
    std::vector<std::size_t> line_starts_;
    bool is_ascii_ = true; ///< Then every kind of unit is a byte.
};

/// The path in a URI, with its escapes such as `%20` decoded.
std::string path_of_uri(std::string_view uri);

} // namespace polyc::lsp
