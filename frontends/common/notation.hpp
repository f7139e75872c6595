// All that `polyc generate` needs to know to write programs in a language that it has never met.
#pragma once

#include <array>
#include <string_view>

namespace polyc {

/// Each text is a pattern, in which `$1`, `$2` and `$3` stand for its parts. A part of several
/// lines is indented as the line that it starts on. Integers must have 32 bits and wrap, and
/// division must truncate.
struct Notation {
    std::string_view program;    ///< declarations, statements
    std::string_view variable;   ///< name, of letters and digits
    std::string_view assignment; ///< place, value
    std::string_view print;      ///< value, which a line end must follow
    std::string_view if_then;    ///< comparison, statements
    std::string_view if_else;    ///< comparison, statements, statements
    std::string_view while_loop; ///< comparison, statements

    /// Without these two, each cell of an array becomes a variable.
    std::string_view array = {};   ///< name, length
    std::string_view element = {}; ///< name, index from 0

    std::array<std::string_view, 5> arithmetic = {"($1 + $2)", "($1 - $2)", "($1 * $2)",
                                                  "($1 / $2)", "($1 % $2)"};
    std::array<std::string_view, 6> comparisons = {"$1 < $2",  "$1 <= $2", "$1 > $2",
                                                   "$1 >= $2", "$1 == $2", "$1 != $2"};
};

} // namespace polyc
