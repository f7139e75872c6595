// Numbers to text and back. NaN is written `nan` whatever its sign, and infinity `inf` or `-inf`.
#pragma once

#include "runtime/text/characters.hpp"

#include <cstdint>
#include <string_view>

namespace polyc::text {

/// Has room for the largest double in fixed form.
using Numeral = ShortText<320>;

Numeral format_integer(std::int64_t value);
/// The IST course's form: `3.14`, `1E1`, `-2.5E-1`. It has at most so many significant `digits`,
/// which are held to the range from 1 to 17.
Numeral format_scientific(double value, int digits = 7);
/// C's `%f`, digit for digit.
Numeral format_fixed(double value);

template <class Number>
struct Scanned {
    Number value = 0;
    std::size_t length = 0; ///< The numeral has this many bytes. 0 means there is none.
    bool wrapped = false;   ///< True if the integer needs more than 64 bits.
};

/// Reads an optional sign and digits from the start of the text.
Scanned<std::int64_t> scan_integer(std::string_view text);
/// Also reads `1.5`, `.5`, `1.` and `1e+3`, and gives the nearest double.
Scanned<double> scan_real(std::string_view text);

// As C's `atoi` and `atof`: the number after any white space, or 0. The integer wraps.
std::int32_t parse_i32(std::string_view text);
double parse_f64(std::string_view text);

} // namespace polyc::text
