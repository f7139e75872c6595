// How the text form spells constants, strings and names. Each writer stands beside its reader.
#pragma once

#include "ir/type.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace polyc::ir::syntax {

/// The newest version of the text form. Every older one is still read.
inline constexpr int format_version = 2;
/// Text states the oldest version that can hold it, so that older releases read all that they can.
inline constexpr int version_with_vectors = 2;

void append_constant(std::string& out, Type type, std::int64_t bits);
/// Gives nothing if the number does not fit the type.
std::optional<std::int64_t> parse_integer(std::string_view digits, Type type);
/// Gives the real's bits.
std::optional<std::int64_t> parse_real(std::string_view spelling);

void append_quoted(std::string& out, std::string_view bytes);
/// Takes a string that the lexer accepted, with its quotes.
std::string unquote(std::string_view quoted);

/// Writes `@name`, in quotes if need be.
void append_symbol(std::string& out, std::string_view name);
std::string symbol_name(std::string_view spelling);

/// Writes `%7` for a value without a name. Values named `i` are `%i`, `%i.2` and so on.
void append_value(std::string& out, std::string_view name, std::uint32_t ordinal);
/// Gives the source name in a spelling: `i` for `%i.2`, and nothing for `%7`.
std::string value_name(std::string_view spelling);

} // namespace polyc::ir::syntax
