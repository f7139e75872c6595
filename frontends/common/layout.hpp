// What the layout of the lines says about text that the grammar cannot read.
#pragma once

#include "frontends/common/token.hpp"

namespace polyc::frontend {

/// The width of the white space that starts a line. A tab moves to the next multiple of 8.
std::size_t indentation_of(std::string_view line);

/// Without its line feed.
SourceRange range_of_line(const SourceFile& file, std::size_t number);

/// Whether a line ends as the header of a block does in another language. `near` is a token on that
/// line or just after it.
bool opens_foreign_block(const Tokens& tokens, const Token* near, std::size_t line);

/// The last line of a construct that starts on the line `first`, going by the indentation.
std::size_t end_of_construct(const SourceFile& file, std::size_t first);

} // namespace polyc::frontend
