// Numbers and strings as each set of rules writes and reads them.
#pragma once

#include "runtime/vm/program.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace polyc::vm {

/// A real as a cell holds it: under vms the bits of a float, and otherwise those of a double.
Value make_real(double number, Rules rules);
/// The number in a cell that holds an integer or a real. vms takes any bits for a float's.
double real_in(Value number, Rules rules);
/// A whole number of EWVM, which is kept as an integer for as long as that is exact.
Value make_whole(double number);

/// The text that `writef` prints.
std::string format_real(double number, Rules rules);
/// What `atoi` gives. EWVM gives nothing for text that starts with no number.
std::optional<Value> parse_integer(std::string_view text, Rules rules);
/// What `atof` gives.
Value parse_real(std::string_view text, Rules rules);

/// EWVM counts and indexes the UTF-16 units of a string.
std::u16string to_utf16(std::string_view text);

} // namespace polyc::vm
