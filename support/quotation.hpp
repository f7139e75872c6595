// Quotes source lines in the comments of generated code.
#pragma once

#include "support/source.hpp"

#include <string>
#include <string_view>

namespace polyc {

/// Longer text is cut here, and `...` follows.
inline constexpr std::size_t max_comment_bytes = 100;

/// Makes text fit for a one-line comment: it cannot end the line, or change how the file is
/// decoded.
std::string comment_text(std::string_view text);

/// Follows the positions of generated code, and tells when they pass to another source line.
class LineQuoter {
public:
    explicit LineQuoter(const Sources& sources) : sources_(sources) {}

    /// Returns whether `position` is on another line than the current one, which it then replaces.
    /// The position that is nowhere changes nothing.
    bool move_to(Position position) {
        return position && (position < start_ || position > end_) && find_line(position);
    }
    /// Makes the next line count as another, even if it is the current one.
    void forget_line() { end_ = {}; }

    // These describe the current line.
    const SourceFile& file() const { return *file_; }
    std::size_t line_number() const { return line_number_; }
    /// `FILE:LINE: TEXT`, fit for a comment. The view lasts until the next call.
    std::string_view quotation();

private:
    bool find_line(Position position);

    const Sources& sources_;
    const SourceFile* file_ = nullptr;
    std::size_t line_number_ = 0;
    Position start_; ///< The first character of the current line.
    Position end_;   ///< The line feed that ends the current line.
    std::string quotation_;
    std::size_t name_size_ = 0; ///< So many bytes at the start of `quotation_` are `FILE:`.
};

} // namespace polyc
